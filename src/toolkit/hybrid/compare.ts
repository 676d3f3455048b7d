/** The order of two natural numbers in decimal, at a cost that grows with their digits and not with their size. */
export type CompareDigits<A extends string, B extends string, SoFar extends Order = 'equal'> =
  // The longer number is the greater. Between equally long ones, the first digit that differs decides.
  A extends `${infer DigitA}${infer RestA}`
    ? B extends `${infer DigitB}${infer RestB}`
      ? CompareDigits<RestA, RestB, SoFar extends 'equal' ? CompareDigit<DigitA, DigitB> : SoFar>
      : 'greater'
    : B extends ''
      ? SoFar
      : 'less';

type Order = 'less' | 'equal' | 'greater';

type CompareDigit<A extends string, B extends string> = A extends B
  ? 'equal'
  : '0123456789' extends `${string}${A}${string}${B}${string}`
    ? 'less'
    : 'greater';
