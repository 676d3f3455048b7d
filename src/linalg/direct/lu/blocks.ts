/* Kernels that move blocks between fronts, factors and the stack. Columns of a front lie `step` bytes apart. */
import { defineKernel } from '../../engine/kernel.js';
import { load, select } from '../../engine/values.js';
import { entry, inPairs, integer } from './columns.js';

/** The columns in a chunk of {@link adding}. */
export const COLUMNS_PER_CHUNK = 64;

export const clearing = defineKernel({
  addresses: ['start'],
  counts: ['length'],
  write(f, _chunk, { start, length }) {
    f.clear(start, length.times(8));
  },
  plain({ f64 }, _chunk, { start, length }) {
    f64.fill(0, start / 8, start / 8 + length);
  },
});

/** Copies a block of a front, without the gaps between its columns. The copy may overlap it from below. */
export const compacting = defineKernel({
  addresses: ['from', 'to'],
  counts: ['rows', 'columns', 'step'],
  write(f, _chunk, { from, to, rows, columns, step }) {
    const target = f.local(to);
    f.for(from, from.plus(columns.times(step)), step, (source) => {
      inPairs(f, rows, (type, offset) => f.store(target.plus(offset), load(type, source.plus(offset))));
      target.add(rows.times(8));
    });
  },
  plain({ f64 }, _chunk, { from, to, rows, columns, step }) {
    for (let j = 0, next = to / 8; j < columns; j++)
      for (let at = (from + j * step) / 8, end = at + rows; at < end; at++) f64[next++] = f64[at]!;
  },
});

/** Adds a square block to a front. `rows` and `columns` list the places that its own have there. */
export const adding = defineKernel({
  addresses: ['block', 'front', 'rows', 'columns'],
  counts: ['size', 'step'],
  write(f, chunk, { block, front, rows, columns, size, step }) {
    const first = f.local(chunk.times(COLUMNS_PER_CHUNK));
    const end = first.plus(COLUMNS_PER_CHUNK);
    const source = f.local(entry(block, first.times(size)));
    f.for(first, select(end.lessThan(size), end, size), 1, (j) => {
      const column = f.local(front.plus(load('i32', integer(columns, j)).times(step)));
      f.for(rows, integer(rows, size), 4, (place) => {
        const at = f.local(entry(column, load('i32', place)));
        f.store(at, load('f64', at).plus(load('f64', source)));
        source.add(8);
      });
    });
  },
  plain({ f64, i32 }, chunk, { block, front, rows, columns, size, step }) {
    const first = chunk * COLUMNS_PER_CHUNK;
    const places = rows / 4;
    for (let j = first, next = block / 8 + first * size; j < Math.min(first + COLUMNS_PER_CHUNK, size); j++) {
      const column = (front + i32[columns / 4 + j]! * step) / 8;
      for (let i = 0; i < size; i++) f64[column + i32[places + i]!]! += f64[next++]!;
    }
  },
});
