import type { ElementAt } from '../hybrid/container.js';
import type { IndexProblem } from '../hybrid/index-check.js';
import type { Checked } from '../invalid.js';

/**
 * What every range and view can do: be walked from the front. `category` names the strongest kind that it has at run
 * time, which may be more than its type knows.
 *
 * @example
 * const total = (values: ForwardRange<number>) => [...values].reduce((sum, x) => sum + x, 0);
 */
export interface ForwardRange<Value> extends Iterable<Value> {
  readonly category: 'forward' | 'bidirectional' | 'randomAccess';
  /** Whether it has no element now. */
  readonly empty: boolean;
}

/**
 * A range that can also be walked from the back.
 *
 * @example
 * const backwards = (values: BidirectionalRange<number>) => [...values.reversed()];
 */
export interface BidirectionalRange<Value> extends ForwardRange<Value> {
  readonly category: 'bidirectional' | 'randomAccess';
  /** The elements from the last to the first, for one pass. */
  reversed(): IterableIterator<Value>;
}

/**
 * A range with a size and an element at each index. `Elements` is a tuple where each index has a type of its own, and
 * an array otherwise. `Size` stands apart from it, so that a static size of a million needs no tuple.
 *
 * @example
 * const last = (values: RandomAccessRange<readonly string[]>) => values.at(values.size - 1);
 */
export interface RandomAccessRange<
  Elements extends readonly unknown[],
  Size extends number = Elements['length'],
> extends BidirectionalRange<Elements[number]> {
  readonly category: 'randomAccess';
  /** The number of elements, a literal where it is static. */
  readonly size: Size;
  /** Throws outside `0 … size - 1`: unlike an array's `at`, it does not count from the back. */
  at<Index extends number>(index: Checked<Index, IndexProblem<Index, Size>>): ElementAt<Elements, Index>;
  /** Exists only as a type. */
  readonly '~elements'?: Elements;
}
