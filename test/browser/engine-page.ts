// The script of the page that check-engine.ts opens.
import { theHeap } from '../../src/linalg/engine/heap.js';
import { solveAll } from '../linalg/engine/solves.js';

const results = solveAll();
Object.assign(globalThis, { report: { results, heapBytes: theHeap()?.memory.buffer.byteLength ?? 0 } });
