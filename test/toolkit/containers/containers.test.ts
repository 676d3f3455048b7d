import { Hybrid, PolymorphicSmallObject, PolymorphicType, ReservedDeque } from 'barchan/toolkit';
import fc from 'fast-check';
import { expect, it } from 'vitest';

it('a deque acts as an array of bounded length', () => {
  const steps = fc.array(fc.constantFrom('pushBack', 'pushFront', 'popBack', 'popFront'), { size: 'medium' });
  const property = fc.property(fc.nat(5), steps, (capacity, moves) => {
    const deque = new ReservedDeque<number>(capacity);
    const array: number[] = [];
    moves.forEach((move, value) => {
      if (move === 'pushBack' || move === 'pushFront') {
        if (array.length === capacity) expect(() => deque[move](value)).toThrow('full');
        else {
          deque[move](value);
          array[move === 'pushBack' ? 'push' : 'unshift'](value);
        }
      } else if (array.length === 0) expect(() => deque[move]()).toThrow('empty');
      else expect(deque[move]()).toBe(move === 'popBack' ? array.pop() : array.shift());
      expect([[...deque], array.map((_, i) => deque.at(i)), deque.size]).toEqual([array, array, array.length]);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

it('a deque checks indices against its size', () => {
  const deque = new ReservedDeque(4, ['a', 'b']);
  deque.set(1, 'c');
  expect([deque.front(), deque.back(), Hybrid.size(deque)]).toEqual(['a', 'c', 2]);
  expect(() => deque.at(2)).toThrow('index 2 is out of range for size 2');
  deque.clear();
  expect(deque.empty).toBe(true);
});

class Counter extends PolymorphicType<Counter> {
  count = 0;
  clone(): Counter {
    return Object.assign(new Counter(), this);
  }
}

it('a holder copies on the way in and when cloned, but not when moved', () => {
  const counter = new Counter();
  const first = new PolymorphicSmallObject(counter);
  const held = first.get();
  held.count = 1;
  const second = first.clone();
  second.get().count++;
  expect([counter.count, held.count, second.get().count]).toEqual([0, 1, 2]);
  expect(first.move().get()).toBe(held);
  expect(first.clone().empty).toBe(true);
  expect(() => first.get()).toThrow('empty');
});

it('a holder refuses a subclass that would be sliced', () => {
  class Forgetful extends Counter {}
  expect(() => new PolymorphicSmallObject<Counter>(new Forgetful())).toThrow('same class');
});
