/*
 * Stiffness matrices from the shape functions' gradients in the world, at all points. Where the geometry changes from
 * point to point, this takes a fraction of the products that a contraction block by block does: half by symmetry, and
 * all components share them.
 */
import { allocate } from '../base/allocate.js';
import type { Table } from './tables.js';
import type { Transform } from './transform.js';

/** The products are summed in square tiles of this side, which fit the registers. */
const TILE = 3;

/** The work space for one set of points. Component `a` of gradient `i` at point `q` is at `(i * dim + a) * count + q`. */
export interface Gradients {
  readonly size: number;
  readonly dim: number;
  readonly count: number;
  readonly table: Float64Array;
  /** Where J⁻ᵀ starts in a geometry record, and the distance between the records of two points. */
  readonly start: number;
  readonly step: number;
  readonly plain: Float64Array;
  /** Times each point's weight and coefficient. */
  readonly weighted: Float64Array;
  /** The inner products of rows of `weighted` with rows of `plain`; those left of the diagonal tiles are missing. */
  readonly products: Float64Array;
}

const padded = (rows: number): number => TILE * Math.ceil(rows / TILE);

/** For cells that fill their world. `rows` is `size` for {@link addLaplacian}, and `size * dim` for {@link addElastic}. */
export function gradientsOf({ jet, at, data }: Table, { start, step }: Transform, rows: number): Gradients {
  const { size, width: dim } = jet;
  const count = at.points.length;
  const length = padded(size) * dim * count;
  const room = (entries: number): Float64Array => allocate(Float64Array, entries, 'the matrix of one cell');
  const [plain, weighted, products] = [room(length), room(length), room(padded(rows) ** 2)];
  return { size, dim, count, table: data, start, step, plain, weighted, products };
}

/** Adds ∫ c ∇φᵢ·∇φⱼ to the diagonal blocks of the leaves that start at `offsets`. `c` has a number for each point. */
export function addLaplacian(
  gradients: Gradients,
  geometry: Float64Array,
  weights: Float64Array,
  c: Float64Array,
  matrix: Float64Array,
  offsets: Int32Array,
  stride: number,
): void {
  const { size, dim, count, products } = gradients;
  pushForward(gradients, geometry, weights, c);
  const width = multiply(gradients, size, dim * count);
  for (let leaf = 0; leaf < offsets.length; leaf++) {
    const corner = offsets[leaf]! * (stride + 1);
    for (let i = 0; i < size; i++) {
      matrix[corner + i * stride + i]! += products[i * width + i]!;
      for (let j = i + 1; j < size; j++) {
        matrix[corner + i * stride + j]! += products[i * width + j]!;
        matrix[corner + j * stride + i]! += products[i * width + j]!;
      }
    }
  }
}

/**
 * Adds the stiffness of a material whose λ and μ are the first two of `moduli` at every point, in three dimensions.
 * With G = ∫ ∇φᵢ ∇φⱼᵀ, the entries between nodes i and j are λG + μGᵀ + μ tr(G) I.
 */
export function addElastic(
  gradients: Gradients,
  geometry: Float64Array,
  weights: Float64Array,
  moduli: Float64Array,
  matrix: Float64Array,
  offsets: Int32Array,
  stride: number,
): void {
  const { size, count, products } = gradients;
  const lambda = moduli[0]!;
  const mu = moduli[1]!;
  pushForward(gradients, geometry, weights, undefined);
  const width = multiply(gradients, 3 * size, count);
  for (let i = 0; i < size; i++)
    for (let j = i; j < size; j++) {
      const G = 3 * (i * width + j);
      const trace = products[G]! + products[G + width + 1]! + products[G + 2 * width + 2]!;
      for (let a = 0; a < 3; a++)
        for (let b = i === j ? a : 0; b < 3; b++) {
          const entry =
            lambda * products[G + a * width + b]! + mu * (products[G + b * width + a]! + (a === b ? trace : 0));
          const row = offsets[a]! + i;
          const column = offsets[b]! + j;
          matrix[row * stride + column]! += entry;
          if (row !== column) matrix[column * stride + row]! += entry;
        }
    }
}

/** Fills `plain` and `weighted`. */
function pushForward(
  { size, dim, count, table, start, step, plain, weighted }: Gradients,
  geometry: Float64Array,
  weights: Float64Array,
  c: Float64Array | undefined,
): void {
  for (let q = 0; q < count; q++) {
    const factor = c === undefined ? weights[q]! : weights[q]! * c[q]!;
    for (let a = 0, row = q * step + start; a < dim; a++, row += dim) {
      const m0 = geometry[row]!;
      const m1 = geometry[row + 1]!;
      const m2 = dim === 3 ? geometry[row + 2]! : 0;
      for (let i = 0, from = q * size * dim, to = a * count + q; i < size; i++, from += dim, to += dim * count) {
        const slope = m0 * table[from]! + m1 * table[from + 1]! + m2 * table[from + dim - 1]!;
        plain[to] = slope;
        weighted[to] = factor * slope;
      }
    }
  }
}

/** Fills `products`, taking the gradients as `rows` rows of that `length`. Returns the length of its own rows. */
function multiply(gradients: Gradients, rows: number, length: number): number {
  const width = padded(rows);
  for (let i = 0; i < width; i += TILE)
    for (let j = i; j < width; j += TILE) multiplyTile(gradients, i * length, j * length, length, i * width + j, width);
  return width;
}

function multiplyTile(
  gradients: Gradients,
  left: number,
  right: number,
  length: number,
  at: number,
  width: number,
): void {
  const { weighted, plain, products } = gradients;
  let s00 = 0,
    s01 = 0,
    s02 = 0,
    s10 = 0,
    s11 = 0,
    s12 = 0,
    s20 = 0,
    s21 = 0,
    s22 = 0;
  for (let k = left, l = right, end = left + length; k < end; k++, l++) {
    const b0 = plain[l]!,
      b1 = plain[l + length]!,
      b2 = plain[l + 2 * length]!;
    const a0 = weighted[k]!,
      a1 = weighted[k + length]!,
      a2 = weighted[k + 2 * length]!;
    s00 += a0 * b0;
    s01 += a0 * b1;
    s02 += a0 * b2;
    s10 += a1 * b0;
    s11 += a1 * b1;
    s12 += a1 * b2;
    s20 += a2 * b0;
    s21 += a2 * b1;
    s22 += a2 * b2;
  }
  products[at] = s00;
  products[at + 1] = s01;
  products[at + 2] = s02;
  products[at + width] = s10;
  products[at + width + 1] = s11;
  products[at + width + 2] = s12;
  products[at + 2 * width] = s20;
  products[at + 2 * width + 1] = s21;
  products[at + 2 * width + 2] = s22;
}
