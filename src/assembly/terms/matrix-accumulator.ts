import { BarchanError } from '../../base/errors.js';
import { describe } from '../../base/options.js';
import { wrongSpace } from '../../spaces/local/local-coefficients.js';
import { CURL, DIVERGENCE, GRADIENT, localIndex, QUANTITY_NAMES, VALUE } from '../../spaces/local/local-space.js';
import type { Owner, SpaceNode } from '../../spaces/local/local-space.js';
import { QUANTITIES, type Point, type PointSet, type Rows } from '../../spaces/local/point-set.js';
import { ELASTIC, FULL, MULTIPLE, PER_COMPONENT } from './forms.js';
import { MatrixTerm } from './matrix-term.js';
import { addEntries, addScaled, wrongSize, type Matrix, type Vector } from './rows.js';
import type { QuantityName } from './types.js';

/** A term's kind is a number of three digits: its form, the quantity of v and the quantity of u. */
const kindOf = (form: number, ofV: number, ofU: number): number => (form * QUANTITIES + ofV) * QUANTITIES + ofU;

function quantityOf(name: QuantityName): number {
  const quantity = QUANTITY_NAMES.indexOf(name);
  if (quantity < 0)
    throw new BarchanError('invalid-operator', `${describe(name)} is none of ${QUANTITY_NAMES.join(', ')}`);
  return quantity;
}

/** The run time of `LocalMatrix` and, with ones for entries, of `LocalPattern`. */
export class MatrixAccumulator {
  /** Row after row, each as long as the trial space is on the current cell. */
  readonly data: Float64Array;

  constructor(
    private readonly test: Owner,
    private readonly trial: Owner,
    private readonly nodeCount: number,
    size: number,
  ) {
    this.data = new Float64Array(size);
  }

  addMass(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, c: number | Matrix): void {
    if (typeof c === 'number') this.row(lfsv, lfsu, q, kindOf(MULTIPLE, VALUE, VALUE))[0]! += c;
    else addEntries(this.row(lfsv, lfsu, q, kindOf(FULL, VALUE, VALUE)), c, lfsu.components);
  }

  addLaplace(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, K: number | Matrix): void {
    if (typeof K === 'number') this.row(lfsv, lfsu, q, kindOf(MULTIPLE, GRADIENT, GRADIENT))[0]! += K;
    else addEntries(this.row(lfsv, lfsu, q, kindOf(PER_COMPONENT, GRADIENT, GRADIENT)), K, q.normal.length);
  }

  addAdvection(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, b: Vector, factor = 1): void {
    addScaled(this.row(lfsv, lfsu, q, kindOf(PER_COMPONENT, VALUE, GRADIENT)), b, factor);
  }

  addAdvectionTransposed(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, b: Vector, factor = 1): void {
    addScaled(this.row(lfsv, lfsu, q, kindOf(PER_COMPONENT, GRADIENT, VALUE)), b, factor);
  }

  addDivergence(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, c: number): void {
    this.row(lfsv, lfsu, q, kindOf(MULTIPLE, VALUE, DIVERGENCE))[0]! += c;
  }

  addDivergenceTransposed(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, c: number): void {
    this.row(lfsv, lfsu, q, kindOf(MULTIPLE, DIVERGENCE, VALUE))[0]! += c;
  }

  addDivDiv(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, c: number): void {
    this.row(lfsv, lfsu, q, kindOf(MULTIPLE, DIVERGENCE, DIVERGENCE))[0]! += c;
  }

  addCurlCurl(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, c: number | Matrix): void {
    if (typeof c === 'number') this.row(lfsv, lfsu, q, kindOf(MULTIPLE, CURL, CURL))[0]! += c;
    else addEntries(this.row(lfsv, lfsu, q, kindOf(FULL, CURL, CURL)), c, c.length);
  }

  addElasticity(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, lambda: number, mu: number): void {
    const row = this.row(lfsv, lfsu, q, kindOf(ELASTIC, GRADIENT, GRADIENT));
    row[0]! += lambda;
    row[1]! += mu;
  }

  addTerm(lfsv: SpaceNode, ofV: QuantityName, lfsu: SpaceNode, ofU: QuantityName, q: Point, D: number | Matrix): void {
    const [v, u] = [quantityOf(ofV), quantityOf(ofU)];
    if (typeof D === 'number') this.row(lfsv, lfsu, q, kindOf(MULTIPLE, v, u))[0]! += D;
    else if (D[0] === undefined) throw wrongSize(D, 'a number or a matrix');
    else addEntries(this.row(lfsv, lfsu, q, kindOf(FULL, v, u)), D, lfsu.widthOf(u));
  }

  accumulate(lfsv: SpaceNode, i: number, lfsu: SpaceNode, j: number, value: number): void {
    if (lfsv.owner !== this.test || lfsu.owner !== this.trial) throw wrongSpace('matrix');
    this.data[localIndex(lfsv, i) * lfsu.rootSize + localIndex(lfsu, j)]! += value;
  }

  addLink(lfsv: SpaceNode, i: number, lfsu: SpaceNode, j: number): void {
    this.accumulate(lfsv, i, lfsu, j, 1);
  }

  addBlock(lfsv: SpaceNode, lfsu: SpaceNode): void {
    for (let i = 0; i < lfsv.size; i++) for (let j = 0; j < lfsu.size; j++) this.addLink(lfsv, i, lfsu, j);
  }

  private row(lfsv: SpaceNode, lfsu: SpaceNode, q: Point, kind: number): number[] {
    if (lfsv.owner !== this.test || lfsu.owner !== this.trial) throw wrongSpace('matrix');
    return (q.blocks[lfsv.id * this.nodeCount + lfsu.id]?.[kind] ?? this.addRows(lfsv, lfsu, q.set, kind))[q.index]!;
  }

  private addRows(lfsv: SpaceNode, lfsu: SpaceNode, set: PointSet, kind: number): Rows {
    const digit = (place: number): number => Math.floor(kind / QUANTITIES ** place) % QUANTITIES;
    const term = new MatrixTerm(
      set,
      { node: lfsv, quantity: digit(1) },
      { node: lfsu, quantity: digit(0) },
      digit(2),
      this.data,
    );
    set.matrixTerms.push(term);
    const kinds = (set.blocks[lfsv.id * this.nodeCount + lfsu.id] ??= Array.from(
      { length: QUANTITIES ** 3 },
      () => undefined,
    ));
    return (kinds[kind] = term.rows);
  }
}
