/** A user's library that is generic in tuples and subtrees. The runner builds it and reads its declarations. */
import * as T from 'barchan/toolkit';

type List = readonly unknown[];
type Numbers = readonly number[];

export interface Twice extends T.TypeFn {
  readonly result: [this['arg'], this['arg']];
}
export interface Pair extends T.BinaryTypeFn {
  readonly result: [this['left'], this['right']];
}
export interface Double extends T.TypeFn<[number]> {
  readonly result: T.Add<this['arg'][0], this['arg'][0]>;
}
export const twice = T.polyFn<Twice>((value) => [value, value]);
export const pair = T.polyFn<Pair>((left, right) => [left, right]);
export const double = T.Hybrid.hybridFunctor<Double>((x) => 2 * x);
export const doubled = <N extends number>(n: N) => double(n);

export const eachTwice = <V extends List>(v: V) => T.transformTuple(v, twice);
export const zipped = <A extends List, B extends List>(a: A, b: B) => T.transformTuple(a, b, pair);
export const twiceView = <V extends List>(v: V) => T.transformedRangeView(v, twice);
export const cursors = <V extends List>(v: V) => T.iteratorTransformedRangeView(v, (cursor) => cursor);
export const first = <V extends Numbers>(v: V) => T.transformedRangeView(v, String).at(0);
export const head = <V extends List>(v: V) => T.Hybrid.elementAt(v, 0);
export const some = <V extends readonly boolean[]>(v: V) => T.anyTrue(v);
export const match = <V extends Numbers, N extends number>(v: V, n: N) =>
  T.Hybrid.switchCases(
    v,
    n,
    (m) => m,
    () => null,
  );
export const entry = <I extends readonly [number, number]>(rows: number[][], i: I) =>
  T.resolveStaticMultiIndex(rows, i);
export const scalar = <C extends List>(blocks: C, i: number[]) => T.resolveDynamicMultiIndex(blocks, i);
export const padded = <Value>(rows: Value[][]) => T.resolveDynamicMultiIndex(rows, [0]);

export const record = <Fields extends readonly T.Tree[]>(...fields: Fields) => T.composite(...fields);
export const body = <Body extends T.Tree>(tree: Body) => T.child(T.composite(T.named('body', tree)), ['body']);
export const texts = <Layout extends T.Tree>(layout: Layout) => T.transformTree(layout, String);
export const offsets = <Layout extends T.Tree>(layout: Layout) => [...new T.TreeData(layout, () => 0)];
export const offsetOf = <Layout extends T.Tree, const P extends readonly T.PathStep[]>(
  data: T.TreeData<Layout, number>,
  path: T.Checked<P, T.PathProblem<Layout, P>>,
) => data.get<P>(path);
export const visitors = <Layout extends T.Tree>(visitor: T.TreeVisitor<Layout>) => [visitor];

const Sized = T.concept({ size: 'number' });
export const SameSize = T.concept([Sized, Sized], (a, b) => a.size === b.size);
export const sameSize = <A, B>(a: A, b: B) => T.models(SameSize, a, b);
export const hasRoot = <A>(a: A) => T.isCallable(Math.sqrt, ['number'], a);
export const canScale = T.callableCheck((factor, list) => factor * list.length, ['number', 'array']);
export const cannotScale = T.negatePredicate(canScale);
