/*
 * The loops over a packed matrix. Its rows come in groups of `size`, and each group is a list of tiles. For a size of 2
 * or 3, a tile is a dense square block, by columns, with one index: the place of its first column. For a size of 1, it
 * is four entries of the row, each with its index.
 */
import { memo } from '../../base/memo.js';
import type { FunctionBuilder } from '../engine/function-builder.js';
import { defineKernel, type Kernel, type Views } from '../engine/kernel.js';
import { load, loadSplat, select, valueOf, type Int, type Value } from '../engine/values.js';

export type BlockSize = 1 | 2 | 3;

/** What is written to `out`, where D is the diagonal of blocks: A·x, b − A·x, ω·D⁻¹b, or x + ω·D⁻¹(b − A·x). */
export type RowOperation = 'product' | 'residual' | 'scale' | 'relax';

export const TILES = {
  1: { indices: 4, values: 4 },
  2: { indices: 1, values: 4 },
  3: { indices: 1, values: 9 },
} as const;

const ADDRESSES = ['firstTile', 'indices', 'values', 'inverse', 'omega', 'x', 'b', 'out'] as const;
const COUNTS = ['groups', 'groupsPerChunk'] as const;

type RowKernel = Kernel<(typeof ADDRESSES)[number], (typeof COUNTS)[number]>;
type Arguments<T> = Readonly<Record<(typeof ADDRESSES)[number] | (typeof COUNTS)[number], T>>;

const kernels = new Map<string, RowKernel>();

export const rowKernel = (size: BlockSize, operation: RowOperation): RowKernel =>
  memo(kernels, `${operation} ${size}`, () =>
    defineKernel({
      addresses: ADDRESSES,
      counts: COUNTS,
      write: (f, chunk, args) => write(size, operation, f, chunk, args),
      plain: (views, chunk, args) => plain(size, operation, views, chunk, args),
    }),
  );

const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k);
const total = <T extends 'f64' | 'f64x2'>(terms: Value<T>[]): Value<T> => terms.reduce((sum, term) => sum.plus(term));

function write(size: BlockSize, operation: RowOperation, f: FunctionBuilder, chunk: Int, args: Arguments<Int>): void {
  const from = f.local(chunk.times(args.groupsPerChunk));
  const to = from.plus(args.groupsPerChunk);
  f.for(from, select(to.lessThan(args.groups), to, args.groups), 1, (group) => {
    const entry = (vector: Int, row: number): Value<'f64'> => load('f64', vector.plus(group.times(8 * size)), 8 * row);
    let results = operation === 'scale' ? upTo(size).map((row) => entry(args.b, row)) : writeSums(size, f, group, args);
    if (operation === 'residual' || operation === 'relax')
      results = results.map((sum, row) => f.local(entry(args.b, row).minus(sum)));
    if (operation === 'scale' || operation === 'relax') {
      const [block, defects] = [f.local(args.inverse.plus(group.times(8 * size * size))), results];
      results = upTo(size).map((row) =>
        total(defects.map((defect, column) => load('f64', block, 8 * (size * column + row)).times(defect))).times(
          load('f64', args.omega),
        ),
      );
    }
    if (operation === 'relax') results = results.map((step, row) => entry(args.x, row).plus(step));
    results.forEach((result, row) => f.store(args.out.plus(group.times(8 * size)), result, 8 * row));
  });
}

/** The rows of A·x in one group. The first two rows of a block share a vector. */
function writeSums(size: BlockSize, f: FunctionBuilder, group: Int, args: Arguments<Int>): Value<'f64'>[] {
  const tile = TILES[size];
  const [first, end] = [0, 4].map((offset) => load('i32', args.firstTile.plus(group.times(4)), offset)) as [Int, Int];
  const values = f.local(args.values.plus(first.times(8 * tile.values)));
  const [pair, single] = [f.local(valueOf('f64x2', 0)), f.local(valueOf('f64', 0))];
  const indicesOf = (k: Int): Int => args.indices.plus(k.times(4 * tile.indices));
  f.for(indicesOf(first), indicesOf(end), 4 * tile.indices, (indices) => {
    const inX = (k: number): Int => args.x.plus(load('i32', indices, 4 * k).times(8));
    if (size === 1) single.add(total(upTo(4).map((k) => load('f64', values, 8 * k).times(load('f64', inX(k))))));
    else {
      const start = f.local(inX(0));
      const x = upTo(size).map((column) => f.local(loadSplat('f64x2', start, 8 * column)));
      pair.add(total(x.map((factor, column) => load('f64x2', values, 8 * size * column).times(factor))));
      if (size === 3)
        single.add(total(x.map((factor, column) => load('f64', values, 24 * column + 16).times(factor.lane(0)))));
    }
    values.add(8 * tile.values);
  });
  return size === 1 ? [single] : [pair.lane(0), pair.lane(1), single].slice(0, size);
}

const sums = new Float64Array(3);

function plain(size: BlockSize, operation: RowOperation, views: Views, chunk: number, args: Arguments<number>): void {
  const { f64, i32 } = views;
  const [firstTile, indices] = [i32.subarray(args.firstTile / 4), i32.subarray(args.indices / 4)];
  const at = (name: keyof typeof args): Float64Array => f64.subarray(args[name] / 8);
  const [values, inverse, x, b, out] = [at('values'), at('inverse'), at('x'), at('b'), at('out')];
  const omega = f64[args.omega / 8]!;
  const addTiles = PLAIN_SUMS[size];
  const end = Math.min(args.groups, (chunk + 1) * args.groupsPerChunk);
  for (let group = chunk * args.groupsPerChunk; group < end; group++) {
    const place = size * group;
    addTiles(values, indices, firstTile[group]!, firstTile[operation === 'scale' ? group : group + 1]!, x);
    if (operation !== 'product') for (let row = 0; row < size; row++) sums[row] = b[place + row]! - sums[row]!;
    for (let row = 0; row < size; row++) {
      let result = sums[row]!;
      if (operation === 'scale' || operation === 'relax') {
        result = inverse[size * place + row]! * sums[0]!;
        for (let column = 1; column < size; column++) result += inverse[size * (place + column) + row]! * sums[column]!;
        result *= omega;
      }
      out[place + row] = operation === 'relax' ? x[place + row]! + result : result;
    }
  }
}

type PlainSums = (a: Float64Array, indices: Int32Array, from: number, to: number, x: Float64Array) => void;

const PLAIN_SUMS: Record<BlockSize, PlainSums> = {
  1(a, indices, from, to, x) {
    let sum = 0;
    for (let k = 4 * from; k < 4 * to; k += 4)
      sum +=
        a[k]! * x[indices[k]!]! +
        a[k + 1]! * x[indices[k + 1]!]! +
        a[k + 2]! * x[indices[k + 2]!]! +
        a[k + 3]! * x[indices[k + 3]!]!;
    sums[0] = sum;
  },
  2(a, indices, from, to, x) {
    let sum0 = 0;
    let sum1 = 0;
    for (let tile = from, k = 4 * from; tile < to; tile++, k += 4) {
      const x0 = x[indices[tile]!]!;
      const x1 = x[indices[tile]! + 1]!;
      sum0 += a[k]! * x0 + a[k + 2]! * x1;
      sum1 += a[k + 1]! * x0 + a[k + 3]! * x1;
    }
    sums[0] = sum0;
    sums[1] = sum1;
  },
  3(a, indices, from, to, x) {
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    for (let tile = from, k = 9 * from; tile < to; tile++, k += 9) {
      const x0 = x[indices[tile]!]!;
      const x1 = x[indices[tile]! + 1]!;
      const x2 = x[indices[tile]! + 2]!;
      sum0 += a[k]! * x0 + a[k + 3]! * x1 + a[k + 6]! * x2;
      sum1 += a[k + 1]! * x0 + a[k + 4]! * x1 + a[k + 7]! * x2;
      sum2 += a[k + 2]! * x0 + a[k + 5]! * x1 + a[k + 8]! * x2;
    }
    sums[0] = sum0;
    sums[1] = sum1;
    sums[2] = sum2;
  },
};
