// Each scenario needs a process of its own. ../run.ts bundles this file and starts it as
//   node --expose-gc scenarios.mjs SCENARIO REPEATS     prints one line of JSON
import { createGrid, diffusion, directSolver, dirichlet, gridOperator, solve } from 'barchan';
import { renumber, structuredGrid, type Grid } from 'barchan';
import { noise } from '../../../src/linalg/vectors.js';
import { timed } from '../timed.js';
import { problemOf } from '../workloads.js';
import { linearSpace, runTenOthers, usersPoisson, type LinearSpace } from './operators.js';

const [name, repeats] = process.argv.slice(2);

const triangles = (side: number): Grid<2> => structuredGrid({ cells: [side, side], shape: 'simplex' });
const meshOfW1 = (): Grid<2> => triangles(512);

const shipped = (space: LinearSpace) => gridOperator(space, diffusion(space, { K: 1, f: 1, quadratureOrder: 2 }));
const written = (space: LinearSpace) => gridOperator(space, usersPoisson(space));
const varying = (space: LinearSpace) =>
  gridOperator(space, diffusion(space, { K: (x) => 1 + x[0] * x[1], f: 1, quadratureOrder: 2 }));

/** The best seconds of each phase, each repeat on a new grid and operator, and those of the first repeat in all. */
function assemble(makeGrid: () => Grid<2>, makeOperator: typeof shipped | typeof written) {
  const runs = Array.from({ length: Number(repeats) }, () => {
    const grid = makeGrid();
    globalThis.gc?.();
    const [setup, problem] = timed(() => {
      const space = linearSpace(grid);
      return problemOf(makeOperator(space), () => new Float64Array(space.size).map((_, i) => noise(i)));
    });
    const x = problem.probe();
    const r = x.slice();
    const [residual] = timed(() => problem.residual(x, r));
    const [jacobian] = timed(() => problem.jacobian(x));
    return { setup, residual, jacobian };
  });
  const best = (phase: keyof (typeof runs)[0]): number => Math.min(...runs.map((run) => run[phase]));
  const assembly = best('residual') + best('jacobian');
  const first = runs[0]!;
  return { assembly, total: best('setup') + assembly, first: first.setup + first.residual + first.jacobian };
}

/** The same mesh with its vertices and cells in a fixed random order. */
function shuffled(grid: Grid<2>): () => Grid<2> {
  const permutation = (length: number): number[] =>
    Array.from({ length }, (_, i) => i).sort((a, b) => noise(a) - noise(b));
  const order = permutation(grid.vertexCount);
  const placeOf = new Int32Array(order.length);
  order.forEach((vertex, place) => (placeOf[vertex] = place));
  const vertices = order.map((vertex) => grid.vertex(vertex));
  const cells = permutation(grid.cellCount).map((cell) => grid.cell(cell).vertices.map((vertex) => placeOf[vertex]!));
  return () => createGrid({ vertices, cells });
}

/** −(K u′)′ = 2K between two cold sides, whose solution is x(1 − x). Linear elements are exact at the vertices. */
function solveParabola(side: number, K = 1, options = {}): void {
  const space = linearSpace(triangles(side));
  const constraints = [dirichlet(space, { on: ['x0', 'x1'], value: 0 })];
  const u = solve(gridOperator(space, diffusion(space, { K, f: 2 * K }), { constraints }), options);
  const peak = u.coefficients.reduce((a, b) => Math.max(a, b));
  if (!(Math.abs(peak - 0.25) < 1e-6)) throw new Error(`The solution peaks at ${peak}, not at 0.25`);
}

/** Seconds and bytes for each unknown, from the grid to the solution, without what Node itself takes. */
function costOfSolving(side: number) {
  const idle = process.memoryUsage.rss();
  const [seconds] = timed(() => {
    solveParabola(side);
  });
  const unknowns = (side + 1) ** 2;
  return { seconds: seconds / unknowns, bytes: (1024 * process.resourceUsage().maxRSS - idle) / unknowns };
}

/** The bytes in use before and after 1000 small solves. */
function memoryOfSolves() {
  const afterThousand = (): NodeJS.MemoryUsage => {
    for (let i = 0; i < 1000; i++) solveParabola(16 + 2 * (i % 5), 1 + i, i % 2 ? { solver: directSolver() } : {});
    // A buffer is counted until the collection after the one that finds it dead.
    globalThis.gc?.();
    globalThis.gc?.();
    return process.memoryUsage();
  };
  // The heap also holds compiled code, which grows for the first 2000 solves or so.
  afterThousand();
  return { before: afterThousand(), after: afterThousand() };
}

const scenarios = {
  shipped: () => assemble(meshOfW1, shipped),
  written: () => assemble(meshOfW1, written),
  writtenAfterOthers() {
    runTenOthers();
    return assemble(meshOfW1, written);
  },
  varying: () => assemble(meshOfW1, varying),
  shuffled: () => assemble(shuffled(meshOfW1()), shipped),
  renumbered() {
    const makeGrid = shuffled(meshOfW1());
    let renumbering = Infinity;
    const figures = assemble(() => {
      const grid = makeGrid();
      const [seconds, ordered] = timed(() => renumber(grid));
      renumbering = Math.min(renumbering, seconds);
      return ordered;
    }, shipped);
    return { ...figures, withRenumbering: figures.total + renumbering };
  },
  million: () => costOfSolving(1000),
  tenMillion: () => costOfSolving(3162),
  manySolves: memoryOfSolves,
};

export type Scenario = keyof typeof scenarios;
export type Figures<S extends Scenario> = ReturnType<(typeof scenarios)[S]>;

console.log(JSON.stringify(scenarios[name as Scenario]()));
