import { applyToTree, applyToTreePair, child, composite, forEachLeafNode, leaf } from 'barchan/toolkit';
import { leafTreePathTuple, named, polyFn, power, transformTree, TreeData, UniformNodeVisitor } from 'barchan/toolkit';
import type { Leaf, LeafVisit, Power, Tree, TypeFn } from 'barchan/toolkit';
import { expectType } from 'tsd';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `any` is one of the inputs under test
declare const n: number, dim: 2 | 3, erased: Tree, anything: any, mystery: unknown;
const tree = composite(named('velocity', power(leaf('P2'), 2)), named('pressure', leaf('P1')));

applyToTree(tree, {
  pre: ({ kind }) => expectType<'power' | 'composite'>(kind),
  leaf: ({ node }) => expectType<'P1' | 'P2'>(node.data),
  visitChild: (_parent, { key }) => key !== '/pressure',
});
applyToTree(anything, { leaf: ({ node }) => expectType<Leaf>(node) });
// @ts-expect-error -- a misspelt hook
applyToTree(tree, { leaf() {}, psot() {} });
// @ts-expect-error -- an unknown value
applyToTree(mystery, { leaf() {} });

class Counter extends UniformNodeVisitor {
  apply() {}
}
class Elements extends UniformNodeVisitor<typeof tree, true> {
  apply({ node }: LeafVisit<typeof tree>) {
    expectType<'P1' | 'P2'>(node.data);
  }
}
applyToTree(tree, new Counter());
applyToTree(tree, new Elements({ leafOnly: true }));
// @ts-expect-error -- leafOnly is missing
new Elements();
// @ts-expect-error -- a visitor for another tree
applyToTree(leaf(1), new Elements({ leafOnly: true }));

applyToTreePair(tree, composite(composite(leaf(1), leaf(2)), leaf(3)), {
  leaf({ key, other }) {
    if (key === '/pressure') expectType<Leaf<3>>(other);
    else expectType<1 | 2>(other.data);
  },
});
applyToTreePair(tree, leaf(0), { leaf: ({ node }) => expectType<typeof tree>(node) });
applyToTreePair(erased, tree, { leaf() {} });
applyToTreePair(tree, erased, { leaf() {} });
applyToTreePair(tree, power(leaf(0), n), { leaf() {} });
// @ts-expect-error -- the degrees differ
applyToTreePair(tree, composite(power(leaf(0), 3), leaf(0)), { leaf() {} });

expectType<readonly [readonly [0, 0], readonly [0, 1], readonly [1]]>(leafTreePathTuple(tree));
expectType<readonly [readonly []]>(leafTreePathTuple(leaf(0)));
expectType<readonly []>(leafTreePathTuple(composite()));
expectType<readonly (readonly [number])[]>(leafTreePathTuple(power(leaf(0), n)));
expectType<readonly (readonly [number])[]>(leafTreePathTuple(power(leaf(0), dim)));
expectType<readonly (readonly [number])[]>(leafTreePathTuple(power(leaf(0), 1000000)));
expectType<readonly (readonly [number, number])[]>(leafTreePathTuple(power(power(leaf(0), 99), 99)));
expectType<readonly (readonly number[])[]>(leafTreePathTuple(erased));
expectType<200>(leafTreePathTuple(power(leaf(0), 200)).length);
// @ts-expect-error -- a named node is no tree
leafTreePathTuple(named('a', leaf(0)));

interface Listed extends TypeFn<string> {
  readonly result: [this['arg']];
}
const listed = polyFn<Listed>((name) => [name]);
expectType<Power<Leaf<['P2']>, 2>>(child(transformTree(tree, listed), ['velocity']));
const lengths = transformTree(tree, (name) => name.length);
expectType<Leaf<number>>(child(lengths, ['pressure']));
expectType<Tree<string>>(transformTree(erased, String));
expectType<number>(
  transformTree(tree, { leaf: () => 1, power: (count, { degree }) => count * degree, composite: (all) => all.length }),
);
// @ts-expect-error -- data outside the domain
transformTree(leaf(1), listed);
// @ts-expect-error -- two rules are missing
transformTree(tree, { leaf: () => 1 });

const sizes = new TreeData(tree, ({ node }) => node.data.length, { leafOnly: true });
expectType<TreeData<typeof tree, number, true>>(sizes);
expectType<number>(sizes.get(['velocity', n]));
expectType<string>(sizes.map(String).get([1]));
expectType<number>(new TreeData(tree, () => 0).get([]));
new TreeData(erased, () => 0, { leafOnly: true }).get([n]);
// @ts-expect-error -- an inner node has no data
sizes.get(['velocity']);
// @ts-expect-error -- past the degree
sizes.get([0, 2]);
// @ts-expect-error -- the wrong type of value
sizes.set([1], 'many');

const twice = <T extends Tree>(node: T) => composite(node, node);
const deep = twice(twice(twice(twice(twice(twice(leaf('x')))))));
expectType<Leaf<'x'>>(child(deep, [1, 0, 1, 0, 1, 0]));
expectType<64>(leafTreePathTuple(deep).length);
expectType<readonly [1, 0, 1, 0, 1, 0]>(leafTreePathTuple(deep)[42]);
expectType<Leaf<['x']>>(child(transformTree(deep, listed), [1, 1, 1, 1, 1, 1]));
expectType<number>(new TreeData(deep, () => 0).get([0, 0, 0, 0, 0, 1]));
forEachLeafNode(deep, ({ path }) => expectType<6>(path.length));
applyToTreePair(deep, deep, { leaf: ({ other }) => expectType<Leaf<'x'>>(other) });

export function generic<T extends Tree>(some: T) {
  applyToTree(some, { leaf() {} });
  applyToTreePair(some, some, { leaf() {} });
  return [leafTreePathTuple(some), transformTree(some, () => n), new TreeData(some, () => n)] as const;
}
expectType<Leaf<number>>(generic(leaf('a'))[1]);
