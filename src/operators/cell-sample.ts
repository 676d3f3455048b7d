import type { Solved } from '../assembly/operator/review.js';
import { describe, rounded } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { neighbour } from '../grid/facets.js';
import type { Grid } from '../grid/grid.js';
import { interiorCountOf } from '../spaces/ghost-cells.js';
import { CellCursor } from '../spaces/local/cell-cursor.js';
import { FaceCursor } from '../spaces/local/face-cursor.js';
import { Scope } from '../spaces/local/scope.js';
import { apart } from '../spaces/point-values.js';

/** A sample has one cell in so many, within these bounds. */
const [ONE_IN, FEWEST, MOST] = [64, 64, 1024];
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Some of the cells that a summand acts on, spread over the grid, so that a review costs little beside a solve. */
export class CellSample {
  private readonly grid: Grid;
  private readonly cells: readonly number[];
  /** How many cells each one stands for. */
  private readonly weight: number;
  private readonly inside: CellCursor;
  private readonly outside: CellCursor;
  private readonly face: FaceCursor;

  constructor(
    private readonly solved: Solved,
    isEligible: (cell: number) => boolean = () => true,
  ) {
    const { grid, degree } = solved.u.space;
    const eligible: number[] = [];
    for (let cell = 0, end = interiorCountOf(grid); cell < end; cell++)
      if (solved.actsOn(cell) && isEligible(cell)) eligible.push(cell);
    const count = Math.min(eligible.length, MOST, Math.max(FEWEST, Math.floor(grid.cellCount / ONE_IN)));
    this.grid = grid;
    this.weight = eligible.length / Math.max(count, 1);
    // One from each stretch of the list. Even steps could stay in one column of a structured grid.
    this.cells = Array.from({ length: count }, (_, k) => {
      const [from, to] = [Math.floor(k * this.weight), Math.floor((k + 1) * this.weight)];
      return eligible[from + Math.floor(((k * GOLDEN_RATIO) % 1) * (to - from))]!;
    });
    const scope = new Scope(grid, degree, solved.quadratureOrder);
    scope.time = solved.time;
    this.inside = new CellCursor(scope);
    this.outside = new CellCursor(scope);
    this.face = new FaceCursor(this.inside);
  }

  forEach(visit: (eg: CellCursor) => void): void {
    const { inside } = this;
    apart(() => {
      for (const cell of this.cells) {
        inside.moveTo(cell);
        try {
          visit(inside);
        } catch (error) {
          // Data need only be valid where and when the assembler asks for them.
          if (!(error instanceof BarchanError)) throw error;
        }
        inside.scope.finish();
      }
    });
  }

  /** Within `forEach`, the faces of its cell, but for those to cells that the summand skips. */
  forEachFace(visit: (ig: FaceCursor) => void): void {
    const { inside, outside, face } = this;
    const { facets } = this.grid;
    const first = facets.offsets[inside.index]!;
    for (let place = first; place < facets.offsets[inside.index + 1]!; place++) {
      const other = neighbour(facets, facets.ofCell[place]!, inside.index);
      if (other >= 0 && !this.solved.actsOn(other)) continue;
      inside.scope.finish();
      if (other >= 0) outside.moveTo(other);
      face.moveTo(facets.ofCell[place]!, place - first, other >= 0 ? outside : undefined);
      visit(face);
    }
  }

  /** From sums over the sample, estimates of those over all cells. All processes must ask. */
  totals<Name extends string>(sums: Readonly<Record<Name, number>>): Record<Name, number> {
    const values = Float64Array.from(Object.values<number>(sums), (sum) => sum * this.weight);
    this.grid.partition?.communicator.allReduce(values, 'sum');
    return Object.fromEntries(Object.keys(sums).map((name, i) => [name, values[i]])) as Record<Name, number>;
  }
}

/** "near [0.5, 1]", for a message. */
export const near = (grid: Grid, cell: number): string =>
  `near ${describe(grid.cellCentre(cell).map((x) => rounded(x, 7)))}`;

/** Remembers the cell that has shown the largest value. */
export class WorstCell {
  cell: number | undefined;
  private value = 0;

  offer(cell: number, value: number): void {
    if (value > this.value) [this.cell, this.value] = [cell, value];
  }
}
