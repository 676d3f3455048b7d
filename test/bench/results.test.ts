import { expect, it } from 'vitest';
import { bestOf, disagreements, ratioTable, solveLines } from './results.js';
import { comparisonTable } from './use/comparisons.js';

const baseline = {
  workload: 'W1',
  dofs: 9,
  nonzeros: 41,
  setup: 0.004,
  residual: 0.002,
  jacobian: 0.004,
  frobenius: 7,
  residualNorm: 3,
  peakRssMB: 100,
};

it('reports each checksum that differs, and a NaN too', () => {
  expect(disagreements({ baseline, ours: { ...baseline, frobenius: 7 + 1e-12 } })).toEqual([]);
  for (const key of ['dofs', 'nonzeros', 'frobenius', 'residualNorm'] as const)
    for (const value of [baseline[key] * (1 + 1e-7), NaN])
      expect(disagreements({ baseline, ours: { ...baseline, [key]: value } })).toEqual([expect.stringContaining(key)]);
});

it('reports a solution that differs or is missing', () => {
  const solved = { ...baseline, solutionMax: 0.07 };
  expect(disagreements({ baseline: solved, ours: solved })).toEqual([]);
  for (const ours of [baseline, { ...solved, solutionMax: 0.0701 }])
    expect(disagreements({ baseline: solved, ours })).toEqual([expect.stringContaining('solutionMax')]);
});

it('takes the best time of each phase and the highest memory', () => {
  const other = { ...baseline, setup: 0.001, residual: 0.009, peakRssMB: 120 };
  expect(bestOf([baseline, other])).toEqual({ ...baseline, setup: 0.001, peakRssMB: 120 });
});

it("prints our time over the baseline's, and the geometric mean", () => {
  const table = ratioTable([0.004, 0.016].map((residual) => ({ baseline, ours: { ...baseline, residual } })));
  expect(table).toContain('16.0 / 2.0 = 8.00');
  expect(table).toMatch(/geometric mean \| +1\.00 \| +4\.00 \|/);
  expect(table).toMatch(/worst \| +1\.00 \| +8\.00 \|/);
});

it('prints the solve of a workload that has one', () => {
  const pair = { ours: { ...baseline, solve: 1, iterations: 9 }, baseline: { ...baseline, solve: 4, iterations: 20 } };
  expect(solveLines(pair)).toEqual(["W1's solve, ms: 1000.0 / 4000.0 = 0.25, in 9 / 20 iterations."]);
  expect(solveLines({ ours: baseline, baseline })).toEqual([]);
});

it.each([
  [3, 'met'],
  [3.1, 'missed'],
  [NaN, 'missed'],
])('says of %f over 2 that the target of 1.5 is %s', (figure, verdict) => {
  expect(comparisonTable([['shuffled', figure, 2, 1.5]])).toContain(`1.5, ${verdict}`);
});
