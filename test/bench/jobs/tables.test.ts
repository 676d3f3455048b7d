import { expect, it } from 'vitest';
import { bestOf, disagreements, growthTable, peerTable, type Run } from './tables.js';

const run = (seconds: number, changes: Partial<Run> = {}): Run => ({
  ...{ dofs: 1000, values: [1, -2], seconds, cpuSeconds: seconds, processSeconds: seconds, peakRssMB: 100 },
  ...changes,
});
const cellsOf = (table: string, line: number): string => table.split('\n')[line]!.replace(/ +/g, '');

it('takes the best time and the highest memory', () => {
  expect(bestOf([run(2, { peakRssMB: 120 }), run(1)])).toMatchObject({ seconds: 1, peakRssMB: 120 });
});

it('gives ratios and their geometric means, and leaves out the sides that were not run', () => {
  const rows = [1, 16].map((seconds) => ({ name: 'J', ours: run(seconds), other: run(2, { peakRssMB: 50 }) }));
  expect(cellsOf(peerTable(rows, 2), 2)).toBe('|J|1,000|1.00|2.00|0.50|100|50|2.00|0e+0|');
  expect(cellsOf(peerTable(rows, 2), 4)).toBe('|Geometricmean||||2.00|||2.00||');
});

it('gives the growth for each unknown', () => {
  const large = run(15, { dofs: 10_000, peakRssMB: 800 });
  const table = growthTable([{ name: 'J', ours: run(1) }], [{ name: 'J', ours: large }]);
  expect(cellsOf(table, 2)).toBe('|J|10,000|1.50|0.80|');
});

it('names values that differ, and any trace of the threads', () => {
  const near = run(1, { values: [1 + 1e-12, -2] });
  expect(disagreements({ name: 'J', ours: run(1), other: near, threaded: run(1) })).toEqual([]);
  expect(disagreements({ name: 'J', ours: run(1), threaded: near })).toHaveLength(1);
  for (const other of [run(1, { values: [1.001, -2] }), run(1, { values: [NaN, -2] }), run(1, { dofs: 999 })])
    expect(disagreements({ name: 'J', ours: run(1), other })).toHaveLength(1);
});
