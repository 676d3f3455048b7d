/*
 * The solves with L and U. `fronts` lists three integers for each front: where it starts, counted in numbers from
 * `origin`, its size and its pivots. There lie the labels of its rows and columns, its pivot columns, and then the rest
 * of its pivot rows, by columns. `local` has room for the largest front's part of a vector.
 */
import type { FunctionBuilder } from '../../engine/function-builder.js';
import { defineKernel, type Kernel } from '../../engine/kernel.js';
import { load, type Int, type Value } from '../../engine/values.js';
import { entry, integer, loadStored, subtract, writeSubtraction, type Multiple, type Precision } from './columns.js';

/** The bytes of a front in the list. */
export const RECORD = 12;
/** So many columns share a pass over `local`. */
const BUNDLE = 4;

/** b ← L⁻¹·b */
const forwardOf = (precision: Precision): Kernel<'origin' | 'fronts' | 'b' | 'local', 'count'> =>
  defineKernel({
    addresses: ['origin', 'fronts', 'b', 'local'],
    counts: ['count'],
    write(f, _chunk, { origin, fronts, b, local, count }) {
      f.for(fronts, fronts.plus(count.times(RECORD)), RECORD, (record) => {
        const { rows, values, size, pivots } = readRecord(f, origin, record);
        f.for(0, size, 1, (i) => f.store(entry(local, i), load('f64', labelled(b, rows, i))));
        inBundles(f, pivots, (first, width) => {
          const below = f.local(first.plus(width));
          const solved: Multiple[] = [];
          for (let q = 0; q < width; q++) {
            const k = f.local(first.plus(q));
            const factor = f.local(remainder(local, k, solved, precision));
            f.store(entry(local, k), factor);
            solved.push({ factor, x: f.local(values.plus(k.times(size).times(precision))) });
          }
          const multiples = solved.map(({ factor, x }) => ({ factor, x: x.plus(below.times(precision)) }));
          writeSubtraction(f, entry(local, below), multiples, size.minus(below), precision);
        });
        f.for(0, size, 1, (i) => f.store(labelled(b, rows, i), load('f64', entry(local, i))));
      });
    },
    plain({ f64, f32, i32 }, _chunk, { origin, fronts, b, local, count }) {
      const stored = precision === 8 ? f64 : f32;
      const [whole, part] = [b / 8, local / 8];
      for (let front = 0, record = fronts / 4; front < count; front++, record += RECORD / 4) {
        const start = origin / 8 + i32[record]!;
        const size = i32[record + 1]!;
        const pivots = i32[record + 2]!;
        const rows = 2 * start;
        for (let i = 0; i < size; i++) f64[part + i] = f64[whole + i32[rows + i]!]!;
        for (let k = 0, column = (8 / precision) * (start + size); k < pivots; k++, column += size)
          subtract(f64, part + k + 1, f64[part + k]!, column + k + 1, size - k - 1, stored);
        for (let i = 0; i < size; i++) f64[whole + i32[rows + i]!] = f64[part + i]!;
      }
    },
  });

/** x ← U⁻¹·b */
const backwardOf = (precision: Precision): Kernel<'origin' | 'fronts' | 'b' | 'x' | 'local', 'count'> =>
  defineKernel({
    addresses: ['origin', 'fronts', 'b', 'x', 'local'],
    counts: ['count'],
    write(f, _chunk, { origin, fronts, b, x, local, count }) {
      f.for(0, count, 1, (done) => {
        const record = f.local(fronts.plus(count.minus(done).minus(1).times(RECORD)));
        const { rows, values, size, pivots } = readRecord(f, origin, record);
        const columns = f.local(integer(rows, size));
        f.for(0, pivots, 1, (i) => f.store(entry(local, i), load('f64', labelled(b, rows, i))));
        inBundles(f, size.minus(pivots), (first, width) => {
          const multiples = Array.from({ length: width }, (_, q) => ({
            factor: load('f64', labelled(x, columns, pivots.plus(first).plus(q))),
            x: values.plus(size.plus(first).plus(q).times(pivots).times(precision)),
          }));
          writeSubtraction(f, local, multiples, pivots, precision);
        });
        inBundles(f, pivots, (first, width) => {
          const solved: Multiple[] = [];
          for (let q = 1; q <= width; q++) {
            const k = f.local(pivots.minus(first).minus(q));
            const column = f.local(values.plus(k.times(size).times(precision)));
            const factor = f.local(
              remainder(local, k, solved, precision).over(
                loadStored('f64', column.plus(k.times(precision)), precision),
              ),
            );
            f.store(labelled(x, columns, k), factor);
            solved.push({ factor, x: column });
          }
          writeSubtraction(f, local, solved, pivots.minus(first).minus(width), precision);
        });
      });
    },
    plain({ f64, f32, i32 }, _chunk, { origin, fronts, b, x, local, count }) {
      const stored = precision === 8 ? f64 : f32;
      const [given, solution, part] = [b / 8, x / 8, local / 8];
      for (let front = count - 1; front >= 0; front--) {
        const record = (fronts + front * RECORD) / 4;
        const start = origin / 8 + i32[record]!;
        const size = i32[record + 1]!;
        const pivots = i32[record + 2]!;
        const rows = 2 * start;
        const columns = 2 * start + size;
        const values = (8 / precision) * (start + size);
        for (let i = 0; i < pivots; i++) f64[part + i] = f64[given + i32[rows + i]!]!;
        for (let j = pivots, column = values + size * pivots; j < size; j++, column += pivots)
          subtract(f64, part, f64[solution + i32[columns + j]!]!, column, pivots, stored);
        for (let k = pivots - 1; k >= 0; k--) {
          const value = f64[part + k]! / stored[values + k * size + k]!;
          f64[solution + i32[columns + k]!] = value;
          subtract(f64, part, value, values + k * size, k, stored);
        }
      }
    },
  });

export const FORWARD = { 4: forwardOf(4), 8: forwardOf(8) };
export const BACKWARD = { 4: backwardOf(4), 8: backwardOf(8) };

/** Goes through `count` columns in whole bundles, and through the rest one by one. */
function inBundles(f: FunctionBuilder, count: Int, body: (first: Int, width: number) => void): void {
  const whole = f.local(count.and(-BUNDLE));
  f.for(0, whole, BUNDLE, (first) => body(first, BUNDLE));
  f.for(whole, count, 1, (first) => body(first, 1));
}

/** Entry i of y − Σ factor·x */
const remainder = (y: Int, i: Int, multiples: readonly Multiple[], precision: Precision): Value<'f64'> =>
  multiples.reduce(
    (rest, { factor, x }) => rest.minus(loadStored('f64', x.plus(i.times(precision)), precision).times(factor)),
    load('f64', entry(y, i)),
  );

function readRecord(f: FunctionBuilder, origin: Int, record: Int): Record<'rows' | 'values' | 'size' | 'pivots', Int> {
  const rows = f.local(entry(origin, load('i32', record)));
  const [size, pivots] = [f.local(load('i32', record, 4)), f.local(load('i32', record, 8))];
  return { rows, values: f.local(entry(rows, size)), size, pivots };
}

const labelled = (vector: Int, labels: Int, i: Int): Int => entry(vector, load('i32', integer(labels, i)));
