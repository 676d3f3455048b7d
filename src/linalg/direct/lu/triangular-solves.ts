/*
 * The solves with L and U. `fronts` lists three integers for each front: where it starts, counted in numbers from
 * `origin`, its size and its pivots. There lie the labels of its rows and columns, its pivot columns, and then the rest
 * of its pivot rows, by columns. `local` has room for the largest front's part of a vector.
 */
import type { FunctionBuilder } from '../../engine/function-builder.js';
import { defineKernel } from '../../engine/kernel.js';
import { load, type Int } from '../../engine/values.js';
import { entry, integer, subtract, writeSubtraction } from './columns.js';

/** The bytes of a front in the list. */
export const RECORD = 12;

/** b ← L⁻¹·b */
export const forward = defineKernel({
  addresses: ['origin', 'fronts', 'b', 'local'],
  counts: ['count'],
  write(f, _chunk, { origin, fronts, b, local, count }) {
    f.for(fronts, fronts.plus(count.times(RECORD)), RECORD, (record) => {
      const { rows, values, size, pivots } = readRecord(f, origin, record);
      f.for(0, size, 1, (i) => f.store(entry(local, i), load('f64', labelled(b, rows, i))));
      f.for(0, pivots, 1, (k) => {
        const below = entry(values, k.times(size).plus(k).plus(1));
        writeSubtraction(f, entry(local, k.plus(1)), load('f64', entry(local, k)), below, size.minus(k).minus(1));
      });
      f.for(0, size, 1, (i) => f.store(labelled(b, rows, i), load('f64', entry(local, i))));
    });
  },
  plain({ f64, i32 }, _chunk, { origin, fronts, b, local, count }) {
    const [whole, part] = [b / 8, local / 8];
    for (let front = 0, record = fronts / 4; front < count; front++, record += RECORD / 4) {
      const start = origin / 8 + i32[record]!;
      const size = i32[record + 1]!;
      const pivots = i32[record + 2]!;
      const rows = 2 * start;
      for (let i = 0; i < size; i++) f64[part + i] = f64[whole + i32[rows + i]!]!;
      for (let k = 0, column = start + size; k < pivots; k++, column += size)
        subtract(f64, part + k + 1, f64[part + k]!, column + k + 1, size - k - 1);
      for (let i = 0; i < size; i++) f64[whole + i32[rows + i]!] = f64[part + i]!;
    }
  },
});

/** x ← U⁻¹·b */
export const backward = defineKernel({
  addresses: ['origin', 'fronts', 'b', 'x', 'local'],
  counts: ['count'],
  write(f, _chunk, { origin, fronts, b, x, local, count }) {
    f.for(0, count, 1, (done) => {
      const record = f.local(fronts.plus(count.minus(done).minus(1).times(RECORD)));
      const { rows, values, size, pivots } = readRecord(f, origin, record);
      const columns = f.local(integer(rows, size));
      f.for(0, pivots, 1, (i) => f.store(entry(local, i), load('f64', labelled(b, rows, i))));
      f.for(pivots, size, 1, (j) => {
        const column = entry(values, size.plus(j).minus(pivots).times(pivots));
        writeSubtraction(f, local, load('f64', labelled(x, columns, j)), column, pivots);
      });
      f.for(0, pivots, 1, (solved) => {
        const k = f.local(pivots.minus(solved).minus(1));
        const column = f.local(entry(values, k.times(size)));
        const value = f.local(load('f64', entry(local, k)).over(load('f64', entry(column, k))));
        f.store(labelled(x, columns, k), value);
        writeSubtraction(f, local, value, column, k);
      });
    });
  },
  plain({ f64, i32 }, _chunk, { origin, fronts, b, x, local, count }) {
    const [given, solution, part] = [b / 8, x / 8, local / 8];
    for (let front = count - 1; front >= 0; front--) {
      const record = (fronts + front * RECORD) / 4;
      const start = origin / 8 + i32[record]!;
      const size = i32[record + 1]!;
      const pivots = i32[record + 2]!;
      const rows = 2 * start;
      const columns = 2 * start + size;
      const values = start + size;
      for (let i = 0; i < pivots; i++) f64[part + i] = f64[given + i32[rows + i]!]!;
      for (let j = pivots, column = values + size * pivots; j < size; j++, column += pivots)
        subtract(f64, part, f64[solution + i32[columns + j]!]!, column, pivots);
      for (let k = pivots - 1; k >= 0; k--) {
        const value = f64[part + k]! / f64[values + k * size + k]!;
        f64[solution + i32[columns + k]!] = value;
        subtract(f64, part, value, values + k * size, k);
      }
    }
  },
});

function readRecord(f: FunctionBuilder, origin: Int, record: Int): Record<'rows' | 'values' | 'size' | 'pivots', Int> {
  const rows = f.local(entry(origin, load('i32', record)));
  const [size, pivots] = [f.local(load('i32', record, 4)), f.local(load('i32', record, 8))];
  return { rows, values: f.local(entry(rows, size)), size, pivots };
}

const labelled = (vector: Int, labels: Int, i: Int): Int => entry(vector, load('i32', integer(labels, i)));
