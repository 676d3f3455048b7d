import {
  callableCheck,
  concept,
  Hybrid,
  isCallable,
  models,
  negatePredicate,
  polyFn,
  range,
  refines,
} from 'barchan/toolkit';
import type { BinaryTypeFn, Concept, ListConcept, ModelOf, Models, Refines, Requirement } from 'barchan/toolkit';
import { expectType } from 'tsd';

declare function the<T>(): T;
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the kind under test
declare const anything: any;
declare const set: Set<1>, metres: number & { unit: 'm' }, numbers: number[];

const Sized = concept({ size: 'number' });
export const Indexed = refines(Sized, { at: 'function' });
expectType<Concept<{ readonly size: number }>>(Sized);
expectType<Refines<typeof Sized, { at: 'function' }>>(Indexed);
expectType<{ readonly size: number; readonly a: string }>(
  the<ModelOf<Refines<[typeof Sized, Concept<{ readonly a: string }>]>>>(),
);
// @ts-expect-error an unknown kind
concept({ size: 'float' });
// @ts-expect-error a union of kinds
concept({ size: the<'number' | 'string'>() });
// @ts-expect-error a table is no concept
refines({ size: 'number' }, {});

expectType<true>(models(Indexed, range(3)));
expectType<true>(models(Sized, { size: metres }));
expectType<false>(models(Sized, { size: 'xl' }));
expectType<false>(models(Sized, null));
expectType<false>(models(concept({ inner: Sized }), { inner: { size: 'xl' } }));
expectType<false>(models(refines(Sized, { size: 'string' }), set));
expectType<boolean>(models(Sized, { name: 'a' }));
expectType<boolean>(models(Sized, anything));
expectType<boolean>(models(Sized, { size: anything }));
expectType<boolean>(models(Sized, the<unknown>()));
expectType<boolean>(models(Sized, the<{ size?: number }>()));
expectType<boolean>(models(Sized, the<Record<string, number>>()));
expectType<boolean>(models(the<Requirement>(), set));
expectType<[boolean, never]>(the<[Models<typeof Sized, Set<1> | null>, Models<typeof Sized, never>]>());
expectType<number>(
  Hybrid.ifElse(
    models(Sized, set),
    () => set.size,
    () => 'none',
  ),
);
export const isSized = <T>(value: T) => models(Sized, value);
expectType<true>(isSized(set));
// @ts-expect-error one value too many
models(Sized, set, set);

const Two = concept([Sized, 'number']);
expectType<ListConcept<[{ readonly size: number }, number], []>>(Two);
expectType<true>(models(Two, set, 1));
expectType<false>(models(Two, set, 'a'));
expectType<false>(models(Two, set));
expectType<boolean>(models(Two, ...numbers));
expectType<boolean>(
  models(
    refines(Two, (a, b) => a.size === b),
    set,
    1,
  ),
);
expectType<boolean>(
  models(
    concept([Sized, Sized], (a, b) => a.size === b.size),
    set,
    set,
  ),
);
interface Always extends BinaryTypeFn {
  readonly result: true;
}
expectType<true>(
  models(
    refines(
      Two,
      polyFn<Always>(() => true),
    ),
    set,
    1,
  ),
);

expectType<true>(isCallable(Math.sqrt, ['number'], 4));
expectType<false>(isCallable(Math.sqrt, ['number'], 'four'));
expectType<false>(isCallable(3, []));
expectType<boolean>(isCallable(anything, ['number'], 4));
const canScale = callableCheck((factor, list) => factor * list.length, ['number', 'array']);
expectType<true>(canScale(2, [1]));
expectType<false>(canScale(2));
expectType<false>(negatePredicate(canScale)(2, [1]));
expectType<boolean>(negatePredicate(Sized.is)(set));
// @ts-expect-error sqrt takes no string
isCallable(Math.sqrt, ['string'], 'a');
// @ts-expect-error sqrt takes no string
callableCheck(Math.sqrt, ['string']);
// @ts-expect-error not a function
negatePredicate(true);
// A user's declaration file must be able to name these.
export const cannotScale = negatePredicate(canScale);
export const SameSize = concept([Sized, Sized], (a, b) => a.size === b.size);

// Where there is no verdict, `models` narrows, and keeps every member that may pass.
export function narrowing(value: unknown, some: Set<1> | { name: string } | null, text: string | number): void {
  if (models(Sized, value)) expectType<number>(value.size);
  if (!models(Sized, some)) expectType<{ name: string } | null>(some);
  else if ('name' in some) expectType<string>(some.name);
  if (models('string', text)) expectType<string>(text);
  else expectType<number>(text);
  if (!models(the<'string' | 'number'>(), text)) expectType<string | number>(text);
  if (!models(the<Requirement>(), text)) expectType<string | number>(text);
}
