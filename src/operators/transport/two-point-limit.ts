/*
 * With d from a cell's centre to the next, a two-point flux is n·Kn (d·∇u)/|d| where Kᵀn·∇u is meant. The two agree
 * only if Kᵀn lies along d, and refining does not turn it. This estimates the energy of the difference.
 */
import type { Review, Solved } from '../../assembly/operator/review.js';
import { rounded } from '../../base/describe.js';
import { dot } from '../../geometry/vector.js';
import type { Grid } from '../../grid/grid.js';
import type { Face } from '../../spaces/local/types.js';
import { CellSample, near, WorstCell } from '../cell-sample.js';
import { conormal, type Equation, type WeakBoundary } from './equation.js';

/** The share of the flux that may be wrong. */
const TOLERATED = 0.02;
const SWEEPS = 12;

/** From a cell's centre to the next point at which u is known. */
interface Link {
  readonly arm: readonly number[];
  readonly rise: number;
  /** The face's measure times the arm's length. */
  readonly volume: number;
  /** n·Kn, with what upwinding and the reaction add to it on the scale of a cell. */
  readonly conductivity: number;
  /** Its product with ∇u is the flux that two points miss. */
  readonly missed: readonly number[];
}

export function twoPointReview(equation: Equation, boundary: WeakBoundary): Review | undefined {
  if (equation.K.isZero || equation.space.dim === 1) return undefined;
  return { code: 'two-point-flux', find: (solved) => findMissedFlux(equation, boundary, solved) };
}

function findMissedFlux(equation: Equation, boundary: WeakBoundary, solved: Solved): string | undefined {
  const { grid } = solved.u.space;
  const middle = (solved.range[0] + solved.range[1]) / 2;
  const [sample, worst] = [new CellSample(solved), new WorstCell()];
  const sums = { energy: 0, error: 0 };
  sample.forEach((eg) => {
    const links: Link[] = [];
    // Where the reaction decides the solution, the fluxes matter little.
    const reaction = Math.max(equation.a0.at(eg.quadrature(0)[0]!), 0);
    let energy = reaction * eg.measure * (valueIn(solved, eg.index) - middle) ** 2;
    sample.forEachFace((ig) => links.push(...linkAcross(ig, equation, boundary, solved)));
    const gradient = fittedGradient(grid, eg.index, eg.reference.centre, links);
    let error = 0;
    for (const { arm, rise, volume, conductivity, missed } of links) {
      if (conductivity <= 0) continue;
      // Each face is met from both sides.
      energy += ((volume / 2) * conductivity * rise ** 2) / dot(arm, arm);
      error += ((volume / 2) * dot(missed, gradient) ** 2) / conductivity;
    }
    sums.energy += energy;
    sums.error += error;
    worst.offer(eg.index, error);
  });
  const { energy, error } = sample.totals(sums);
  const share = Math.sqrt(error / energy);
  if (!(share > TOLERATED) || worst.cell === undefined) return undefined;
  return (
    `the two-point fluxes of convectionDiffusion on discontinuous(0) are wrong by about ${rounded(100 * share, 1)} %, ` +
    `${near(grid, worst.cell)} for one, and need not converge on finer grids. They hold only where K times a face's ` +
    'normal points from one cell centre to the next, as on rectangles with a diagonal K. Use discontinuous(1)'
  );
}

const valueIn = ({ u }: Solved, cell: number): number => u.coefficients[u.space.dofs.ofCell[cell]!]!;

/** None where a condition gives the flux. */
function linkAcross(ig: Face, { K, b, a0 }: Equation, boundary: WeakBoundary, solved: Solved): Link[] {
  const { inside, outside } = ig;
  const q = ig.quadrature(0)[0]!;
  const beyond = outside ? valueIn(solved, outside.index) : boundary.at(ig).dirichlet?.at(q);
  if (beyond === undefined) return [];
  const from = inside.centre;
  const arm = (outside ?? ig).centre.map((x, w) => x - from[w]!);
  const length = Math.sqrt(dot(arm, arm));
  const direction: number[] = [];
  const centre = inside.quadrature(0)[0]!;
  const normal = conormal(K.at(centre), q.normal, direction);
  return [
    {
      arm,
      rise: beyond - valueIn(solved, inside.index),
      volume: ig.measure * length,
      conductivity: normal + (Math.abs(dot(b.at(q), q.normal)) * length) / 2 + Math.max(a0.at(centre), 0) * length ** 2,
      missed: direction.map((entry, w) => entry - (normal * arm[w]!) / length),
    },
  ];
}

/**
 * The gradient with arm·∇u = rise, as nearly as Kaczmarz's projections find it. They work on the reference cell, where
 * the arms of a stretched cell are well apart, and those on a surface lie in one plane.
 */
function fittedGradient(grid: Grid, cell: number, centre: readonly number[], links: readonly Link[]): number[] {
  const { dim, dimWorld } = grid;
  const { inverseTransposed } = grid.cellMap(cell).evaluate(centre);
  const rows = Array.from({ length: dimWorld }, (_, w) => [...inverseTransposed.subarray(w * dim, (w + 1) * dim)]);
  const arms = links.map(({ arm }) => centre.map((_, d) => rows.reduce((sum, row, w) => sum + row[d]! * arm[w]!, 0)));
  const local = centre.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    arms.forEach((arm, k) => {
      const lack = (links[k]!.rise - dot(arm, local)) / dot(arm, arm);
      for (let d = 0; d < dim; d++) local[d]! += lack * arm[d]!;
    });
  return rows.map((row) => dot(row, local));
}
