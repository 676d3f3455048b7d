import assert from 'node:assert/strict';
import { world } from 'barchan/mpi';
import { communicator } from '../../../src/mpi/communicator.js';

const { rank, size, sum, min, max, barrier } = world();

const failure = process.argv[2];
if (failure !== undefined && rank === 1) {
  if (failure === 'throw') throw new Error('lost the plot');
  if (failure === 'exit') process.exit(3);
  if (failure === 'leave') process.exit(0);
  await Promise.reject(new Error('lost the plot'));
}
barrier();

assert.deepEqual([sum(rank + 1), min(rank + 1), max(rank + 1)], [(size * (size + 1)) / 2, 1, size]);

const next = (rank + 1) % size;
const previous = (rank + size - 1) % size;
const long = new Int32Array(100_001).fill(rank).subarray(1);
const received = communicator().exchange(new Map([[rank, new Int32Array(0)] as const, [next, long] as const]));
assert.deepEqual(new Int32Array(received.get(previous)!), new Int32Array(100_000).fill(previous));
assert.equal(received.get(rank)!.byteLength, 0);
assert.equal(received.size, 2);

const [receive, none] = [new Float64Array(1), new Float64Array(0)];
communicator().swap([
  { rank: next, send: Float64Array.of(rank + 0.5), receive: none },
  { rank: previous, send: none, receive },
]);
assert.equal(receive[0], previous + 0.5);

if (rank === 0) console.log(`${size} agree`);
