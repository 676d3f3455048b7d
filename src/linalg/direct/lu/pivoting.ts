/* The narrow steps of a dense LU, on a square matrix that is stored by columns. Products do the rest. */
import type { FunctionBuilder } from '../../engine/function-builder.js';
import { defineKernel } from '../../engine/kernel.js';
import { load, valueOf, type Int, type Value } from '../../engine/values.js';
import { entry, integer, subtract, swap, writeSubtraction } from './columns.js';

/** The most pivots that these kernels take at once. */
export const NARROW = 8;
/** A pivot is at least this share of the largest entry in its column, which bounds the growth of the factors. */
const PIVOT_THRESHOLD = 0.01;

/**
 * Eliminates the columns from `first` on from those before `end`, with pivots from the rows before `complete`. It
 * exchanges whole rows, and their labels in `rows`. It writes to `stopped` the first column with no safe pivot, or `end`.
 */
export const pivoting = defineKernel({
  addresses: ['values', 'rows', 'stopped'],
  counts: ['size', 'complete', 'first', 'end'],
  write(f, _chunk, { values, rows, stopped, size, complete, first, end }) {
    const [k, limit] = [f.local(first), f.local(end)];
    f.while(k.lessThan(limit), () => {
      const column = f.local(entry(values, k.times(size)));
      const { largest, row } = writeSearch(f, column, k, complete);
      const rival = writeSearch(f, column, complete, size).largest;
      const eliminate = (): void => {
        f.if(row.minus(k), () => {
          writeSwap(f, 'i32', integer(rows, k), integer(rows, row));
          f.for(values, entry(values, size.times(size)), size.times(8), (at) =>
            writeSwap(f, 'f64', entry(at, k), entry(at, row)),
          );
        });
        const [below, count] = [f.local(entry(column, k.plus(1))), f.local(size.minus(k).minus(1))];
        const inverse = f.local(valueOf('f64', 1).over(load('f64', entry(column, k))));
        f.for(below, entry(below, count), 8, (at) => f.store(at, load('f64', at).times(inverse)));
        f.for(k.plus(1), end, 1, (j) => {
          const inRow = f.local(entry(values, j.times(size).plus(k)));
          writeSubtraction(f, inRow.plus(8), [{ factor: load('f64', inRow), x: below }], count);
        });
        k.add(1);
      };
      f.if(rival.times(PIVOT_THRESHOLD).lessThan(largest), eliminate, () => limit.set(k));
    });
    f.store(stopped, k);
  },
  plain({ f64, i32 }, _chunk, { values, rows, stopped, size, complete, first, end }) {
    let k = first;
    for (const corner = values / 8; k < end; k++) {
      const column = corner + k * size;
      const row = search(f64, column, k, complete);
      const rival = complete < size ? Math.abs(f64[column + search(f64, column, complete, size)]!) : 0;
      if (!(rival * PIVOT_THRESHOLD < Math.abs(f64[column + row]!))) break;
      if (row !== k) {
        swap(i32, rows / 4 + k, rows / 4 + row);
        for (let j = 0; j < size; j++) swap(f64, corner + j * size + k, corner + j * size + row);
      }
      const inverse = 1 / f64[column + k]!;
      for (let i = k + 1; i < size; i++) f64[column + i]! *= inverse;
      for (let j = k + 1, inRow = column + size + k; j < end; j++, inRow += size)
        subtract(f64, inRow + 1, f64[inRow]!, column + k + 1, size - k - 1);
    }
    i32[stopped / 4] = k;
  },
});

/** B ← L⁻¹·B, where L has ones on its diagonal and at most {@link NARROW} rows. Columns lie `step` bytes apart. */
export const substituting = defineKernel({
  addresses: ['l', 'b'],
  counts: ['rows', 'columns', 'step'],
  write(f, _chunk, { l, b, rows, columns, step }) {
    const columnsOfL = Array.from({ length: NARROW - 1 }, (_, k) => f.local(l.plus(step.times(k))));
    f.for(b, b.plus(columns.times(step)), step, (at) => {
      const known = [f.local(load('f64', at))];
      const writeRow = (i: number): void =>
        f.if(valueOf('i32', i).lessThan(rows), () => {
          const x = f.local(load('f64', at, 8 * i));
          known.forEach((earlier, k) => x.set(x.minus(load('f64', columnsOfL[k]!, 8 * i).times(earlier))));
          f.store(at, x, 8 * i);
          if (known.push(x) < NARROW) writeRow(i + 1);
        });
      writeRow(1);
    });
  },
  plain({ f64 }, _chunk, { l, b, rows, columns, step }) {
    const corner = l / 8;
    const stride = step / 8;
    for (let j = 0, at = b / 8; j < columns; j++, at += stride)
      for (let k = 0; k < rows - 1; k++)
        subtract(f64, at + k + 1, f64[at + k]!, corner + k * stride + k + 1, rows - k - 1);
  },
});

function writeSearch(f: FunctionBuilder, column: Int, from: Int, to: Int): { largest: Value<'f64'>; row: Int } {
  const [largest, row] = [f.local(valueOf('f64', 0)), f.local(from)];
  f.for(from, to, 1, (i) => {
    const magnitude = f.local(load('f64', entry(column, i)).abs());
    f.if(largest.lessThan(magnitude), () => {
      largest.set(magnitude);
      row.set(i);
    });
  });
  return { largest, row };
}

/** The first row with the largest entry. */
function search(v: Float64Array, column: number, from: number, to: number): number {
  let row = from;
  for (let i = from, largest = 0; i < to; i++) {
    const magnitude = Math.abs(v[column + i]!);
    if (!(largest < magnitude)) continue;
    largest = magnitude;
    row = i;
  }
  return row;
}

function writeSwap(f: FunctionBuilder, type: 'i32' | 'f64', a: Int, b: Int): void {
  const kept = f.local(load(type, a));
  f.store(a, load(type, b));
  f.store(b, kept);
}
