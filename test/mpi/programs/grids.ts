/** Holds each process's part against the whole grid, which every process makes too. Arguments are further meshes. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as serial from 'barchan';
import { distribute, readGmsh, structuredGrid, world } from 'barchan/mpi';
import { readGmsh as readWhole } from 'barchan/node';
import { selectCells, selectEntities, selectFacets } from '../../../src/grid/selection.js';
import { format2 } from '../../io/gmsh/files.js';

const { rank, size, sum, max } = world();
const range = (count: number) => Array.from({ length: count }, (_, k) => k);

function checkCells(part: serial.Grid, whole: serial.Grid) {
  const { cellIds, interiorCount, globalCellCount, owners, overlaps, communicator } = part.partition!;
  const ownerOf = new Float64Array(whole.cellCount);
  for (const id of cellIds.subarray(0, interiorCount)) ownerOf[id] = rank + 1;
  communicator.allReduce(ownerOf, 'sum');
  assert.equal(globalCellCount, whole.cellCount);
  assert.equal(sum(interiorCount), whole.cellCount);
  assert.ok(!ownerOf.includes(0));
  assert.deepEqual(
    [...owners],
    [...cellIds].map((id) => ownerOf[id]! - 1),
  );

  const all = range(whole.cellCount);
  const heldBy = (other: number) => {
    const interior = all.filter((id) => ownerOf[id] === other + 1);
    const corners = new Set(interior.flatMap((id) => whole.cell(id).vertices));
    const ghosts = all.filter((id) => ownerOf[id] !== other + 1 && whole.cell(id).vertices.some((v) => corners.has(v)));
    return { interior, ghosts };
  };
  const { interior, ghosts } = heldBy(rank);
  assert.deepEqual([...cellIds], [...interior, ...ghosts]);
  const idsOf = (cells: Int32Array) => [...cells].map((cell) => cellIds[cell]);
  for (const other of range(size).filter((other) => other !== rank)) {
    const overlap = overlaps.find((overlap) => overlap.rank === other);
    assert.deepEqual(
      overlap ? idsOf(overlap.ghosts) : [],
      ghosts.filter((id) => ownerOf[id] === other + 1),
    );
    assert.deepEqual(
      overlap ? idsOf(overlap.interior) : [],
      heldBy(other).ghosts.filter((id) => ownerOf[id] === rank + 1),
    );
  }

  const vertexIds = [...new Set([...cellIds].flatMap((id) => whole.cell(id).vertices))].sort((a, b) => a - b);
  assert.equal(part.vertexCount, vertexIds.length);
  cellIds.forEach((id, cell) => {
    assert.deepEqual(
      part.cell(cell).vertices.map((v) => vertexIds[v]),
      whole.cell(id).vertices,
    );
    assert.deepEqual(part.cellMap(cell).nodes, whole.cellMap(id).nodes);
  });
  assert.deepEqual(part.cellTypes, whole.cellTypes);
  assert.ok(Math.abs(part.measure() / whole.measure() - 1) < 1e-13);
}

/** A selection flags the same entities of each held cell as on the whole grid, or is refused alike. */
function checkSelections(part: serial.Grid, whole: serial.Grid) {
  const { cellIds, interiorCount } = part.partition!;
  const compare = (select: (grid: serial.Grid) => { dim: number; indices: Int32Array }[], count = part.cellCount) => {
    const flags = (grid: serial.Grid, cells: number[]) => {
      try {
        return select(grid).flatMap(({ dim, indices }) => {
          const [chosen, { offsets, ofCell }] = [new Set(indices), grid.entities(dim)];
          const flagsOf = (cell: number) =>
            [...ofCell.subarray(offsets[cell], offsets[cell + 1])].map((e) => chosen.has(e));
          return cells.flatMap((cell, k) => (flagsOf(cell).includes(true) ? [[dim, k, flagsOf(cell)]] : []));
        });
      } catch (error) {
        return (error as serial.BarchanError).code;
      }
    };
    assert.deepEqual(flags(part, range(count)), flags(whole, [...cellIds.subarray(0, count)]));
  };
  const edge = whole.cellCentre(0)[0]!;
  const keys = whole.groups.map(({ name, tag }) => name ?? tag);
  for (const on of [
    undefined,
    ...keys,
    'absent',
    ([x]: readonly number[]) => x! < edge + 1e-7 * Math.PI,
    () => false,
  ]) {
    compare((grid) => [{ dim: grid.dim, indices: selectCells(grid, on) }]);
    compare((grid) => [{ dim: grid.dim - 1, indices: selectFacets(grid, on, 'boundary') }]);
    compare((grid) => [{ dim: grid.dim - 1, indices: selectFacets(grid, on, 'interior') }], interiorCount);
    compare((grid) => selectEntities(grid, on));
  }
}

function check(part: serial.Grid, whole: serial.Grid) {
  checkCells(part, whole);
  checkSelections(part, whole);
  const isLeft = ([x]: readonly number[]) => x! < whole.cellCentre(0)[0]! + 1e-7 * Math.PI;
  const groups = { some: { cells: isLeft }, cuts: { facets: () => true }, skin: { boundary: true } } as const;
  checkSelections(serial.withGroups(part, groups), serial.withGroups(whole, groups));
}

for (const shape of ['cube', 'simplex'] as const)
  for (const cells of [[1], [7], [1, 1], [6, 5], [1, 2, 1], [3, 2, 3]]) {
    const options = { cells, shape, lower: cells.map(() => -0.3) };
    const whole = serial.structuredGrid(options as never);
    check(structuredGrid(options as never), whole);
    check(distribute(whole), whole);
  }
for (const file of process.argv.slice(2)) {
  const whole = await readWhole(file);
  const part = await readGmsh(rank === 0 ? file : 'unread.msh');
  check(part, whole);
  if (whole.cellCount > 100 * size) assert.ok(max(part.partition!.interiorCount) < (1.05 * whole.cellCount) / size);
}

const part = structuredGrid({ cells: [4, 4], shape: 'simplex' });
assert.throws(() => serial.renumber(part), /cannot be renumbered/);
assert.throws(() => serial.refine(part), /cannot be refined/);
assert.throws(() => serial.refine(part, []), /cannot be refined/);
assert.throws(() => serial.toSvg(part), /needs the whole grid/);
assert.throws(
  () => serial.toSvg(serial.gridFunction(serial.functionSpace(part, serial.lagrange(1)))),
  /needs the whole/,
);
assert.throws(() => distribute(part), /distributed already/);
assert.throws(() => structuredGrid({ cells: [4 + rank] }), /different options/);
assert.throws(() => structuredGrid({ cells: [1e5, 1e5] }), { code: 'limit-exceeded' });
await assert.rejects(readGmsh('absent.msh'), { code: 'file-system', message: /absent\.msh/ });

// Two intervals that meet at x = 1 in two nodes.
const folder = mkdtempSync(join(tmpdir(), 'barchan-'));
const unjoined = join(folder, 'unjoined.msh');
writeFileSync(unjoined, format2(['1 0 0 0', '2 1 0 0', '3 1 0 0', '4 2 0 0'], ['1 1 0 1 2', '2 1 0 3 4']));
let heard = 0;
const previous = serial.setWarningHandler(() => heard++);
await readGmsh(unjoined);
await readGmsh(unjoined, { allowUnjoined: true });
assert.equal(sum(heard), 1);
serial.setWarningHandler((warning) => {
  throw warning;
});
await assert.rejects(readGmsh(unjoined), { code: 'unjoined-parts' });
serial.setWarningHandler(previous);
rmSync(folder, { recursive: true });

// The nearest point of the unit square may be on any process.
const plane = serial.power(serial.lagrange(1), 2);
const identity = serial.interpolate(serial.functionSpace(structuredGrid({ cells: [12, 3] }), plane), ([x, y]) => [
  x,
  y,
]);
const wider = serial.functionSpace(structuredGrid({ cells: [4, 16], lower: [-1, -1], upper: [3, 3] }), plane);
const clamp = (x: number) => Math.min(1, Math.max(0, x));
const continued = serial.interpolate(wider, identity, { outside: 'nearest' });
assert.ok(serial.l2Error(continued, ([x, y]) => [clamp(x), clamp(y)]) < 1e-12);

// One process alone may ask for the measure, or select a group.
if (rank === 0)
  console.log(part.measure().toFixed(12), selectFacets(part, 'x0', 'boundary').length > 0 ? 'alone' : 'none');
