import { allocate } from '../../base/allocate.js';
import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { wrongSpace } from '../../spaces/local/local-coefficients.js';
import { CURL, DIVERGENCE, GRADIENT, localIndex, QUANTITY_NAMES, VALUE } from '../../spaces/local/local-space.js';
import type { Owner, SpaceNode } from '../../spaces/local/local-space.js';
import { emptySlots, QUANTITIES, Term, type Point, type PointSet } from '../../spaces/local/point-set.js';
import { ELASTIC, FULL, MULTIPLE, PER_COMPONENT } from './forms.js';
import { addMatrixTerm } from './matrix-term.js';
import { addEntries, addScaled, asNumber, refuseSurplus, wrongSize, type Matrix, type Vector } from './rows.js';
import type { QuantityName } from './types.js';

/** A term's kind is a number of three digits: its form, the quantity of v and the quantity of u. */
const kindOf = (form: number, ofV: number, ofU: number): number => (form * QUANTITIES + ofV) * QUANTITIES + ofU;

/* The kinds that a face adds a dozen times at each point. */
const MASS = kindOf(MULTIPLE, VALUE, VALUE);
const ADVECTION = kindOf(PER_COMPONENT, VALUE, GRADIENT);
const ADVECTION_TRANSPOSED = kindOf(PER_COMPONENT, GRADIENT, VALUE);

function quantityOf(name: QuantityName): number {
  const quantity = QUANTITY_NAMES.indexOf(name);
  if (quantity < 0)
    throw new BarchanError('invalid-operator', `${describe(name)} is none of ${QUANTITY_NAMES.join(', ')}`);
  return quantity;
}

function addMatrix({ numbers, width }: Term, q: Point, matrix: Matrix, columns: number): void {
  addEntries(numbers, q.index * width, width, matrix, columns);
}

const SMALLER_CELL = 'Use fewer components or a lower degree';

/** The run time of `LocalMatrix` and, with ones for entries, of `LocalPattern`. */
export class MatrixAccumulator {
  private entries: Float64Array | undefined = undefined;
  /** The last term of the most frequent kind, which spares the look-up and its checks. */
  private laplace = new Term(undefined, undefined, undefined, 0);

  constructor(
    private readonly test: Owner,
    private readonly trial: Owner,
    private readonly nodeCount: number,
    private readonly size: number,
  ) {}

  /** Row after row, each as long as the trial space is on the current cell. Most passes never ask for it. */
  get data(): Float64Array {
    return (this.entries ??= allocate(Float64Array, this.size, 'the matrix of one cell', SMALLER_CELL));
  }

  clear(): void {
    this.entries?.fill(0);
  }

  addMass(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, c: number | Matrix, surplus?: unknown): void {
    if (typeof c === 'number') this.term(lfsv, lfsu, q, MASS, surplus).numbers[q.index]! += c;
    else addMatrix(this.term(lfsv, lfsu, q, kindOf(FULL, VALUE, VALUE), surplus), q, c, lfsu.components);
  }

  addLaplace(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, K: number | Matrix, surplus?: unknown): void {
    const term = this.laplace;
    if (term.set === q.set && term.test === lfsv && term.trial === lfsu && typeof K === 'number')
      term.numbers[q.index]! += K;
    else this.addOtherLaplace(lfsv, lfsu, q, K, surplus);
  }

  addAdvection(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, b: Vector, factor = 1): void {
    const { numbers, width } = this.term(lfsv, lfsu, q, ADVECTION);
    addScaled(numbers, q.index * width, width, b, factor);
  }

  addAdvectionTransposed(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, b: Vector, factor = 1): void {
    const { numbers, width } = this.term(lfsv, lfsu, q, ADVECTION_TRANSPOSED);
    addScaled(numbers, q.index * width, width, b, factor);
  }

  addDivergence(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, c: number, surplus?: unknown): void {
    this.term(lfsv, lfsu, q, kindOf(MULTIPLE, VALUE, DIVERGENCE), surplus).numbers[q.index]! += asNumber(c);
  }

  addDivergenceTransposed(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, c: number, surplus?: unknown): void {
    this.term(lfsv, lfsu, q, kindOf(MULTIPLE, DIVERGENCE, VALUE), surplus).numbers[q.index]! += asNumber(c);
  }

  addDivDiv(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, c: number, surplus?: unknown): void {
    this.term(lfsv, lfsu, q, kindOf(MULTIPLE, DIVERGENCE, DIVERGENCE), surplus).numbers[q.index]! += asNumber(c);
  }

  addCurlCurl(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, c: number | Matrix, surplus?: unknown): void {
    if (typeof c === 'number') this.term(lfsv, lfsu, q, kindOf(MULTIPLE, CURL, CURL), surplus).numbers[q.index]! += c;
    else addMatrix(this.term(lfsv, lfsu, q, kindOf(FULL, CURL, CURL), surplus), q, c, c.length);
  }

  addElasticity(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, lambda: number, mu: number, surplus?: unknown): void {
    const { numbers } = this.term(lfsv, lfsu, q, kindOf(ELASTIC, GRADIENT, GRADIENT), surplus);
    numbers[2 * q.index]! += asNumber(lambda);
    numbers[2 * q.index + 1]! += asNumber(mu);
  }

  addTerm(
    lfsv: SpaceNode,
    ofV: QuantityName,
    lfsu: SpaceNode,
    ofU: QuantityName,
    q: Point,
    D: number | Matrix,
    surplus?: unknown,
  ): void {
    const [v, u] = [quantityOf(ofV), quantityOf(ofU)];
    if (typeof D === 'number') this.term(lfsv, lfsu, q, kindOf(MULTIPLE, v, u), surplus).numbers[q.index]! += D;
    else if (D[0] === undefined) throw wrongSize(D, 'a number or a matrix');
    else addMatrix(this.term(lfsv, lfsu, q, kindOf(FULL, v, u), surplus), q, D, lfsu.widthOf(u));
  }

  accumulate(lfsv: SpaceNode, i: number, lfsu: SpaceNode, j: number, value: number): void {
    if (lfsv.owner !== this.test || lfsu.owner !== this.trial) throw wrongSpace('matrix');
    this.data[localIndex(lfsv, i) * lfsu.rootSize + localIndex(lfsu, j)]! += asNumber(value);
  }

  addLink(lfsv: SpaceNode, i: number, lfsu: SpaceNode, j: number): void {
    this.accumulate(lfsv, i, lfsu, j, 1);
  }

  addBlock(lfsv: SpaceNode, lfsu: SpaceNode): void {
    for (let i = 0; i < lfsv.size; i++) for (let j = 0; j < lfsu.size; j++) this.addLink(lfsv, i, lfsu, j);
  }

  private addOtherLaplace(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, K: number | Matrix, surplus?: unknown): void {
    if (typeof K !== 'number')
      return addMatrix(
        this.term(lfsv, lfsu, q, kindOf(PER_COMPONENT, GRADIENT, GRADIENT), surplus),
        q,
        K,
        q.place.length,
      );
    this.laplace = this.term(lfsv, lfsu, q, kindOf(MULTIPLE, GRADIENT, GRADIENT), surplus);
    this.laplace.numbers[q.index]! += K;
  }

  private term(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, kind: number, surplus?: unknown): Term {
    if (lfsv.owner !== this.test || lfsu.owner !== this.trial) throw wrongSpace('matrix');
    return (
      q.set.matrixTerms[lfsv.id * this.nodeCount + lfsu.id]?.[kind] ?? this.register(lfsv, lfsu, q.set, kind, surplus)
    );
  }

  private register(lfsv: SpaceNode, lfsu: SpaceNode, set: PointSet, kind: number, surplus: unknown): Term {
    refuseSurplus(surplus);
    const digit = (place: number): number => Math.floor(kind / QUANTITIES ** place) % QUANTITIES;
    const kinds: (Term | undefined)[] = (set.matrixTerms[lfsv.id * this.nodeCount + lfsu.id] ??= emptySlots(
      QUANTITIES ** 3,
    ));
    const [v, u] = [
      { node: lfsv, quantity: digit(1) },
      { node: lfsu, quantity: digit(0) },
    ];
    return (kinds[kind] = addMatrixTerm(set, v, u, digit(2), this.data));
  }
}
