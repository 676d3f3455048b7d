import { integrateKernel } from '../../kernels/evaluate.js';
import { call } from '../../kernels/routine.js';
import { LocalCoefficients } from '../../spaces/local/local-coefficients.js';
import { CURL, DIVERGENCE, GRADIENT, localIndex, VALUE, type SpaceNode } from '../../spaces/local/local-space.js';
import { Term, type Point, type PointSet } from '../../spaces/local/point-set.js';
import {
  addProduct,
  addScaled,
  addSquare,
  asNumber,
  checkLength,
  refuseSurplus,
  wrongSize,
  type Matrix,
  type Vector,
} from './rows.js';

function add({ numbers, width }: Term, q: Point, value: number | Vector, factor: number | Matrix): void {
  if (typeof value === 'object') addVector(numbers, q.index * width, width, value, factor);
  else if (width === 1) numbers[q.index]! += (factor as number) * asNumber(value);
  else throw wrongSize(value, `a list of ${width}`);
}

function addVector(numbers: Float64Array, at: number, length: number, vector: Vector, factor: number | Matrix): void {
  if (typeof factor === 'number') addScaled(numbers, at, length, vector, factor);
  else addProduct(numbers, at, length, vector, factor);
}

/** The run time of `LocalResidual`. */
export class ResidualAccumulator extends LocalCoefficients {
  addSource(lfsv: SpaceNode, q: Point, source: number | Vector, factor: number | Matrix = 1): void {
    if (q.sourceNode === lfsv && q.residual === this) q.source[0]! += (factor as number) * (source as number);
    else if (typeof source === 'object' && typeof factor === 'number') {
      const { numbers, width } = this.term(lfsv, q, VALUE);
      addScaled(numbers, q.index * width, width, source, factor);
    } else this.addOtherSource(lfsv, q, source, factor);
  }

  addFlux(lfsv: SpaceNode, q: Point, flux: Vector | Matrix, factor: number | Matrix = 1): void {
    if (q.fluxNode !== lfsv) return this.addFluxWithoutShortCut(lfsv, q, flux, factor);
    const { flux: sum } = q;
    const { length } = flux;
    if (q.residual !== this || typeof factor !== 'number' || length !== sum.length)
      return this.addOtherFlux(lfsv, q, flux, factor);
    sum[0]! += factor * (flux[0] as number);
    if (length > 1) sum[1]! += factor * (flux[1] as number);
    if (length > 2) sum[2]! += factor * (flux[2] as number);
  }

  addDivergence(lfsv: SpaceNode, q: Point, value: number, surplus?: unknown): void {
    refuseSurplus(surplus);
    if (!lfsv.isVector) return add(this.term(lfsv, q, DIVERGENCE), q, value, 1);
    const { numbers, width } = this.term(lfsv, q, GRADIENT);
    const { components } = lfsv;
    if (width !== components * components) lfsv.atoms(DIVERGENCE);
    for (let c = 0; c < components; c++) numbers[q.index * width + c * components + c]! += asNumber(value);
  }

  addCurl(lfsv: SpaceNode, q: Point, value: number | Vector, factor: number | Matrix = 1): void {
    add(this.term(lfsv, q, CURL), q, value, factor);
  }

  accumulate(lfsv: SpaceNode, i: number, value: number): void {
    this.checkOwns(lfsv);
    this.data[localIndex(lfsv, i)]! += asNumber(value);
  }

  private addOtherSource(lfsv: SpaceNode, q: Point, source: number | Vector, factor: number | Matrix): void {
    const term = this.term(lfsv, q, VALUE);
    add(term, q, source, factor);
    if (q.sourceNode === undefined && term.width === 1 && !lfsv.isVector && (q.residual ??= this) === this)
      [q.sourceNode, q.source] = [lfsv, term.numbers.subarray(q.index)];
  }

  /** The frequent cases are a second scalar, as across a face, and the square flux of a displacement or a velocity. */
  private addFluxWithoutShortCut(lfsv: SpaceNode, q: Point, flux: Vector | Matrix, factor: number | Matrix): void {
    const { numbers, width } = this.term(lfsv, q, GRADIENT);
    if (q.fluxNode !== undefined && !lfsv.isVector && typeof factor === 'number')
      return addScaled(numbers, q.index * width, width, flux as Vector, factor);
    const mayBeSquare = typeof factor === 'number' && flux.length === lfsv.components;
    if (!mayBeSquare || !addSquare(numbers, q.index * width, width, flux as Matrix, factor))
      this.addOtherFlux(lfsv, q, flux, factor);
  }

  private addOtherFlux(lfsv: SpaceNode, q: Point, flux: Vector | Matrix, factor: number | Matrix): void {
    const term = this.term(lfsv, q, GRADIENT);
    const { numbers, width } = term;
    if (!lfsv.isVector) {
      if (q.fluxNode === undefined && (q.residual ??= this) === this)
        [q.fluxNode, q.flux] = [lfsv, numbers.subarray(q.index * width, (q.index + 1) * width)];
      return addVector(numbers, q.index * width, width, flux as Vector, factor);
    }
    const { length } = q.place;
    checkLength(flux, lfsv.components);
    for (let c = 0; c < flux.length; c++)
      addVector(numbers, q.index * width + c * length, length, flux[c] as Vector, factor);
  }

  private term(lfsv: SpaceNode, q: Point, quantity: number): Term {
    return q.set.vectorTerms[this.slot + lfsv.slot + quantity] ?? this.addTerm(lfsv, q.set, quantity);
  }

  private addTerm(lfsv: SpaceNode, set: PointSet, quantity: number): Term {
    this.checkOwns(lfsv);
    const view = set.viewOf(lfsv.owner.cell);
    const term = new Term(set, lfsv, undefined, lfsv.widthOf(quantity));
    set.addClosing(
      lfsv.runsOf(quantity).map(({ leaf, jet, column }) => {
        const { table, transform } = view.shapes(jet);
        const integrate = integrateKernel(table, transform, term.width);
        return call(integrate, this.data, leaf.offset, view.geometry, table.data, term.numbers, column, set.weights);
      }),
    );
    return (set.vectorTerms[this.slot + lfsv.slot + quantity] = term);
  }
}
