import {
  composite,
  createGrid,
  diffusion,
  discontinuous,
  functionSpace,
  gridOperator,
  interpolate,
  lagrange,
  ordered,
  power,
  structuredGrid,
} from 'barchan';
import { expect, test } from 'vitest';
import { forecastEntries } from '../../src/assembly/grid/forecast.js';
import { ALL, Links, NONE } from '../../src/assembly/grid/links.js';
import { isScattered } from '../../src/assembly/grid/prefetch.js';
import { buildSparsity } from '../../src/assembly/grid/sparsity.js';
import type { DofTable } from '../../src/spaces/dof-table.js';

const mixed = createGrid({
  vertices: [0, 1, 2].flatMap((y) => [0, 1, 2].map((x) => [x, y] as const)),
  cells: [
    [4, 5, 8],
    [0, 1, 4, 3],
    [4, 8, 7],
    [1, 2, 5, 4],
    [3, 4, 7, 6],
  ],
});
const spaces = [
  lagrange(1),
  lagrange(3),
  discontinuous(1),
  power(lagrange(2), 3),
  ordered(composite(power(lagrange(2), 2), lagrange(1)), 'entityBlocked'),
].map((tree) => functionSpace(mixed, tree));

const dofsOf = ({ offsets, ofCell }: DofTable, cell: number) => [...ofCell.subarray(offsets[cell], offsets[cell + 1])];

/** The global entries of each slot, but for those beyond the boundary. */
function slotsOf({ maskOf }: Links, rows: DofTable, columns: DofTable) {
  return [...maskOf.keys()].flatMap((slot) => {
    const side = slot - mixed.cellCount;
    const [a, b] = side < 0 ? [slot, slot] : [mixed.facets.cells[side]!, mixed.facets.cells[side ^ 1]!];
    if (a < 0 || b < 0) return [];
    return [{ slot, entries: dofsOf(rows, a).flatMap((i) => dofsOf(columns, b).map((j) => [i, j] as const)) }];
  });
}

test.each(['full', 'gaps', 'masks'])('with %s links, the pattern is the union of the local entries', (kind) => {
  for (const [testSpace, trialSpace] of spaces.flatMap((a) => spaces.map((b) => [a, b] as const)))
    for (const withFaces of [false, true]) {
      const [rows, columns] = [testSpace.dofs, trialSpace.dofs];
      const links = new Links(mixed, withFaces);
      const slots = slotsOf(links, rows, columns);
      for (const { slot, entries } of slots) {
        const some = Float64Array.from(entries, (_, k) => Number((k + slot) % 5 < 2));
        if (kind === 'masks' && slot % 2 === 0) links.take(slot, some, some.length);
        else links.maskOf[slot] = kind !== 'full' && slot % 3 === 1 ? NONE : ALL;
      }
      const { pattern, blocks } = buildSparsity(links, testSpace, trialSpace, true);
      const { positions, firstPosition } = blocks[0]!;
      const { rowStart, columnIndex } = pattern;
      const expected = Array.from({ length: rows.count }, (_, i) => new Set(rows === columns ? [i] : []));
      let misplaced = 0;
      for (const { slot, entries } of slots)
        entries.forEach(([i, j], k) => {
          if (!links.has(slot, k)) return;
          expected[i]!.add(j);
          if (columnIndex[rowStart[i]! + positions[firstPosition[slot]! + k]!] !== j) misplaced++;
        });
      expect(misplaced).toBe(0);
      const entryCount = expected.reduce((sum, row) => sum + row.size, 0);
      const forecast = forecastEntries(links, rows, columns);
      expect(forecast).toBeLessThanOrEqual(entryCount);
      // It leaves out the diagonal entries that no cell links.
      expect(forecast).toBeGreaterThan(0.7 * (entryCount - (rows === columns ? rows.count : 0)));
      expect(expected.map((_, i) => columnIndex.subarray(rowStart[i], rowStart[i + 1]).join())).toEqual(
        expected.map((row) => [...row].sort((a, b) => a - b).join()),
      );
    }
});

test('a shuffled mesh is read ahead, and gives the energy that the mathematics does', () => {
  const n = 2 ** 17;
  // Multiplying by an odd number permutes the residues of a power of two.
  const shuffle = (i: number) => (i < n ? (i * 50_021) % n : n);
  const vertices = new Array<[number]>(n + 1);
  for (let i = 0; i <= n; i++) vertices[shuffle(i)] = [i / n];
  const cells = Array.from({ length: n }, (_, i) => [shuffle(i), shuffle(i + 1)]);
  const grid = createGrid({ vertices, cells });
  expect([isScattered(grid), isScattered(structuredGrid({ cells: [n] }))]).toEqual([true, false]);

  const space = functionSpace(grid, lagrange(1));
  const operator = gridOperator(space, diffusion(space, { K: 1, f: 0 }));
  const u = interpolate(space, ([x]) => 3 * x).coefficients;
  for (const Au of [operator.residual(u), operator.jacobian(u).apply(u)])
    expect(Au.reduce((sum, value, i) => sum + value * u[i]!, 0)).toBeCloseTo(9, 8);
});
