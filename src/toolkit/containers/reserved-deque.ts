import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkInteger } from '../../base/options.js';
import { checkArity } from '../arity.js';
import type { CountGuard } from '../guard.js';
import { checkIndex, type IndexProblem } from '../hybrid/index-check.js';
import type { Checked } from '../invalid.js';

/**
 * A double-ended queue in a ring of fixed capacity; both ends and every index take constant time. The compiler refuses
 * an index past a literal capacity. The size is known only at run time, where a full or empty queue throws.
 *
 * @example
 * const queue = new ReservedDeque(4, ['b']); // ReservedDeque<string, 4>
 * queue.pushFront('a');
 */
export class ReservedDeque<Value, Capacity extends number = number> implements Iterable<Value> {
  /** The most values that it can hold. */
  readonly capacity: Capacity;
  readonly #slots: (Value | undefined)[];
  #first = 0;
  #size = 0;

  /** Starts with `values`, front first, or empty. They must fit. */
  constructor(capacity: Capacity & CountGuard<Capacity, 0, 'the capacity'>, values: Iterable<Value> = []) {
    checkArity('ReservedDeque', 2, arguments);
    checkInteger('the capacity', capacity, 0, 2 ** 32 - 1);
    if (typeof (values as Partial<Iterable<Value>> | null)?.[Symbol.iterator] !== 'function')
      throw new BarchanError('invalid-argument', `a deque's first values must be iterable, not ${describe(values)}`);
    this.capacity = capacity;
    this.#slots = new Array<Value | undefined>(this.capacity);
    for (const value of values) this.pushBack(value);
  }

  /** The number of values that it holds now. */
  get size(): number {
    return this.#size;
  }

  /** Whether `size` is 0. */
  get empty(): boolean {
    return this.#size === 0;
  }

  /** Whether `size` has reached `capacity`. */
  get full(): boolean {
    return this.#size === this.capacity;
  }

  /** The value `index` places from the front. */
  at<Index extends number>(index: Checked<Index, IndexProblem<Index, Capacity>>): Value {
    checkArity('at', 1, arguments);
    checkIndex(index, this.#size);
    return this.#slots[this.#slotOf(index)] as Value;
  }

  /** Replaces the value `index` places from the front. */
  set<Index extends number>(index: Checked<Index, IndexProblem<Index, Capacity>>, value: Value): void {
    checkArity('set', 2, arguments);
    checkIndex(index, this.#size);
    this.#slots[this.#slotOf(index)] = value;
  }

  /** The first value, which stays in the queue. */
  front(): Value {
    checkArity('front', 0, arguments);
    this.#checkNotEmpty();
    return this.#slots[this.#first] as Value;
  }

  /** The last value, which stays in the queue. */
  back(): Value {
    checkArity('back', 0, arguments);
    this.#checkNotEmpty();
    return this.#slots[this.#slotOf(this.#size - 1)] as Value;
  }

  /** Adds a value before the first. */
  pushFront(value: Value): void {
    checkArity('pushFront', 1, arguments);
    this.#checkNotFull();
    this.#first = this.#slotOf(this.capacity - 1);
    this.#slots[this.#first] = value;
    this.#size++;
  }

  /** Adds a value after the last. */
  pushBack(value: Value): void {
    checkArity('pushBack', 1, arguments);
    this.#checkNotFull();
    this.#slots[this.#slotOf(this.#size++)] = value;
  }

  /** Removes the first value and returns it. */
  popFront(): Value {
    checkArity('popFront', 0, arguments);
    const value = this.front();
    this.#slots[this.#first] = undefined;
    this.#first = this.#slotOf(1);
    this.#size--;
    return value;
  }

  /** Removes the last value and returns it. */
  popBack(): Value {
    checkArity('popBack', 0, arguments);
    const value = this.back();
    this.#slots[this.#slotOf(--this.#size)] = undefined;
    return value;
  }

  /** Removes all values. */
  clear(): void {
    while (!this.empty) this.popBack();
  }

  /** The values from front to back. */
  *[Symbol.iterator](): Iterator<Value> {
    for (let index = 0; index < this.#size; index++) yield this.#slots[this.#slotOf(index)] as Value;
  }

  #slotOf(index: number): number {
    return (this.#first + index) % this.capacity;
  }

  #checkNotEmpty(): void {
    if (this.empty) throw new BarchanError('index-out-of-range', 'the deque is empty; test `empty` first');
  }

  #checkNotFull(): void {
    if (this.full)
      throw new BarchanError('limit-exceeded', `the deque is full at ${this.capacity}; pop a value, or reserve more`);
  }
}
