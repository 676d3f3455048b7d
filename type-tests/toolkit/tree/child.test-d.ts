import { child, composite, leaf, named, power, treePath } from 'barchan/toolkit';
import type { Composite, Leaf, PathProblem, Power, Tree } from 'barchan/toolkit';
import { expectType } from 'tsd';

declare const n: number, bit: 0 | 1, name: string, count: number & { unit: 'species' }, steps: number[];
declare function problem<Sentence>(): [Sentence];
const tree = composite(named('velocity', power(leaf('P2'), 2)), named('pressure', leaf('P1')));
type TaylorHood = typeof tree;

expectType<TaylorHood>(child(tree, []));
expectType<Power<Leaf<'P2'>, 2>>(child(tree, ['velocity']));
expectType<Leaf<'P2'>>(child(tree, ['velocity', 1]));
expectType<Leaf<'P2'>>(child(tree, treePath(0, n)));
expectType<Leaf<'P2'>>(child(tree, [0, count]));
expectType<Leaf<'P1'>>(child(tree, [1]));
expectType<Power<Leaf<'P2'>, 2> | Leaf<'P1'>>(child(tree, [bit]));
expectType<Leaf<1>>(child(power(leaf(1), n), [1000]));
expectType<Leaf<1>>(child(power(leaf(1), 1000000), [999999]));
expectType<Leaf<1> | Leaf<2>>(child(composite(named(name, leaf(1)), named('b', leaf(2))), ['b']));

// @ts-expect-error -- past the degree
child(tree, ['velocity', 2]);
// @ts-expect-error -- below a leaf
child(tree, [bit, 0]);
// @ts-expect-error -- a run-time index into a composite
child(tree, [count]);
// @ts-expect-error -- a run-time name
child(tree, [name]);
// @ts-expect-error -- a run-time length
child(tree, steps);
// @ts-expect-error -- a node without children
child(power(leaf(1), 0), [0]);
// @ts-expect-error -- past the degree
child(power(leaf(1), 1000000), [1000000]);

expectType<['index 2 is out of range for size 2']>(problem<PathProblem<TaylorHood, [0, 2]>>());
expectType<['-1 is not an index']>(problem<PathProblem<TaylorHood, [-1]>>());
expectType<['0.5 is not an index']>(problem<PathProblem<TaylorHood, [0.5]>>());
expectType<['a composite node needs a static index']>(problem<PathProblem<TaylorHood, [number]>>());
expectType<['no child named p; the names are velocity, pressure']>(problem<PathProblem<TaylorHood, ['p']>>());
expectType<['a power node has no child named x']>(problem<PathProblem<TaylorHood, [0, 'x']>>());
expectType<['a leaf has no children']>(problem<PathProblem<TaylorHood, [1, 0]>>());
expectType<['a path must be a list of steps whose length is static']>(problem<PathProblem<TaylorHood, number[]>>());

// A type that hides the shape leaves the check to the run time, and keeps what it knows of the leaves.
type TextTree = Leaf<string> | Power<TextTree> | Composite<readonly TextTree[]>;
declare const erased: Tree, texts: TextTree, leaves: Leaf<1>[];
expectType<Tree>(child(erased, ['velocity', n]));
expectType<TextTree>(child(texts, [0, name]));
expectType<TextTree>(child(texts, steps));
expectType<Leaf<1>>(child(composite(...leaves), [n]));

export function inAnyDimension<D extends 1 | 2 | 3, E extends 2 | 3>(dim: D, planeOrSpace: E): void {
  const flow = composite(named('velocity', power(leaf('P2'), dim)), named('pressure', leaf('P1')));
  expectType<Leaf<'P2'>>(child(flow, ['velocity', n]));
  expectType<Leaf<'P2'>>(child(flow, ['velocity', 0]));
  expectType<Leaf<'P2'>>(child(power(leaf('P2'), planeOrSpace), [1]));
  expectType<Leaf<1>>(child(composite(composite(power(leaf(1), dim))), [0, 0, n]));
  // @ts-expect-error -- not every degree has this index
  child(flow, ['velocity', 1]);
}
