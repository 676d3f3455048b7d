/** Compares spaces, assembly and integrals on a distributed grid with those on the whole, which each process also makes. */
import assert from 'node:assert/strict';
import * as barchan from 'barchan';
import { distribute, structuredGrid, world } from 'barchan/mpi';
import { composite, power } from 'barchan/toolkit';
import { distributionOf } from '../../../src/spaces/distribution.js';

const { defineLocalOperator, dirichlet, discontinuous, functionSpace, gridOperator, integrate, interpolate } = barchan;
const { l2Norm, lagrange, nedelec, raviartThomas } = barchan;
const processes = world();

type Point = barchan.Vec<2>;
type Space = barchan.FunctionSpace<2>;
type ScalarSpace = ReturnType<typeof scalarSpaces>[number];

const scalarSpaces = (grid: barchan.Grid<2>) =>
  [functionSpace(grid, lagrange(2)), functionSpace(grid, discontinuous(1))] as const;

const total = (space: Space, term: (dof: number) => number) => {
  const distribution = distributionOf(space);
  let sum = 0;
  for (let dof = 0; dof < space.size; dof++) if (distribution?.isOwned[dof] ?? 1) sum += term(dof);
  return distribution ? processes.sum(sum) : sum;
};

/** zᵀAx, where A is additive. */
function form(space: Space, { rowStart, columnIndex, values }: barchan.CsrMatrix, z: Float64Array, x: Float64Array) {
  let sum = 0;
  for (let row = 0; row < space.size; row++)
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) sum += z[row]! * values[k]! * x[columnIndex[k]!]!;
  return distributionOf(space) ? processes.sum(sum) : sum;
}

const wave = ([x, y]: Point) => Math.sin(3 * x + 1) + x * Math.cos(2 * y);
const swirl = ([x, y]: Point): Point => [Math.cos(x * y), x - y * y];

/** Penalises jumps; a two-sided visit gives the outside another share than the inside. */
const jumps = (space: ReturnType<typeof scalarSpaces>[1], doSkeletonTwoSided: boolean, isSkipping = false) =>
  barchan.withNumericalJacobian(
    defineLocalOperator(space, {
      doAlphaSkeleton: true,
      isLinear: true,
      doSkeletonTwoSided,
      doSkipEntity: true,
      skipEntity: ({ centre }) => isSkipping && Math.sin(40 * centre[0] + 17 * centre[1]) > 0,
      alphaSkeleton(ig, uIn, xIn, vIn, uOut, xOut, vOut, rIn, rOut) {
        for (const q of ig.quadrature()) {
          const jump = uIn.value(q, xIn) - uOut.value(q, xOut);
          rIn.addSource(vIn, q, jump);
          rOut.addSource(vOut, q, doSkeletonTwoSided ? -2 * jump : -jump);
        }
      },
    }),
  );

function figures(grid: barchan.Grid<2>) {
  const found: Record<string, number> = {};
  const mixed = functionSpace(grid, composite(power(lagrange(3), 2), discontinuous(1), nedelec(1), raviartThomas(1)));
  const u = interpolate(mixed, (x) => [swirl(x), wave(x), swirl(x), swirl(x)]);
  found.size = distributionOf(mixed)?.globalSize ?? mixed.size;
  found.coefficients = total(mixed, (dof) => u.coefficients[dof]! * (1 + u.coefficients[dof]!));
  found.norm = l2Norm(u);
  found.value = u.at([0.31, 0.77])[3][0];
  found.corner = u.child(0).gradientAt([0, 0])[1][0];
  found.boundary = integrate(grid, (q) => u.at(q)[3][0] * q.normal[0], { boundary: 'x1' });
  found.facets = integrate(grid, (q) => u.at(q)[1] * (2 + q.normal[1]), { facets: () => true });
  found.region = integrate(grid, (q) => u.at(q)[1], { cells: ([x]) => x < 0.6, boundary: true });
  found.byPosition = integrate(grid, (q) => u.at([q.position[0], q.position[1]])[1]);

  const assemble = (name: string, assembled: barchan.GridOperator<2, ScalarSpace['tree']>) => {
    const { space } = assembled;
    const x = interpolate(space, barchan.atCellCentres(wave)).coefficients;
    const z = interpolate(space, ([a, b]) => Math.exp(a * b)).coefficients;
    const [residual, product] = [assembled.residual(x), assembled.jacobianApply(x, z)];
    found[`${name} residual`] = total(space, (dof) => residual[dof]! ** 2);
    found[`${name} product`] = total(space, (dof) => product[dof]! * x[dof]!);
    found[`${name} matrix`] = form(space, assembled.jacobian(x), z, x);
  };
  const [smooth, broken] = scalarSpaces(grid);
  const squares = defineLocalOperator(smooth, {
    doAlphaVolume: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) r.addSource(lfsv, q, lfsu.value(q, x));
    },
  });
  assemble(
    'fixed',
    gridOperator(smooth, barchan.withNumericalJacobian(squares), {
      constraints: [dirichlet(smooth, { on: 'y0', value: wave })],
    }),
  );
  assemble('one-sided', gridOperator(broken, jumps(broken, false)));
  assemble('two-sided', gridOperator(broken, jumps(broken, true)));
  assemble('skipping', gridOperator(broken, jumps(broken, false, true)));

  for (const [k, space] of [smooth, broken, functionSpace(grid, discontinuous(0))].entries()) {
    const scalar = space as barchan.FunctionSpace<2, barchan.ScalarLeaf>;
    const boundary = [{ dirichlet: wave }, { on: 'y1', robin: { coefficient: 2, ambient: 1 } }];
    const heat = barchan.convectionDiffusion(scalar, { b: [1, 2], f: 1, boundary });
    const v = interpolate(scalar, wave);
    found[`outward flux ${k}`] = heat.outwardFlux(
      { problem: gridOperator(scalar, heat), u: v },
      ([x, y]) => x + y > 0.7,
    );
    found[`flux ${k}`] = l2Norm(heat.flux(v));
    const { min, max } = barchan.extrema(v, { boundary: 'x1' });
    found[`extrema ${k}`] = min.value + 2 * max.value + 3 * min.position[1] + 5 * max.position[0];
  }
  const plate = functionSpace(grid, power(lagrange(2), 2));
  const body = barchan.elasticity(plate, { E: 1, nu: 0.3, boundary: [{ dirichlet: 0 }, { on: 'y0', pressure: 1 }] });
  [found.fx, found.fy] = body.reaction({ problem: gridOperator(plate, body), u: interpolate(plate, swirl) }, 'x1');
  const pulled = barchan.elasticity(plate, {
    E: 1,
    nu: 0.3,
    boundary: [
      { on: 'x0', ux: 0 },
      { on: 'x1', force: [2, 1] },
    ],
  });
  found.force = l2Norm(barchan.gridFunction(plate, gridOperator(plate, pulled).residual(interpolate(plate, swirl))));
  found.longest = barchan.extrema(interpolate(plate, swirl)).max.value;
  assert.throws(
    () => barchan.solve(gridOperator(plate, pulled), { solver: barchan.conjugateGradients() }),
    /free to move in y,/,
  );
  return found;
}

const layouts: barchan.StructuredGridOptions<readonly [number, number]>[] = [
  { cells: [5, 4], shape: 'simplex' },
  { cells: [2, 1] },
];
for (const options of layouts) {
  const grid = structuredGrid(options);
  const [parallel, serial] = [figures(grid), figures(barchan.structuredGrid(options))];
  for (const [name, expected] of Object.entries(serial))
    assert(
      Math.abs(parallel[name]! - expected) <= 1e-9 * (1 + Math.abs(expected)),
      `${name}: ${parallel[name]!}, not ${expected}`,
    );

  const space = functionSpace(grid, lagrange(1));
  const u = interpolate(space, wave);
  assert.throws(() => u.at([2, 0]), /outside the grid/);
  assert.throws(() => u.at([processes.rank / 10, 0]), /all must ask for the same points/);
  assert.throws(() => barchan.periodic(space, { from: 'x0', to: 'x1' }), /does not work on a distributed grid/);
  assert.throws(() => barchan.affine(space, []), /does not work on a distributed grid/);
  const part = barchan.gridOperator(space, barchan.mass(space)).jacobian(u);
  assert.throws(() => barchan.solveLinear(part, u.coefficients), { code: 'unsupported' });
}

/** Twelve intervals in a row, but for the one at `gap`. */
function withZeroMean(gap: number) {
  const vertices = Array.from({ length: 13 }, (_, i) => [i] as const);
  const cells = Array.from({ length: 12 }, (_, i) => [i, i + 1]).filter(([i]) => i !== gap);
  const space = functionSpace(distribute(barchan.createGrid({ vertices, cells })), lagrange(2));
  return gridOperator(space, barchan.diffusion(space), { constraints: [barchan.zeroMean(space)] });
}
for (const gap of [-1, 1, 4, 10]) assert.equal(withZeroMean(gap).problem.constraints.means.length, gap < 0 ? 1 : 2);

// Some of these points are shared by two processes.
const marked = barchan.withGroups(barchan.structuredGrid({ cells: [12] }), {
  inner: { facets: ([x]) => x > 0.2 && x < 0.8 },
});
const bar = functionSpace(distribute(marked), power(lagrange(2), 1));
const loaded = barchan.elasticity(bar, { E: 1, nu: 0, boundary: [{ on: 'inner', force: [7] }] });
const nodal = gridOperator(bar, loaded).residual(barchan.gridFunction(bar));
assert(nodal.every((entry) => entry === 0 || Math.abs(entry + 1) < 1e-12));
assert(Math.abs(gridOperator(bar, loaded).reaction(barchan.gridFunction(bar))[0] + 7) < 1e-12);

if (processes.rank === 0) console.log('equal');
