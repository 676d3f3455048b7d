import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkInteger } from '../../base/options.js';
import type { Compiled, Heap } from './heap.js';
import { Pool, type ThreadClass } from './pool.js';

const MOST_THREADS = 1024;
/** Multiplications. A job of fewer is done before a sleeping thread has woken. */
const LEAST_SHARED_WORK = 2e5;
/** A thread takes some 40 ms to start, so none does before about as much work that it could have shared. */
const WORK_BEFORE_THREADS = 5e7;

/** What we use of Node's `process`, which other hosts lack. */
interface Host {
  readonly env?: Readonly<Record<string, string | undefined>>;
  getBuiltinModule?(name: 'node:os'): { availableParallelism(): number };
  getBuiltinModule?(name: 'node:worker_threads'): { Worker: ThreadClass };
}

const host = (): Host | undefined => (globalThis as { process?: Host }).process;

/** Launchers of MPI set one of these. Their processes have the cores already. */
const MPI_VARIABLES = ['OMPI_COMM_WORLD_SIZE', 'PMI_SIZE', 'PMIX_RANK'];

let chosen: number | undefined;
let pool: Pool | undefined;
let sharedWork = 0;

/**
 * Sets how many threads the solvers may use in Node, the caller's included. The default is the environment variable
 * `BARCHAN_THREADS`, or else the number of cores, and 1 under MPI. Results do not depend on it.
 * @example setThreads(1);
 */
export function setThreads(count: number): void {
  checkInteger('the number of threads', count, 1, MOST_THREADS);
  if (count === chosen) return;
  pool?.close();
  [chosen, pool] = [count, undefined];
}

function defaultCount(): number {
  const env = host()?.env ?? {};
  const given = env.BARCHAN_THREADS?.trim();
  if (given) {
    if (/^[1-9]\d*$/.test(given) && Number(given) <= MOST_THREADS) return Number(given);
    throw new BarchanError(
      'invalid-argument',
      `the environment variable BARCHAN_THREADS must be an integer from 1 to ${MOST_THREADS}, not ${describe(given)}`,
    );
  }
  if (MPI_VARIABLES.some((name) => env[name] !== undefined)) return 1;
  return host()?.getBuiltinModule?.('node:os').availableParallelism() ?? 1;
}

/** Runs all chunks of a kernel, with help where that pays. */
export function runChunks(heap: Heap, kernel: Compiled, chunks: number, work: number, args: readonly number[]): void {
  const isShared = chunks > 1 && work >= LEAST_SHARED_WORK && (chosen ??= defaultCount()) > 1;
  if (isShared && !pool && (sharedWork += work) >= WORK_BEFORE_THREADS) {
    const Worker = host()?.getBuiltinModule?.('node:worker_threads').Worker;
    pool = Worker && new Pool(Worker, chosen! - 1, heap.memory);
  }
  if (isShared && pool) pool.run(kernel, chunks, args);
  else for (let chunk = chunks - 1; chunk >= 0; chunk--) kernel.run(chunk, ...args);
}

/** For tests: whether threads were started, and whether one has done a chunk. */
export const stateOfThreads = (): 'none' | 'started' | 'helped' =>
  pool ? (pool.hasHelped ? 'helped' : 'started') : 'none';
