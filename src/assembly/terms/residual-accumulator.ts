import { integrateKernel } from '../../kernels/evaluate.js';
import { LocalCoefficients } from '../../spaces/local/local-coefficients.js';
import { CURL, DIVERGENCE, GRADIENT, localIndex, VALUE, type SpaceNode } from '../../spaces/local/local-space.js';
import type { Buffers, Point, PointSet, Rows } from '../../spaces/local/point-set.js';
import { addProduct, addScaled, wrongSize, type Matrix, type Vector } from './rows.js';

function add(row: number[], value: number | Vector, factor: number | Matrix): void {
  if (typeof value !== 'number') addVector(row, value, factor);
  else if (row.length === 1) row[0]! += (factor as number) * value;
  else throw wrongSize(value, `a list of ${row.length}`);
}

function addVector(row: number[], vector: Vector, factor: number | Matrix): void {
  if (typeof factor === 'number') addScaled(row, vector, factor);
  else addProduct(row, vector, factor);
}

function addRows(rows: Rows, matrix: Matrix, factor: number | Matrix): void {
  if (matrix.length !== rows.length) throw wrongSize(matrix, `a matrix of ${rows.length} rows`);
  for (let c = 0; c < rows.length; c++) addVector(rows[c]!, matrix[c]!, factor);
}

/** The run time of `LocalResidual`. */
export class ResidualAccumulator extends LocalCoefficients {
  addSource(lfsv: SpaceNode, q: Point, source: number | Vector, factor: number | Matrix = 1): void {
    add(this.term(lfsv, q, VALUE) as number[], source, factor);
  }

  addFlux(lfsv: SpaceNode, q: Point, flux: Vector | Matrix, factor: number | Matrix = 1): void {
    const term = this.term(lfsv, q, GRADIENT);
    if (lfsv.isVector) addRows(term as Rows, flux as Matrix, factor);
    else addVector(term as number[], flux as Vector, factor);
  }

  addDivergence(lfsv: SpaceNode, q: Point, value: number): void {
    if (!lfsv.isVector) return add(this.term(lfsv, q, DIVERGENCE) as number[], value, 1);
    const rows = this.term(lfsv, q, GRADIENT) as Rows;
    if (rows[0]!.length !== rows.length) lfsv.atoms(DIVERGENCE);
    for (let c = 0; c < rows.length; c++) rows[c]![c]! += value;
  }

  addCurl(lfsv: SpaceNode, q: Point, value: number | Vector, factor: number | Matrix = 1): void {
    add(this.term(lfsv, q, CURL) as number[], value, factor);
  }

  accumulate(lfsv: SpaceNode, i: number, value: number): void {
    this.checkOwns(lfsv);
    this.data[localIndex(lfsv, i)]! += value;
  }

  private term(lfsv: SpaceNode, q: Point, quantity: number): number[] | Rows {
    return (q.terms[this.slot + lfsv.slot + quantity] ?? this.addTerm(lfsv, q.set, quantity))[q.index]!;
  }

  private addTerm(lfsv: SpaceNode, set: PointSet, quantity: number): Buffers {
    this.checkOwns(lfsv);
    const { buffers, jobs } = lfsv.jobs(set, quantity, this.data, integrateKernel);
    set.integrations.push(...jobs);
    return (set.terms[this.slot + lfsv.slot + quantity] = buffers);
  }
}
