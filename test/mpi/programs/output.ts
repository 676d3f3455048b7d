// Writes files into the folder named on the command line, and prints the codes of the errors that it provokes.
import { join } from 'node:path';
import { discontinuous, functionSpace, interpolate, lagrange, power, toSvg, toVtu, type BarchanError } from 'barchan';
import { createGrid, structuredGrid as wholeGrid } from 'barchan';
import { distribute, pvdSeries, structuredGrid, world, writeVtu } from 'barchan/mpi';

const at = (name: string): string => join(process.argv[2]!, name);
const { rank } = world();

const grid = structuredGrid({ cells: [5, 4], shape: 'simplex' });
const u = interpolate(functionSpace(grid, lagrange(2)), ([x, y]) => x * x + y);
const v = interpolate(functionSpace(grid, power(lagrange(1), 2)), ([x, y]) => [y, -x]);
const centre = Array.from({ length: grid.cellCount }, (_, cell) => grid.cellCentre(cell)[0]);
await writeVtu(at('square.vtu'), { u, v }, { cellData: { centre } });
await writeVtu(at('boundary.pvtu'), grid, { groupDim: 1 });
await writeVtu(at('new/folder/pair.pvtu'), grid);
await writeVtu(at('whole.pvtu'), wholeGrid({ cells: [2, 2], shape: 'cube' }));

// Fewer cells than processes.
const pair = structuredGrid({ cells: [2, 1], shape: 'cube' });
const series = pvdSeries(at('a&b.pvd'));
for (const t of [1, 2])
  await series.write(t, { u: interpolate(functionSpace(pair, discontinuous(1)), ([x]) => t * x) });

// Only the first cell, which the last process does not see, is in two groups.
const vertices = Array.from({ length: 10 }, (_, i) => [i / 9]);
const cells = vertices.slice(1).map((_, i) => [i, i + 1]);
const groups = { all: { cells: [...cells.keys()] }, first: { cells: [0] } };
await writeVtu(at('groups.pvtu'), distribute(createGrid({ vertices, cells, groups })));

const faults = [
  () => toVtu({ u }),
  () => toSvg(u),
  () => writeVtu(at('bad.pvtu'), grid, { cellData: { bad: centre.map((x) => (rank === 1 ? NaN : x)) } }),
  () => writeVtu(at('square.pvtu/pair.pvtu'), pair),
  () => writeVtu(at('bad.txt'), grid),
  () => series.write(2, pair),
];
const codes = [];
for (const fault of faults)
  try {
    await fault();
    codes.push('none');
  } catch (error) {
    codes.push((error as BarchanError).code);
  }
console.log(codes.join(' '));
