import { checkFitsHeap } from '../../base/allocate.js';
import { BarchanError } from '../../base/errors.js';
import { facetStretch } from '../../elements/vector-bases.js';
import { doubles } from '../../geometry/vector.js';
import { weighFaceKernel } from '../../kernels/face-geometry.js';
import { weighKernel } from '../../kernels/point-data.js';
import { call, routine, runCalls, type Call } from '../../kernels/routine.js';
import type { CellCursor } from './cell-cursor.js';
import type { CellView } from './cell-view.js';
import type { Scope } from './scope.js';

/*
 * An operator asks for a value, or adds a term, one point at a time. The work is done for all points at once:
 * the first request for a quantity registers it with the point set, which from then on evaluates it when a cell's
 * quadrature starts, and integrates the recorded terms when the place is finished. A call at a point is then no more
 * than a look-up.
 */

/** Numbers for each point. */
export type Rows = readonly number[][];

/** For each point, a row of numbers or a matrix of them. */
export type Buffers = readonly (number[] | Rows)[];

/** The slots that a node of a local space has in a vector: value, gradient, divergence and curl. */
export const QUANTITIES = 4;

/** The vectors that can meet at a point: x and z, on either side. */
const VECTORS = 4;

/** Past this, the table by pairs of nodes is an array with holes, of which the engine stores only the entries in use. */
const MOST_NODES_IN_FULL = 256;

/** What an operator has added for one term: `width` numbers at each point of `set`. */
export class Term {
  readonly numbers: Float64Array;

  constructor(
    readonly set: PointSet | undefined,
    readonly test: unknown,
    readonly trial: unknown,
    readonly width: number,
  ) {
    this.numbers = new Float64Array((set?.points.length ?? 0) * width);
  }
}

export const emptySlots = (count: number): undefined[] => Array.from({ length: count }, () => undefined);

const NO_ROW = doubles(1);
const NO_NUMBERS = new Float64Array(0);

/** The normal of a point inside a cell. A getter on the point would slow down faces, and a subclass every point. */
const NO_NORMAL = new Proxy<number[]>([], {
  get() {
    throw new BarchanError(
      'invalid-argument',
      'a point inside a cell has no normal; integrate over faces with { boundary: … } or { facets: … }, ' +
        'and in an operator use q.normal in boundary and skeleton terms alone',
    );
  },
});

export class Point {
  readonly cell: CellCursor;
  /** By vector, node and quantity. */
  readonly fields: (number[] | Rows | undefined)[];
  /** Up to date once the set is placed. */
  readonly place: number[];
  /* Short cuts to the first scalar gradient, source and flux used here. Most operators have no others. */
  gradientNode: unknown = undefined;
  gradientVector: unknown = undefined;
  gradient: number[] = NO_ROW;
  sourceNode: unknown = undefined;
  fluxNode: unknown = undefined;
  residual: unknown = undefined;
  source: Float64Array = NO_NUMBERS;
  flux: Float64Array = NO_NUMBERS;

  constructor(
    readonly set: PointSet,
    readonly index: number,
    /** The points of an affine face share one. */
    readonly normal: number[],
  ) {
    this.cell = set.inside.cell;
    this.place = doubles(set.scope.grid.dimWorld);
    this.fields = emptySlots(VECTORS * QUANTITIES * set.scope.nodeCount);
  }

  get weight(): number {
    return this.set.weights[this.index]!;
  }

  get position(): readonly number[] {
    if (!this.set.isPlaced) this.set.place();
    return this.place;
  }

  /** Reached by a function that takes the point for its coordinates. */
  [Symbol.iterator](): never {
    throw new BarchanError(
      'invalid-argument',
      'a quadrature point is not a list of coordinates; write (q) => q.position[0], or ({ position: [x, y] }) => …',
    );
  }
}

/** The points of one quadrature rule, on whichever cell or face the cursors are at. */
export class PointSet {
  isActive = false;
  isPlaced = false;
  /** Set when a call is registered, for whoever has made a routine of `opening` and `closing`. */
  isStale = false;
  next: PointSet | undefined = undefined;
  readonly weights: Float64Array;
  readonly points: readonly Point[];
  /** By vector, node and quantity. */
  readonly vectorTerms: (Term | undefined)[];
  /** By pair of nodes, and then by the kind of the term. */
  readonly matrixTerms: ((Term | undefined)[] | undefined)[];
  /** Takes the set to the cursors' current cell or face. */
  readonly opening: Call[];
  /** Takes the recorded terms to the local vectors and matrices. */
  readonly closing: Call[] = [];
  private open: (() => void) | undefined = undefined;
  private close: (() => void) | undefined = undefined;

  constructor(
    readonly scope: Scope,
    readonly inside: CellView,
    readonly outside: CellView | undefined,
    /** Its place among the facets of the inside cell, if the points lie on a face. */
    readonly facet: number | undefined,
  ) {
    const { cell, points, weights } = inside.at;
    checkFitsHeap(
      8 * VECTORS * QUANTITIES * scope.nodeCount * points.length,
      `the values of a tree's nodes at ${points.length} quadrature points`,
      'Use fewer components or a lower quadratureOrder',
    );
    const stretch = facet === undefined ? 1 : facetStretch(cell, facet);
    const referenceWeights = weights.map((weight) => weight * stretch);
    this.weights = new Float64Array(points.length);
    this.vectorTerms = emptySlots(VECTORS * QUANTITIES * scope.nodeCount);
    this.matrixTerms = scope.nodeCount > MOST_NODES_IN_FULL ? [] : emptySlots(scope.nodeCount ** 2);
    const normal = doubles(scope.grid.dimWorld);
    const normalOfPoint = (): number[] => (inside.affine ? normal : doubles(normal.length));
    this.points = points.map((_, index) => new Point(this, index, facet === undefined ? NO_NORMAL : normalOfPoint()));
    this.opening = [
      ...inside.update(),
      ...(outside?.update() ?? []),
      facet === undefined
        ? call(weighKernel(points.length, inside.step), referenceWeights, inside.geometry, this.weights)
        : call(
            weighFaceKernel(points.length, inside.step, cell.facetNormals[facet]!, scope.grid.dimWorld),
            referenceWeights,
            inside.geometry,
            this.weights,
            this.points.map((q) => q.normal),
          ),
    ];
  }

  activate(): void {
    this.isActive = true;
    this.next = this.scope.active;
    this.scope.active = this;
    (this.open ??= routine(this.opening))();
  }

  finish(): void {
    this.isActive = false;
    (this.close ??= routine(this.closing))();
  }

  /** Makes the calls now, and whenever the set is activated. */
  addOpening(calls: readonly Call[]): void {
    runCalls(calls);
    for (const added of calls) this.opening.push(added);
    this.open = undefined;
    this.isStale = true;
  }

  addClosing(calls: readonly Call[]): void {
    for (const added of calls) this.closing.push(added);
    this.close = undefined;
    this.isStale = true;
  }

  place(): void {
    this.addOpening([this.inside.place(this.points.map(({ place }) => place))]);
    this.isPlaced = true;
  }

  viewOf(cell: unknown): CellView {
    if (cell === this.inside.cell) return this.inside;
    if (this.outside !== undefined && cell === this.outside.cell) return this.outside;
    throw new BarchanError('invalid-operator', 'a quadrature point was used with a cell that does not hold it');
  }
}

/** The measure of the cell or face that the points cover. */
export function totalWeight(points: readonly Point[]): number {
  let sum = 0;
  for (const q of points) sum += q.weight;
  return sum;
}
