/* Loops over one column, as parts of kernels. The written ones take addresses, and the plain ones indices. */
import type { FunctionBuilder } from '../../engine/function-builder.js';
import { load, loadWidened, splat, type Int, type Value } from '../../engine/values.js';

/** The address of an entry of a Float64Array, and of an Int32Array. */
export const entry = (start: Int, index: Int): Int => start.plus(index.times(8));
export const integer = (start: Int, index: Int): Int => start.plus(index.times(4));

/** The bytes of a stored number. The arithmetic is in double precision with either. */
export type Precision = 4 | 8;

export const loadStored = <T extends 'f64' | 'f64x2'>(type: T, address: Int, precision: Precision): Value<T> =>
  precision === 8 ? load(type, address) : loadWidened(type, address);

/** Goes through `count` numbers two at a time, and then through the odd one. `body` gets offsets in bytes. */
export function inPairs(
  f: FunctionBuilder,
  count: Int,
  body: (type: 'f64x2' | 'f64', offset: Int) => void,
  precision: Precision = 8,
): void {
  const even = f.local(count.and(-2).times(precision));
  f.for(0, even, 2 * precision, (offset) => body('f64x2', offset));
  f.if(count.and(1), () => body('f64', even));
}

/** A multiple of the column that starts at `x`. */
export interface Multiple {
  readonly factor: Value<'f64'>;
  readonly x: Int;
}

/** y ← y − factor·x for one multiple after another, but in a single pass over y. `precision` is that of x. */
export function writeSubtraction(
  f: FunctionBuilder,
  y: Int,
  multiples: readonly Multiple[],
  count: Int,
  precision: Precision = 8,
): void {
  const target = f.local(y);
  const terms = multiples.map(({ factor, x }) => {
    const single = f.local(factor);
    return { source: f.local(x), f64: single, f64x2: f.local(splat('f64x2', single)) };
  });
  inPairs(
    f,
    count,
    (type, offset) => {
      const at = f.local(target.plus(offset.times(8 / precision)));
      let rest = load(type, at);
      for (const term of terms)
        rest = rest.minus(loadStored(type, term.source.plus(offset), precision).times(term[type]));
      f.store(at, rest);
    },
    precision,
  );
}

/** The plain twin of {@link writeSubtraction}, for one multiple. */
export function subtract(
  v: Float64Array,
  y: number,
  factor: number,
  x: number,
  count: number,
  stored: Float64Array | Float32Array = v,
): void {
  for (let i = 0; i < count; i++) v[y + i]! -= stored[x + i]! * factor;
}

export function swap(array: Int32Array | Float64Array, a: number, b: number): void {
  const kept = array[a]!;
  array[a] = array[b]!;
  array[b] = kept;
}
