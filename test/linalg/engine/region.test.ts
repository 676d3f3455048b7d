import { setThreads } from 'barchan';
import { availableParallelism } from 'node:os';
import { afterAll, expect, test } from 'vitest';
import { theHeap, withoutWebAssembly } from '../../../src/linalg/engine/heap.js';
import { defineKernel } from '../../../src/linalg/engine/kernel.js';
import { Layout, Region } from '../../../src/linalg/engine/region.js';
import { stateOfThreads } from '../../../src/linalg/engine/threads.js';
import { load } from '../../../src/linalg/engine/values.js';

afterAll(() => setThreads(availableParallelism()));

/** x ← 2x + 1 */
const doubling = defineKernel({
  addresses: ['x'],
  counts: ['length'],
  write(f, chunk, { x, length }) {
    const from = f.local(x.plus(chunk.times(length).times(8)));
    f.for(from, from.plus(length.times(8)), 16, (at) => f.store(at, load('f64x2', at).times(2).plus(1)));
  },
  plain({ f64 }, chunk, { x, length }) {
    for (let i = x / 8 + chunk * length, end = i + length; i < end; i++) f64[i] = 2 * f64[i]! + 1;
  },
});

function doubler(size: number) {
  const layout = new Layout();
  layout.reserve(3, 4);
  const x = layout.reserve(size, 8);
  const region = new Region(layout.bytes, 'a test');
  return {
    region,
    double: () => region.run(doubling, 16, 1e8, { x, length: size / 16 }),
    values: () => [...new Set(region.f64(x, size))],
  };
}

test('a kernel does the same in WebAssembly and without it', () => {
  const [compiled, plain] = [doubler(2 ** 18), withoutWebAssembly(() => doubler(2 ** 18))];
  expect(compiled.region.views.f64.buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(plain.region.views.f64.buffer).toBeInstanceOf(ArrayBuffer);
  for (const { double, values } of [compiled, plain]) {
    for (let k = 0; k < 3; k++) double();
    expect(values()).toEqual([7]);
  }
});

test('regions that nobody releases do not pile up, and keep their numbers when they move', () => {
  const kept = doubler(2 ** 20);
  kept.double();
  const before = theHeap()!.memory.buffer.byteLength;
  for (let k = 0; k < 30; k++) {
    const { double, values } = doubler(2 ** 20);
    double();
    if (k % 10 === 0) expect(values()).toEqual([1]);
  }
  expect(theHeap()!.memory.buffer.byteLength).toBeLessThan(before + 3 * 2 ** 23);
  kept.double();
  expect(kept.values()).toEqual([3]);
});

test('other threads take chunks, and each is done once', () => {
  setThreads(1);
  setThreads(3);
  expect(stateOfThreads()).toBe('none');
  const { region, double, values } = doubler(2 ** 18);
  while (stateOfThreads() !== 'helped') {
    region.views.f64.fill(0);
    for (let k = 0; k < 20; k++) double();
    expect(values()).toEqual([2 ** 20 - 1]);
  }
  expect(() => setThreads(0)).toThrow('integer from 1 up');
});
