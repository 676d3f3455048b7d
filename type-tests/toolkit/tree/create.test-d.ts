import { composite, leaf, named, power, treePath } from 'barchan/toolkit';
import type { Composite, HybridTreePath, Leaf, Named, Power, Tree } from 'barchan/toolkit';
import { expectType } from 'tsd';

declare const n: number, count: number & { unit: 'species' }, leaves: Leaf<'P1'>[];
const p1 = leaf('P1');

expectType<Leaf<'P1'>>(p1);
expectType<Leaf<readonly [1, 2]>>(leaf([1, 2]));
// @ts-expect-error -- a node is read-only
p1.data = 'P1';

expectType<Power<Leaf<'P1'>, 3>>(power(p1, 3));
expectType<Power<Leaf<'P1'>, number>>(power(p1, n));
expectType<Power<Leaf<'P1'>, typeof count>>(power(p1, count));
// @ts-expect-error -- a negative degree
power(p1, -1);
// @ts-expect-error -- a fractional degree
power(p1, 1.5);
// @ts-expect-error -- the child is no tree
power('P1', 2);
// @ts-expect-error -- a power's child has no name
power(named('u', p1), 2);

expectType<Named<'u', Leaf<'P1'>>>(named('u', p1));
expectType<Named<'u', Power<Leaf<'P1'>, 2>>>(named('u', power(p1, 2)));
expectType<Named<'u', Composite<readonly [], readonly []>>>(named('u', composite()));

expectType<Composite<readonly [Leaf<1>, Leaf<'P1'>], readonly [undefined, 'p']>>(composite(leaf(1), named('p', p1)));
expectType<Composite<readonly Leaf<'P1'>[], readonly undefined[]>>(composite(...leaves));
// @ts-expect-error -- the child is no tree
composite(p1, 2);

export function withAnyDegree<N extends number, D extends 1 | 2 | 3>(degree: N, dim: D): void {
  expectType<Power<Leaf<'P1'>, N>>(power(p1, degree));
  expectType<Composite<readonly [Power<Leaf<'P1'>, D>], readonly ['u']>>(composite(named('u', power(p1, dim))));
}
export const pairOf = <T extends Tree>(tree: T): Tree => composite(tree, named('copies', power(tree, 2)));

expectType<HybridTreePath<[0, number, 2]>>(treePath(0, n, 2));
expectType<readonly []>(treePath());
// @ts-expect-error -- a name is no index
treePath('velocity');
