/* A high cell Péclet number does no harm to a smooth solution, so this looks for the oscillation itself. */
import type { Solved } from '../assembly/operator/review.js';
import { rounded } from '../base/describe.js';
import { dot } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { tryLocate } from '../grid/locate.js';
import type { GridFunction } from '../spaces/grid-function.js';
import type { QuadraturePoint } from '../spaces/local/types.js';
import { CellSample, near } from './cell-sample.js';

/**
 * The least swing that counts, as a share of the solution's range. A layer at a Péclet number of 1.2 has 9 %. Another
 * summand may be a stabilisation, and streamline diffusion leaves more than that beside a layer.
 */
const SWING = { alone: 0.06, inCompany: 0.5 };
/** How many distances between nodes a swing may take. Those that trail a moving front are longer than steady ones. */
const LONGEST_SWING = { steady: 1.75, moving: 3.25 };
const POINTS_BETWEEN_NODES = 4;
/** How many cells are followed up. */
const SUSPECTS = 6;

/** A cell with a Péclet number above 1. */
interface Suspect {
  readonly cell: number;
  readonly peclet: number;
  /** From one node to the next, along b. */
  readonly step: readonly number[];
  /** The most that u changes over such a step. */
  readonly change: number;
}

/** The velocity b that carries a scalar at some point, and the diffusivity K along a direction of length 1. */
export interface Transport {
  readonly velocity: readonly number[];
  readonly diffusivity: (direction: readonly number[]) => number;
}

/** An operator that carries a scalar, with the words of its warning. */
export interface Carrier {
  readonly subject: string;
  readonly cure: string;
  /** The least swing that counts, where that is more than usual. */
  readonly swing?: number;
  readonly at: (q: QuadraturePoint) => Transport;
}

/** The message, if `solved.u`, which is a scalar, oscillates. */
export function findOscillation(carrier: Carrier, solved: Solved): string | undefined {
  const { u, range, isSteady, hasCompany } = solved;
  const least = Math.max(carrier.swing ?? 0, SWING[hasCompany ? 'inCompany' : 'alone']) * (range[1] - range[0]);
  const longest = POINTS_BETWEEN_NODES * LONGEST_SWING[isSteady ? 'steady' : 'moving'];
  const found = suspectsOf(carrier, solved, least).find((suspect) =>
    zigzags(valuesAlong(u, suspect, 3 * longest), least, longest),
  );
  if (!found) return undefined;
  const { grid, degree } = u.space;
  const number = `|b|h/(${2 * degree}K) is ${found.peclet < Infinity ? rounded(found.peclet, 2) : 'infinite'}`;
  return (
    `${carrier.subject} oscillates from node to node ${near(grid, found.cell)}, where the cell ` +
    `Péclet number ${number}. Above 1, continuous elements cannot follow a sharp layer. ${carrier.cure}`
  );
}

/** Those in which u changes most along b. */
function suspectsOf(carrier: Carrier, solved: Solved, least: number): Suspect[] {
  const { u } = solved;
  const { grid, degree } = u.space;
  const suspects: Suspect[] = [];
  new CellSample(solved, (cell) => spreadIn(u, cell) > least).forEach((eg) => {
    const points = eg.quadrature();
    const q = points[points.length >> 1]!;
    const { velocity, diffusivity } = carrier.at(q);
    const speed = Math.hypot(...velocity);
    if (speed === 0) return;
    const direction = velocity.map((entry) => entry / speed);
    const spacing = widthAlong(direction, grid, eg.index) / degree;
    const peclet = (speed * spacing) / (2 * Math.abs(diffusivity(direction)));
    if (peclet <= 1) return;
    const step = direction.map((entry) => entry * spacing);
    const changes = [points[0]!, q, points.at(-1)!].map((at) => Math.abs(dot(u.gradientAt(at) as number[], step)));
    const change = Math.max(...changes);
    if (change > least / 2) suspects.push({ cell: eg.index, peclet, step, change });
  });
  return suspects.sort((first, second) => second.change - first.change).slice(0, SUSPECTS);
}

/** The difference between the greatest and the least coefficient of a cell. */
function spreadIn({ space, coefficients }: GridFunction, cell: number): number {
  const { offsets, ofCell } = space.dofs;
  let least = Infinity;
  let greatest = -Infinity;
  for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++) {
    least = Math.min(least, coefficients[ofCell[k]!]!);
    greatest = Math.max(greatest, coefficients[ofCell[k]!]!);
  }
  return greatest - least;
}

function widthAlong(direction: readonly number[], grid: Grid, cell: number): number {
  const heights = grid.cell(cell).vertices.map((vertex) => dot(grid.vertex(vertex), direction));
  return Math.max(...heights) - Math.min(...heights);
}

/** u at evenly spaced points on the line along b through a cell's centre, up to `reach` each way or to the boundary. */
function valuesAlong({ space, coefficients }: GridFunction, { cell, step }: Suspect, reach: number): number[] {
  const { grid, dofs, leaves } = space;
  const centre = grid.cellCentre(cell);
  const shapes = new Float64Array(Math.max(...grid.cellTypes.map(({ id }) => leaves[0]!.bases[id]!.size)));
  const ray = (from: number, sense: number): number[] => {
    const values: number[] = [];
    for (let k = from; k <= reach; k++) {
      const point = centre.map((x, w) => x + (sense * k * step[w]!) / POINTS_BETWEEN_NODES);
      const location = tryLocate(grid, point);
      if (!location) break;
      const basis = leaves[0]!.bases[grid.cells.shapes[location.cell]!]!;
      const first = dofs.offsets[location.cell]!;
      basis.value.evaluate(location.local, shapes);
      let value = 0;
      for (let i = 0; i < basis.size; i++) value += shapes[i]! * coefficients[dofs.ofCell[first + i]!]!;
      values.push(value);
    }
    return values;
  };
  return [...ray(1, -1).reverse(), ...ray(0, 1)];
}

/**
 * Whether the values rise or fall by `least` within `longest` points, and go the other way both before and after:
 * as far on one side, and noticeably on the other, since the swings die away from a layer.
 */
function zigzags(values: readonly number[], least: number, longest: number): boolean {
  const runs: { rise: number; length: number }[] = [];
  for (let k = 1; k < values.length; k++) {
    const rise = values[k]! - values[k - 1]!;
    const run = runs.at(-1);
    if (run && run.rise * rise >= 0) [run.rise, run.length] = [run.rise + rise, run.length + 1];
    else runs.push({ rise, length: 1 });
  }
  return runs.slice(1, -1).some(({ rise, length }, k) => {
    const beside = [runs[k]!, runs[k + 2]!].map((run) => Math.abs(run.rise));
    const isSwing = length <= longest && Math.abs(rise) > least;
    return isSwing && Math.max(...beside) > least && Math.min(...beside) > Math.abs(rise) / 20;
  });
}
