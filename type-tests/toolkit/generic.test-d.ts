/** Callers that are generic in a tuple or a subtree: they compile, and their results are exact where they are called. */
import * as T from 'barchan/toolkit';
import { expectType } from 'tsd';

type Numbers = readonly number[];

const sum = <V extends Numbers>(a: V, b: V) => T.transformTuple(a, b, (x, y) => x + y);
expectType<readonly [number, number]>(sum<[number, number]>([1, 2], [3, 4]));

const labelled = <const V extends Numbers>(v: V) => T.transformTuple(v, T.transformTuple(v, String), (x, s) => s + x);
expectType<readonly [string, string]>(labelled([1, 2]));

const swapped = <V extends readonly [string, number]>(v: V) =>
  T.applyPartial((n: number, s: string) => s + n, v, [1, 0]);
expectType<string>(swapped(['a', 1]));

const corner = <const M extends readonly Numbers[]>(matrix: M) => T.resolveStaticMultiIndex(matrix, [0, 1]);
expectType<2>(corner([[1, 2]]));

const greatest = <const V extends readonly [number, ...number[]]>(v: V) => T.Hybrid.max(...v);
expectType<7>(greatest([2, 7, 3]));

const head = <const V extends readonly [unknown, ...unknown[]]>(v: V) => T.Hybrid.elementAt(v, 0);
expectType<'a'>(head(['a', 1]));

const indices = <const V extends readonly unknown[]>(v: V) => T.range(T.Hybrid.size(v));
expectType<2>(indices(['a', 1]).size);

const all = <const V extends readonly boolean[]>(v: V) => T.allTrue(v);
expectType<false>(all([true, false]));

const body = <Body extends T.Tree>(tree: Body) => T.child(T.composite(T.named('body', tree), T.leaf(0)), ['body']);
expectType<T.Leaf<'a'>>(body(T.leaf('a')));

export function misspelt<Body extends T.Tree>(tree: Body): T.Tree {
  // @ts-expect-error -- the names are known, whatever the subtree
  return T.child(T.composite(T.named('body', tree)), ['bdoy']);
}

export function pairs<A extends T.Tree, B extends T.Tree>(a: A, b: B, kinds: string[]): void {
  T.applyToTreePair(a, b, { leaf: ({ node, other }) => kinds.push(node.kind, other.kind) });
}
