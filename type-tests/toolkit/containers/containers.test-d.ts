import { PolymorphicSmallObject, PolymorphicType, ReservedDeque } from 'barchan/toolkit';
import { expectType } from 'tsd';

declare const n: number, bit: 0 | 1, metres: number & { unit: 'm' };
const queue = new ReservedDeque(2, ['a']);
expectType<ReservedDeque<string, 2>>(queue);
expectType<2>(queue.capacity);
expectType<string[]>([queue.at(n), queue.at(bit), queue.at(metres), queue.popBack(), ...queue]);
expectType<number>(new ReservedDeque<string>(n).capacity);
// @ts-expect-error past the capacity
queue.at(2);
// @ts-expect-error a negative index
queue.set(-1, 'a');
// @ts-expect-error the wrong value type
queue.pushBack(1);
// @ts-expect-error a fractional capacity
new ReservedDeque(1.5);

abstract class Shape extends PolymorphicType<Shape> {
  abstract area(): number;
}
declare const shape: Shape;
expectType<PolymorphicSmallObject<Shape>>(new PolymorphicSmallObject(shape).clone());
expectType<Shape>(new PolymorphicSmallObject<Shape>().get());
// @ts-expect-error no clone method
new PolymorphicSmallObject({ area: () => 1 });
export const reserve = <N extends number>(capacity: N) => new ReservedDeque<string, N>(capacity);
