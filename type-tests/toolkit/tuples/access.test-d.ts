import {
  forwardAsStaticIndex,
  hybridIndexAccess,
  hybridMultiIndexAccess,
  range,
  resolveDynamicMultiIndex,
} from 'barchan/toolkit';
import { resolveStaticMultiIndex, staticFindInRange, treePath } from 'barchan/toolkit';
import type { HasStaticSize, StaticSize, StaticSizeOrZero } from 'barchan/toolkit';
import type { ResolveDynamicMultiIndex, ResolveStaticMultiIndex } from 'barchan/toolkit';
import { expectType } from 'tsd';

declare function the<T>(): T;
type Nested = string | Nested[];
declare const blocks: readonly [Float64Array[], [string, boolean]], nested: Nested;
declare const n: number, bit: 0 | 1, metres: number & { unit: 'm' }, indices: number[];
const three = range(3);

expectType<[true, true, false, false, false]>(
  the<
    [
      HasStaticSize<[]>,
      HasStaticSize<typeof three>,
      HasStaticSize<number[]>,
      HasStaticSize<[1, 2?]>,
      HasStaticSize<unknown>,
    ]
  >(),
);
expectType<[2, 3, never]>(the<[StaticSize<typeof blocks>, StaticSize<typeof three>, StaticSize<Set<1>>]>());
expectType<[2, 0]>(the<[StaticSizeOrZero<typeof blocks>, StaticSizeOrZero<[1, ...1[]]>]>());

expectType<string>(hybridIndexAccess(blocks[1], 0, (x) => x));
expectType<string | boolean>(hybridIndexAccess(blocks[1], metres, (x) => x));
// @ts-expect-error out of range
hybridIndexAccess(blocks, 2, String);

expectType<number>(resolveStaticMultiIndex(blocks, treePath(0, n, n)));
expectType<string | boolean>(resolveStaticMultiIndex(blocks, [1, bit]));
expectType<typeof blocks>(resolveStaticMultiIndex(blocks, []));
// @ts-expect-error out of range
resolveStaticMultiIndex(blocks, [1, 2]);
// @ts-expect-error deeper than the containers
resolveStaticMultiIndex(blocks, [1, 0, 0]);
// @ts-expect-error no static length
resolveStaticMultiIndex(blocks, indices);

expectType<number | string | boolean>(resolveDynamicMultiIndex(blocks, indices));
expectType<string>(resolveDynamicMultiIndex(blocks, [1]));
expectType<string>(resolveDynamicMultiIndex(nested, []));
expectType<unknown>(resolveDynamicMultiIndex(the<unknown>(), indices));
expectType<string>(resolveDynamicMultiIndex(blocks, indices, (x) => typeof x === 'string'));
// @ts-expect-error out of range
resolveDynamicMultiIndex(blocks, [2]);
expectType<number>(hybridMultiIndexAccess(blocks, indices, 'number'));
// @ts-expect-error an unknown kind
hybridMultiIndexAccess(blocks, indices, 'float');

expectType<1 | 2 | 3 | undefined>(staticFindInRange(1, 4, (i, k) => i > k, n));
expectType<number | undefined>(staticFindInRange(0, n, () => true));
// @ts-expect-error the callback misses index 1
staticFindInRange(0, 2, (i: 0) => i === 0);
forwardAsStaticIndex(3, n, (i) => expectType<0 | 1 | 2>(i));
forwardAsStaticIndex(n, n, (i) => expectType<number>(i));
forwardAsStaticIndex(1000, n, (i) => expectType<number>(i));
// @ts-expect-error a negative end
forwardAsStaticIndex(-1, n, String);
export const firstOf = <T extends readonly unknown[]>(list: T) => hybridIndexAccess(list, n, (x) => x);
export const clamped = <D extends 1 | 2 | 3>(dim: D): number => forwardAsStaticIndex(dim, n, (i) => i);
export const reserve = <N extends number>(capacity: N) => staticFindInRange(0, capacity, () => true);

expectType<'a'>(the<ResolveStaticMultiIndex<[[1, 'a'], true], [0, 1]>>());
expectType<1>(the<ResolveDynamicMultiIndex<[[1, 'a'], true], []>>());
