import { BarchanError, type Checked, type ErrorCode, type Invalid } from 'barchan/toolkit';
import { expectType } from 'tsd';

declare function the<Type>(): [Type];
declare function divideBy<N extends number>(n: Checked<N, N extends 0 ? 'cannot divide by zero' : never>): N;

expectType<[2]>(the<Checked<2, never>>());
expectType<[Invalid<'too small'>]>(the<Checked<2, 'too small'>>());
expectType<2>(divideBy(2));
// @ts-expect-error -- the problem is not never
divideBy(0);

expectType<ErrorCode>(new BarchanError('invalid-argument', 'no good').code);
// @ts-expect-error -- not an ErrorCode
new BarchanError('no-such-code', 'no good');
