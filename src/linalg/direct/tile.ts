/*
 * The innermost loop of both factorisations. A strip is four rows of a matrix, stored column after column, and the
 * product of two strips is a tile of 4 × 4 sums, which fit the processor's registers.
 */
import type { FunctionBuilder, Local } from '../engine/function-builder.js';
import { load, loadSplat, valueOf, type Int } from '../engine/values.js';

export const TILE = 4;
/** The bytes of one column of a strip. */
export const STRIP_STEP = 8 * TILE;
/** The rows, or the columns, of a tile. */
export const IN_TILE = [0, 1, 2, 3] as const;

export const tilesFor = (count: number): number => Math.ceil(count / TILE);

/** Rows 0 and 1, and rows 2 and 3. */
export type TileColumn = readonly [Local<'f64x2'>, Local<'f64x2'>];

/** Writes the code for a·bᵀ, of two strips of `depth` columns, and gives the columns of that tile. */
export function writeTileProduct(f: FunctionBuilder, a: Int, b: Int, depth: Int): TileColumn[] {
  const zero = (): Local<'f64x2'> => f.local(valueOf('f64x2', 0));
  const sums = IN_TILE.map((): TileColumn => [zero(), zero()]);
  const [left, right] = [f.local(a), f.local(b)];
  const end = f.local(left.plus(depth.times(STRIP_STEP)));
  f.while(left.before(end), () => {
    const [upper, lower] = [f.local(load('f64x2', left)), f.local(load('f64x2', left, 16))];
    sums.forEach((sum, j) => {
      const factor = f.local(loadSplat('f64x2', right, 8 * j));
      sum[0].add(upper.times(factor));
      sum[1].add(lower.times(factor));
    });
    left.add(STRIP_STEP);
    right.add(STRIP_STEP);
  });
  return sums;
}

/** The tile that {@link tileProduct} leaves, by columns. */
export const product = new Float64Array(TILE * TILE);

/** The plain twin of {@link writeTileProduct}, for strips at two indices of `v`. */
// prettier-ignore
export function tileProduct(v: Float64Array, a: number, b: number, depth: number): void {
  let a0 = 0, a1 = 0, a2 = 0, a3 = 0, b0 = 0, b1 = 0, b2 = 0, b3 = 0,
      c0 = 0, c1 = 0, c2 = 0, c3 = 0, d0 = 0, d1 = 0, d2 = 0, d3 = 0;
  for (let k = 0; k < depth; k++, a += TILE, b += TILE) {
    const l0 = v[a]!, l1 = v[a + 1]!, l2 = v[a + 2]!, l3 = v[a + 3]!;
    const p = v[b]!, q = v[b + 1]!, r = v[b + 2]!, s = v[b + 3]!;
    a0 += l0 * p; a1 += l1 * p; a2 += l2 * p; a3 += l3 * p;
    b0 += l0 * q; b1 += l1 * q; b2 += l2 * q; b3 += l3 * q;
    c0 += l0 * r; c1 += l1 * r; c2 += l2 * r; c3 += l3 * r;
    d0 += l0 * s; d1 += l1 * s; d2 += l2 * s; d3 += l3 * s;
  }
  product[0] = a0; product[1] = a1; product[2] = a2; product[3] = a3;
  product[4] = b0; product[5] = b1; product[6] = b2; product[7] = b3;
  product[8] = c0; product[9] = c1; product[10] = c2; product[11] = c3;
  product[12] = d0; product[13] = d1; product[14] = d2; product[15] = d3;
}
