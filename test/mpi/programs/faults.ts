/** Badly scaled and ill-posed problems, which must come out on many processes as they do on one. */
import assert from 'node:assert/strict';
import { BarchanWarning, composite, createGrid, diffusion, functionSpace, gridOperator, l2Error } from 'barchan';
import { lagrange, pointwise, setWarningHandler, solve, stokes, taylorHood } from 'barchan';
import { distribute, petsc, structuredGrid, world } from 'barchan/mpi';

const processes = world();
setWarningHandler((warning) => {
  throw warning;
});

const plate = functionSpace(structuredGrid({ cells: [32, 32] }), lagrange(2));
const robin = { coefficient: 1e20, ambient: 300 };
const cooled = gridOperator(plate, diffusion(plate, { f: 8, boundary: [{ on: ['x0', 'x1'], robin }] }));
for (const solver of [undefined, petsc({ options: '-ksp_type cg -pc_type jacobi' })])
  assert.ok(l2Error(solve(cooled, { solver }), ([x]) => 300 + 4 * x * (1 - x)) < 1e-6);

const c0 = 1e-14;
const pair = functionSpace(structuredGrid({ cells: [12] }), composite(lagrange(1), lagrange(1)));
const trace = pointwise(pair, { scale: c0, source: (_x, [T, c]) => [400 - T, 2 * c0 - (c * c) / c0] });
const species = solve(gridOperator(pair, trace), { initial: [300, 50 * c0] }).child(1);
assert.ok(l2Error(species, Math.SQRT2 * c0) < 1e-8 * c0);

// An open tank and two closed ones, of 3 × 3 squares each.
const vertices = Array.from({ length: 48 }, (_, v): [number, number] => [
  2 * (v >> 4) + (v & 3) / 3,
  ((v >> 2) & 3) / 3,
]);
const cells = vertices.flatMap((_, v) => ((v & 3) < 3 && ((v >> 2) & 3) < 3 ? [[v, v + 1, v + 5, v + 4]] : []));
const tanks = functionSpace(distribute(createGrid({ vertices, cells })), taylorHood(2));
const walls = [{ on: ([x, y]: readonly number[]) => x! > 1.5 || y! < 1 - 1e-9, dirichlet: 0 as const }];
const pressure = solve(gridOperator(tanks, stokes(tanks, { f: [0, -1], boundary: walls }))).child('pressure');
assert.ok(l2Error(pressure, ([x, y]) => (x < 1.5 ? 1 : 0.5) - y) < 1e-9);
const levels = functionSpace(tanks.grid, lagrange(1));
const loose = diffusion(levels, { boundary: [{ on: ([x]) => x < 3.5, dirichlet: 0 }] });
assert.throws(() => solve(gridOperator(levels, loose)), /3 separate pieces near \[4\./);

const free = gridOperator(plate, pointwise(plate, { flux: (_x, _u, [ux, uy]) => [-ux - ux ** 3, -uy] }));
assert.throws(() => solve(free), BarchanWarning);
let heard = 0;
setWarningHandler(() => heard++);
solve(free);
solve(free);
assert.equal(processes.sum(heard), 1);

if (processes.rank === 0) console.log('right or told');
