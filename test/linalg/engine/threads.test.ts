import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { beforeAll, describe, expect, it } from 'vitest';
import { bundle, launch } from '../../mpi/launch.js';
import { hasCommand } from '../../support/environment.js';
import type { Fingerprints } from './solves.js';

const PROGRAM = 'test/linalg/engine/threads-program.ts';
/** One solve, with enough work to start threads. */
const ONE = ['1', 'ldl'];

interface Report {
  readonly results: Fingerprints;
  readonly started: number;
  readonly heapBytes: number;
}

function spawn(args: readonly string[], env: Record<string, string>, flags: readonly string[] = []) {
  const options = { env: { ...process.env, ...env }, encoding: 'utf8', timeout: 100_000 } as const;
  return spawnSync(process.execPath, [...flags, bundle(PROGRAM), ...args], options);
}

/** The program closes nothing, so its end shows that no thread has kept it alive. */
function run(...given: Parameters<typeof spawn>): Report {
  const { status, stdout, stderr } = spawn(...given);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout) as Report;
}

let alone: Report;
beforeAll(() => void (alone = run(['1'], { BARCHAN_THREADS: '1' })));

describe('large solves', () => {
  it('start no thread when told to use one', () => {
    expect(alone.started).toBe(0);
    expect(alone.heapBytes).toBeGreaterThan(2 ** 20);
  });

  it('give the same bits on three threads', () => {
    expect(run(['1'], { BARCHAN_THREADS: '3' })).toMatchObject({ results: alone.results, started: 2 });
  });

  it('give the same bits without WebAssembly', () => {
    const flags = ['--import', 'data:text/javascript,delete globalThis.WebAssembly'];
    expect(run(['1'], { BARCHAN_THREADS: '3' }, flags)).toMatchObject({
      results: alone.results,
      started: 0,
      heapBytes: 0,
    });
  });

  it('take all cores by default', () => {
    expect(run(ONE, { BARCHAN_THREADS: '' }).started).toBe(availableParallelism() - 1);
  });

  it.skipIf(!hasCommand('mpirun'))('take one thread under MPI, even if the process is not bound to a core', () => {
    const env = { BARCHAN_THREADS: '', OMPI_MCA_hwloc_base_binding_policy: 'none' };
    expect(JSON.parse(launch(PROGRAM, 1, { args: ONE, env }).stdout)).toMatchObject({ started: 0 });
  });

  it('refuse a wrong BARCHAN_THREADS', () => {
    expect(spawn(ONE, { BARCHAN_THREADS: 'many' }).stderr).toMatch(/BARCHAN_THREADS must be an integer from 1/);
  });
});

it('small problems start no thread', () => {
  expect(run(['0.3'], { BARCHAN_THREADS: '3' }).started).toBe(0);
});

describe('a solve gives the same bits', () => {
  it.each(['refused', 'crashed'])('when its threads have %s', (SABOTAGE) => {
    const { results, started } = run(ONE, { BARCHAN_THREADS: '3', SABOTAGE });
    expect([results.ldl, started]).toEqual([alone.results.ldl, SABOTAGE === 'crashed' ? 2 : 0]);
  });

  it("under Node's permission model", () => {
    const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
    const { results, started } = run(ONE, { BARCHAN_THREADS: '3' }, [flag, '--allow-fs-read=*']);
    expect([results.ldl, started]).toEqual([alone.results.ldl, 0]);
  });
});
