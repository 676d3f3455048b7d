/** A user's library, with every exported type left to inference. The runner builds it and reads its declarations. */
import {
  accumulateBack,
  accumulateFront,
  back,
  child,
  composite,
  concept,
  forEachLeafNode,
  forwardAsStaticIndex,
  front,
  Hybrid,
  join,
  leaf,
  leafTreePathTuple,
  models,
  named,
  negatePredicate,
  pathsEqual,
  popBack,
  popFront,
  power,
  pushBack,
  pushFront,
  range,
  refines,
  reverse,
  sparseRange,
  transformedRangeView,
  transformEach,
  transformTuple,
  treePath,
  treePathSize,
  type LeafVisit,
  type Tree,
} from 'barchan/toolkit';

type Path = readonly number[];

export const successor = <N extends number>(n: N) => Hybrid.plus(n, 1);
export const difference = <A extends number, B extends number>(a: A, b: B) => Hybrid.minus(a, b);
export const clamp = <N extends number>(n: N) => Hybrid.max(0, Hybrid.min(n, 9));
export const isZero = <N extends number>(n: N) => Hybrid.equalTo(n, 0);
export const count = <T extends readonly unknown[]>(items: T) => Hybrid.size(items);
export const second = <A, B>(pair: readonly [A, B]) => Hybrid.elementAt(pair, 1);
export const choose = <C extends boolean>(condition: C) =>
  Hybrid.ifElse(
    condition,
    () => 1,
    () => 'one',
  );
export const pick = <N extends number>(n: N) =>
  Hybrid.switchCases(
    [1, 2],
    n,
    (i) => [i],
    () => null,
  );
export const axis = (n: number) => forwardAsStaticIndex(3, n, (i) => treePath(i));

export const below = <P extends Path>(path: P) => pushBack(path, 0);
export const above = <P extends Path>(path: P) => pushFront(path, 0);
export const mirrored = <P extends Path>(path: P) => join(path, reverse(path));
export const depth = <P extends Path>(path: P) => treePathSize(path);
export const same = <A extends Path, B extends Path>(a: A, b: B) => pathsEqual(a, b);
export const sibling = <I extends number>(i: I) => accumulateFront(accumulateBack(treePath(0, i), 1), 1);
export const ends = <I extends number>(i: I) => [front(treePath(i, 1)), back(treePath(1, i))] as const;
export const middle = <I extends number>(i: I) => popFront(popBack(treePath(0, i, 2)));

export const flow = <D extends 2 | 3>(dim: D) =>
  composite(named('velocity', power(leaf('P2'), dim)), named('pressure', leaf('P1')));
export const velocity = <D extends 2 | 3>(dim: D) => child(flow(dim), ['velocity']);
export const twice = <T extends Tree>(tree: T) => composite(named('first', tree), power(tree, 2));
export const leafPaths = <T extends Tree>(tree: T) => leafTreePathTuple(tree);
export function leaves<T extends Tree>(tree: T) {
  const found: LeafVisit<T>[] = [];
  forEachLeafNode(tree, (at) => found.push(at));
  return found;
}

export const digits = range(10);
export const upTo = <N extends 2 | 3>(n: N) => range(n);
export const indices = (n: number) => Hybrid.integralRange(n);
export const squares = transformedRangeView(digits, (i) => i * i);
export const labels = <T>(items: readonly T[]) => transformedRangeView(items, (item) => ({ item }));
export const anyLabels = <R extends readonly number[]>(items: R) => transformedRangeView(items, (x) => `${x}`);
export const entries = <T>(items: readonly T[]) => sparseRange(items);

export const texts = <T extends readonly unknown[]>(items: T) => transformTuple(items, (item) => String(item));
export const measured = <A>(pair: readonly [A, string]) => transformEach(pair, [(a) => [a], (text) => text.length]);

export const Sized = concept({ size: 'number' });
export const Indexed = refines(Sized, { at: 'function' });
export const isSized = <T>(value: T) => models(Sized, value);
export const isUnsized = negatePredicate(Sized.is);
