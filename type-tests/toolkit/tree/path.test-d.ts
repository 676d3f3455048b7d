import { accumulateBack, accumulateFront, back, formatPath, front, hybridTreePath, join } from 'barchan/toolkit';
import { makeTreePath, pathsEqual, popBack, popFront, pushBack, pushFront, reverse } from 'barchan/toolkit';
import { treePath, treePathEntry, treePathIndex, treePathSize, type HybridTreePath } from 'barchan/toolkit';
import { expectType } from 'tsd';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `any` is one of the inputs under test
declare const n: number, bit: 0 | 1, metres: number & { unit: 'm' }, anything: any, mystery: unknown, nothing: never;
declare const list: number[], mutable: [1, 2], optional: [1, 2?], open: [1, ...number[]], closed: [...number[], 9];
declare const either: [1] | [2, 3];

const path = pushBack(treePath(0, n), 2);
expectType<HybridTreePath<[0, number, 2]>>(path);
expectType<readonly []>(treePath());
expectType<readonly [1, 0 | 1]>(hybridTreePath(1, bit));
expectType<readonly [typeof metres]>(makeTreePath(metres));
expectType<readonly number[]>(treePath(...list));
expectType<string>(formatPath(path));

expectType<3>(treePathSize(path));
expectType<number>(treePathSize(list));
expectType<2>(treePathEntry(path, 2));
expectType<1 | 2>(treePathEntry(mutable, n));
expectType<number>(treePathEntry(list, 5));
expectType<number>(treePathIndex(path, 2));
expectType<0>(front(path));
expectType<1>(front(open));
expectType<number>(front(anything));
expectType<2>(back(path));
expectType<9>(back(closed));
expectType<1 | 3>(back(either));
expectType<number>(back(anything));

expectType<readonly [7, 1, 2]>(pushFront(mutable, 7));
expectType<readonly [1, ...number[], 7]>(pushBack(open, 7));
expectType<readonly [1, 7] | readonly [2, 3, 7]>(pushBack(either, 7));
expectType<readonly [...number[], 7]>(pushBack(anything, 7));
expectType<never>(pushBack(nothing, 7));
expectType<readonly [0, number]>(popBack(path));
expectType<readonly number[]>(popBack(open));
expectType<readonly [number, 2]>(popFront(path));
expectType<readonly []>(popFront([1]));
expectType<readonly [0, number, 5]>(accumulateBack(path, 3));
expectType<readonly [1, 2 | 3]>(accumulateBack(mutable, bit));
expectType<readonly [1, 0]>(accumulateBack(mutable, -2));
expectType<readonly [number, 2]>(accumulateFront(mutable, metres));
expectType<readonly [999999999999999]>(accumulateFront([999999999999998], 1));
expectType<readonly []>(join());
expectType<readonly [7, 2, number, 0]>(reverse(join(path, [], [7])));
expectType<readonly [...number[], 1]>(reverse(open));
expectType<readonly [9, ...number[]]>(reverse(closed));

expectType<true>(pathsEqual([1, 2], mutable));
expectType<true>(pathsEqual([], []));
expectType<false>(pathsEqual(path, [0, 1, 3]));
expectType<false>(pathsEqual(path, [0]));
expectType<boolean>(pathsEqual(path, [0, 1, 2]));
expectType<boolean>(pathsEqual([bit], [bit]));
expectType<boolean>(pathsEqual([metres], [1]));
expectType<boolean>(pathsEqual([], list));
expectType<boolean>(pathsEqual(anything, [1]));

const eight = treePath(0, 1, 2, 3, 4, 5, 6, 7);
const long = join(eight, eight, eight, eight, eight, eight, eight, eight);
expectType<64>(treePathSize(long));
expectType<7>(front(reverse(long)));
expectType<10>(treePathEntry(accumulateBack(long, 3), 63));
expectType<true>(pathsEqual(reverse(reverse(long)), long));
expectType<200>(treePathSize(reverse(join(long, long, long, eight))));

export function sibling<Path extends HybridTreePath, Index extends number>(start: Path, index: Index) {
  treePathEntry(start, 0);
  treePathEntry(start, index);
  return reverse(join(accumulateBack(pushBack(popBack(start), index), 1), treePath(index)));
}
expectType<readonly [4, 5, 1]>(sibling(mutable, 4));

// @ts-expect-error -- a negative index
treePath(-1);
// @ts-expect-error -- a fractional index
hybridTreePath(0, 0.5);
// @ts-expect-error -- a name is no index
makeTreePath('a');
// @ts-expect-error -- a number is no path
formatPath(1);
// @ts-expect-error -- an unknown value
treePathSize(mystery);
// @ts-expect-error -- past the last entry
treePathEntry(path, 3);
// @ts-expect-error -- a negative position
treePathIndex(path, -1);
// @ts-expect-error -- the empty path
front([]);
// @ts-expect-error -- the empty path
back(treePath());
// @ts-expect-error -- a negative index
pushBack(path, -1);
// @ts-expect-error -- a fractional index
pushFront(path, 1.5);
// @ts-expect-error -- the empty path
popBack([]);
// @ts-expect-error -- the empty path
popFront([]);
// @ts-expect-error -- the empty path
accumulateBack(treePath(), 1);
// @ts-expect-error -- the sum is negative
accumulateBack(path, -3);
// @ts-expect-error -- a fractional amount
accumulateFront(list, 0.5);
// @ts-expect-error -- a number is no path
join(path, 1);
// @ts-expect-error -- a name is no index
reverse(['a']);
// @ts-expect-error -- an unknown value
pathsEqual(path, mystery);
// @ts-expect-error -- an optional entry
pushBack(optional, 7);
