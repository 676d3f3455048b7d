import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { CompareDigits } from './compare.js';
import type { IsLiteral, IsUnnatural } from './literal.js';

/** Why `Index` is no index into `Size` elements; `never` if it is one, or if only the run time can tell. */
export type IndexProblem<Index extends number, Size extends number> = Index extends unknown
  ? IsLiteral<Index> extends false
    ? never
    : IsUnnatural<Index> extends true
      ? `${Index} is not an index`
      : RangeProblem<Index, Size>
  : never;

/** The run-time twin of {@link IndexProblem}, in the same words. */
export function checkIndex(index: unknown, size: number): asserts index is number {
  if (typeof index !== 'number' || !Number.isInteger(index) || index < 0)
    throw new BarchanError('invalid-argument', `${describe(index)} is not an index; use an integer from 0 up`);
  if (index >= size) throw new BarchanError('index-out-of-range', `index ${index} is out of range for size ${size}`);
}

type RangeProblem<Index extends number, Size extends number> =
  // A comparison waits for ever when `Size` is a type parameter, but the compiler does reduce `Size & 0` to `never`
  // when the parameter's bound excludes 0. So code generic in the dimension can use the indices that always exist.
  Size & SizesWithout<Index> extends never
    ? never
    : true extends MayHold<Size, Index>
      ? never
      : `index ${Index} is out of range for size ${Size}`;

type SizesWithout<Index extends number> = Index extends 0 | 1 | 2 ? [0, 0 | 1, 0 | 1 | 2][Index] : unknown;

type MayHold<Size extends number, Index extends number> = Size extends unknown
  ? IsLiteral<Size> extends false
    ? true
    : CompareDigits<`${Index}`, `${Size}`> extends 'less'
      ? true
      : false
  : never;
