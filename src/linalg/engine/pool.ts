/* Threads behind a synchronous call. The caller works too, and never waits for a thread that has taken no chunk. */
import type { Compiled } from './heap.js';

/** What we use of a `Worker` of Node's. */
export interface Thread {
  postMessage(message: unknown): void;
  on(event: 'error', listener: () => void): unknown;
  unref(): void;
  terminate(): unknown;
}

export type ThreadClass = new (source: string, options: object) => Thread;

/** Places in the control block. Those that change during a job lie a cache line apart. */
const AT = { left: 0, unfinished: 16, sleepers: 32, failed: 48, helped: 49, kernel: 64, count: 65, args: 66, end: 128 };
/** Looks before a thread sleeps. A longer spin robs other processes of their cores. */
const SPINS = 30_000;

// Text, since bundlers and coverage tools rewrite what `toString` gives. A thread reads the job only after it has taken a
// chunk, when the job cannot end without it.
const SOURCE = `
const { parentPort, receiveMessageOnPort, workerData: { control, memory } } = process.getBuiltinModule('node:worker_threads');
const kernels = [];
const kernel = (id) => {
  while (!kernels[id]) {
    const { message } = receiveMessageOnPort(parentPort);
    kernels[message.id] = new WebAssembly.Instance(message.module, { env: { memory } }).exports.run;
  }
  return kernels[id];
};
for (let idle = 0; ; ) {
  const left = Atomics.load(control, ${AT.left});
  if (left > 0) {
    if (Atomics.compareExchange(control, ${AT.left}, left, left - 1) !== left) continue;
    try {
      kernel(control[${AT.kernel}])(left - 1, ...control.subarray(${AT.args}, ${AT.args} + control[${AT.count}]));
      control[${AT.helped}] = 1;
    } catch {
      Atomics.store(control, ${AT.failed}, 1);
    }
    if (Atomics.sub(control, ${AT.unfinished}, 1) === 1) Atomics.notify(control, ${AT.unfinished});
    idle = 0;
  } else if (++idle > ${SPINS}) {
    Atomics.add(control, ${AT.sleepers}, 1);
    Atomics.wait(control, ${AT.left}, 0);
    Atomics.sub(control, ${AT.sleepers}, 1);
    idle = 0;
  }
}`;

export class Pool {
  private readonly control = new Int32Array(new SharedArrayBuffer(4 * AT.end));
  private readonly threads: Thread[] = [];
  private readonly sent = new Set<number>();

  constructor(Worker: ThreadClass, helpers: number, memory: object) {
    const options = { eval: true, execArgv: [], env: {}, workerData: { control: this.control, memory } };
    try {
      while (this.threads.length < helpers) {
        const thread = new Worker(SOURCE, options);
        // One that fails to start takes no chunk, and none keeps the process alive.
        thread.on('error', () => undefined);
        thread.unref();
        this.threads.push(thread);
      }
    } catch {
      // Under Node's permission model, say. Those that have started will do.
    }
  }

  /** Whether another thread has ever done a chunk. */
  get hasHelped(): boolean {
    return Atomics.load(this.control, AT.helped) === 1;
  }

  run({ id, module, run }: Compiled, chunks: number, args: readonly number[]): void {
    const { control } = this;
    if (!this.sent.has(id)) for (const thread of this.threads) thread.postMessage({ id, module });
    this.sent.add(id);
    control.set([id, args.length, ...args], AT.kernel);
    Atomics.store(control, AT.unfinished, chunks);
    Atomics.store(control, AT.left, chunks);
    if (Atomics.load(control, AT.sleepers) > 0) Atomics.notify(control, AT.left, chunks - 1);
    let cause: unknown;
    for (let left; (left = Atomics.load(control, AT.left)) > 0;) {
      if (Atomics.compareExchange(control, AT.left, left, left - 1) !== left) continue;
      try {
        run(left - 1, ...args);
      } catch (error) {
        cause = error;
      }
      Atomics.sub(control, AT.unfinished, 1);
    }
    for (let spins = 0, open; (open = Atomics.load(control, AT.unfinished)) > 0;)
      if (++spins > SPINS) Atomics.wait(control, AT.unfinished, open);
    if (Atomics.exchange(control, AT.failed, 0) === 1 || cause) throw new Error('A kernel has failed', { cause });
  }

  close(): void {
    for (const thread of this.threads.splice(0)) thread.terminate();
  }
}
