import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkFunction } from '../../base/options.js';
import { checkArity } from '../arity.js';
import type { Checked } from '../invalid.js';
import type { IntegralRange } from '../ranges/range.js';
import { readerOf, type Source, type RangeValue } from '../ranges/source.js';
import type { LessThan } from './arithmetic.js';
import type { ElementsOf } from './container.js';
import type { EqualTo, IsStatic, Scalar } from './static.js';

/**
 * Calls `branches(value)` if `value` is among `cases`, and otherwise `elseBranch()`. Without an else branch the types
 * must show that every value is handled; only a dynamic range is taken on trust, and throws if it lacks the value.
 * A range is searched in constant time.
 *
 * @example
 * Hybrid.switchCases([2, 3], n, (d) => d, () => null); // 2 | 3 | null
 */
export function switchCases<const Cases extends Source, Value extends Scalar, Result, Else>(
  cases: Cases,
  value: Value,
  branches: (match: NoInfer<SwitchMatch<Cases, Value>>) => Result,
  elseBranch: () => Else,
): SwitchResult<Cases, Value, Result, Else>;
export function switchCases<const Cases extends Source, Value extends Scalar, Result>(
  cases: Cases,
  value: Checked<Value, CaseProblem<Cases, Value>>,
  branches: (match: NoInfer<Value>) => Result,
): Result;
export function switchCases(cases: unknown, value: unknown, branches: unknown, elseBranch?: unknown): unknown {
  checkArity(switchCases, 4, arguments);
  checkFunction('the third argument of switchCases', branches);
  if (elseBranch !== undefined) checkFunction('the else branch', elseBranch);
  if (includes(cases, value)) return branches(value);
  if (elseBranch) return elseBranch();
  throw new BarchanError('invalid-argument', `case ${describe(value)} is not handled; add it, or an else branch`);
}

/** The type of `Hybrid.switchCases` with an else branch: the results of the branches that can run. */
export type SwitchResult<Cases, Value, Result, Else> = [Cases, Value] extends [unknown, unknown]
  ? | ([SwitchMatch<Cases, Value>] extends [never] ? never : Result)
    | ([Unhandled<Cases, Value>] extends [never] ? never : Else)
  : never;

/** The values that may reach the branches of `Hybrid.switchCases`. */
export type SwitchMatch<Cases, Value> = 0 extends 1 & Value
  ? RangeValue<Cases>
  : Value extends unknown
    ? IsStatic<Value> extends true
      ? true extends Holds<Cases, Value>
        ? Value
        : never
      : Narrowed<RangeValue<Cases>, Value>
    : never;

type Narrowed<Case, Value> = [Case] extends [Value] ? Case : Case & Value;

type CaseProblem<Cases, Value extends Scalar> = Cases extends IntegralRange
  ? number extends Cases['size']
    ? Sentence<Exclude<Value, number>>
    : Sentence<Unhandled<Cases, Value>>
  : Sentence<Unhandled<Cases, Value>>;

type Sentence<Value> = Value extends Scalar
  ? IsStatic<Value> extends true
    ? `case ${Value} is not handled`
    : 'a value known only at run time needs an else branch'
  : never;

type Unhandled<Cases, Value> = Value extends unknown ? (false extends Holds<Cases, Value> ? Value : never) : never;

/** Whether `Value`, which is no union, is among the cases; `boolean` if only the run time can tell. */
type Holds<Cases, Value> = Cases extends IntegralRange
  ? Value extends number
    ? Within<Value, Cases['from'], Cases['to']>
    : false
  : Listed<ElementsOf<Cases>, Value>;

type Within<Value extends number, From extends number, To extends number> = [
  LessThan<Value, From>,
  LessThan<Value, To>,
] extends infer Sides
  ? Sides extends [false, true]
    ? true
    : Sides extends [true, unknown] | [unknown, false]
      ? false
      : boolean
  : never;

type Listed<Elements extends readonly unknown[], Value> = true extends Certain<Elements, Value>[number]
  ? true
  : true extends EqualTo<Elements[number], Value>
    ? boolean
    : false;

/** Only a single literal at a position that must exist is certainly a case: `(0 | 1)[]` and `[0?]` cover nothing. */
type Certain<Elements extends readonly unknown[], Value> = {
  [K in keyof Elements]: K extends `${number}`
    ? [Elements, EqualTo<Elements[K], Value>] extends [Record<K, unknown>, true]
      ? true
      : false
    : false;
};

function includes(cases: unknown, value: unknown): boolean {
  const reader = readerOf('switchCases', cases);
  const range = cases as Partial<IntegralRange>;
  if (range.category === 'randomAccess' && range.contains) return range.contains(value as number);
  for (const candidate of reader.values()) if (candidate === value) return true;
  return false;
}
