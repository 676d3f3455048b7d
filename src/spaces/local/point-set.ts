import { BarchanError } from '../../base/errors.js';
import { facetStretch } from '../../elements/vector-bases.js';
import { doubles } from '../../geometry/vector.js';
import type { Evaluate, Integrate } from '../../kernels/evaluate.js';
import type { CellCursor } from './cell-cursor.js';
import type { CellView } from './cell-view.js';
import type { Scope } from './scope.js';

/*
 * An operator asks for a value, or adds a term, one point at a time. The work is done for all points at once:
 * the first request for a quantity registers it with the point set, which from then on evaluates it when a cell's
 * quadrature starts, and integrates the recorded terms when the place is finished. A call at a point is then no more
 * than a look-up in a table of slots.
 */

/** Numbers for each point. */
export type Rows = readonly number[][];

/** For each point, a row of numbers or a matrix of them. */
export type Buffers = readonly (number[] | Rows)[];

/** The slots that a node of a local space has in a vector: value, gradient, divergence and curl. */
export const QUANTITIES = 4;

/** The vectors that can meet at a point: x and z, on either side. */
const VECTORS = 4;

/** A kernel with its arguments: one leaf's share of a field or of a term. */
export interface LeafJob<Kernel> {
  readonly kernel: Kernel;
  readonly data: Float64Array;
  readonly offset: number;
  readonly geometry: Float64Array;
  readonly table: Float64Array;
  readonly rows: Rows;
  readonly column: number;
}

const emptySlots = (count: number): undefined[] => Array.from({ length: count }, () => undefined);

export class Point {
  readonly cell: CellCursor;
  readonly normal: number[];
  readonly fields: (Buffers | undefined)[];
  readonly terms: (Buffers | undefined)[];
  readonly blocks: ((Rows | undefined)[] | undefined)[];

  constructor(
    readonly set: PointSet,
    readonly index: number,
  ) {
    this.cell = set.inside.cell;
    this.normal = doubles(set.scope.grid.dimWorld);
    this.fields = set.fields;
    this.terms = set.terms;
    this.blocks = set.blocks;
  }

  get weight(): number {
    return this.set.weights[this.index]!;
  }

  get position(): readonly number[] {
    const { set } = this;
    if (!set.isPlaced) set.place();
    return set.positions[this.index]!;
  }
}

/** The points of one quadrature rule, on whichever cell or face the cursors are at. */
export class PointSet {
  isActive = false;
  isPlaced = false;
  next: PointSet | undefined = undefined;
  readonly weights: Float64Array;
  readonly positions: Rows;
  readonly points: readonly Point[];
  readonly fields: (Buffers | undefined)[];
  readonly terms: (Buffers | undefined)[];
  /** By pair of nodes, and then by the kind of the matrix term. */
  readonly blocks: ((Rows | undefined)[] | undefined)[];
  readonly integrations: LeafJob<Integrate>[] = [];
  readonly matrixTerms: { flush(): void }[] = [];
  private readonly evaluations: LeafJob<Evaluate>[] = [];
  private readonly referenceWeights: Float64Array;
  private readonly referenceNormal: Float64Array | undefined;

  constructor(
    readonly scope: Scope,
    readonly inside: CellView,
    readonly outside: CellView | undefined,
    facet: number | undefined,
  ) {
    const { cell, points, weights } = inside.at;
    const stretch = facet === undefined ? 1 : facetStretch(cell, facet);
    this.referenceWeights = weights.map((weight) => weight * stretch);
    this.referenceNormal = facet === undefined ? undefined : Float64Array.from(cell.facetNormals[facet]!);
    this.weights = new Float64Array(points.length);
    this.positions = points.map(() => doubles(scope.grid.dimWorld));
    this.fields = emptySlots(VECTORS * QUANTITIES * scope.nodeCount);
    this.terms = emptySlots(VECTORS * QUANTITIES * scope.nodeCount);
    this.blocks = emptySlots(scope.nodeCount ** 2);
    this.points = points.map((_, index) => new Point(this, index));
  }

  /** Takes the set to the cursors' current cell or face. */
  activate(): void {
    const { scope, inside, outside, weights, referenceWeights, evaluations } = this;
    this.isActive = true;
    this.isPlaced = false;
    this.next = scope.active;
    scope.active = this;
    if (!inside.affine) inside.update();
    if (outside !== undefined && !outside.affine) outside.update();
    const { geometry, step } = inside;
    for (let q = 0; q < weights.length; q++) weights[q] = referenceWeights[q]! * Math.abs(geometry[q * step]!);
    if (this.referenceNormal !== undefined) this.turnNormals(this.referenceNormal);
    for (let k = 0; k < evaluations.length; k++) {
      const job = evaluations[k]!;
      job.kernel(job.data, job.offset, job.geometry, job.table, job.rows, job.column);
    }
  }

  finish(): void {
    const { integrations, matrixTerms } = this;
    this.isActive = false;
    for (let k = 0; k < integrations.length; k++) {
      const job = integrations[k]!;
      job.kernel(job.data, job.offset, job.geometry, job.table, job.rows, job.column, this.weights);
    }
    for (let k = 0; k < matrixTerms.length; k++) matrixTerms[k]!.flush();
  }

  addEvaluation(job: LeafJob<Evaluate>): void {
    this.evaluations.push(job);
    job.kernel(job.data, job.offset, job.geometry, job.table, job.rows, job.column);
  }

  place(): void {
    this.inside.place(this.positions);
    this.isPlaced = true;
  }

  viewOf(cell: unknown): CellView {
    if (cell === this.inside.cell) return this.inside;
    if (this.outside !== undefined && cell === this.outside.cell) return this.outside;
    throw new BarchanError('invalid-operator', 'a quadrature point was used with a cell that does not hold it');
  }

  /** Nanson's formula: n·dA = |det J|·J⁻ᵀn̂·dÂ. */
  private turnNormals(reference: Float64Array): void {
    const { points, weights } = this;
    const { geometry, step } = this.inside;
    const dim = reference.length;
    for (let q = 0; q < points.length; q++) {
      const { normal } = points[q]!;
      let square = 0;
      for (let w = 0; w < normal.length; w++) {
        let entry = 0;
        for (let d = 0; d < dim; d++) entry += geometry[q * step + 1 + w * dim + d]! * reference[d]!;
        normal[w] = entry;
        square += entry * entry;
      }
      const length = Math.sqrt(square);
      for (let w = 0; w < normal.length; w++) normal[w]! /= length;
      weights[q]! *= length;
    }
  }
}

/** The measure of the cell or face that the points cover. */
export function totalWeight(points: readonly Point[]): number {
  let sum = 0;
  for (const q of points) sum += q.weight;
  return sum;
}
