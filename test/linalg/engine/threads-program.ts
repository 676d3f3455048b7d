// Prints what became of the engine in some solves. Arguments: SIZE NAME… With SABOTAGE set, threads fail.
import threads from 'node:worker_threads';
import { theHeap } from '../../../src/linalg/engine/heap.js';
import { solveAll } from './solves.js';

const { Worker } = threads;
const { SABOTAGE } = process.env;
let started = 0;
class CountedWorker extends Worker {
  constructor(source: string, options: object) {
    if (SABOTAGE === 'refused') throw new Error('no room for a thread');
    super(SABOTAGE === 'crashed' ? 'throw new Error("crashed")' : source, options);
    started++;
  }
}
Object.assign(threads, { Worker: CountedWorker });

const [size, ...names] = process.argv.slice(2);
const results = solveAll(Number(size), names.length > 0 ? names : undefined);
const heapBytes = theHeap()?.memory.buffer.byteLength ?? 0;
// A crash is reported through the event loop.
await new Promise((resolve) => setTimeout(resolve, SABOTAGE ? 500 : 0));
console.log(JSON.stringify({ results, started, heapBytes }));
