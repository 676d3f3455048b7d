import { child, composite, forEachLeafNode, leaf, named, power, transformTree } from 'barchan/toolkit';
import type { Tree, TreeRules } from 'barchan/toolkit';
import { expectAssignable, expectType } from 'tsd';

const sizes = composite(leaf(2), leaf(4));

// The rules' result widens literals, and nothing else.
const total = transformTree(sizes, {
  leaf: (l) => l.data,
  power: (n, { degree }) => n * degree,
  composite: (c) => c.reduce((a, b) => a + b, 0),
});
expectType<number>(total);
const text = transformTree(composite(leaf('a'), leaf('b')), {
  leaf: (l) => l.data,
  power: (s, { degree }) => s.repeat(degree),
  composite: (c) => c.join(),
});
expectType<string>(text);
const all = transformTree(leaf(true), { leaf: (l) => l.data, power: (b) => b, composite: (c) => c.every(Boolean) });
expectType<boolean>(all);
const date = transformTree(sizes, { leaf: (l) => new Date(l.data), power: (d) => d, composite: (c) => c[0]! });
expectType<Date>(date);
const list = transformTree(sizes, { leaf: (l) => [l.data], power: (d) => d, composite: (c) => c.flat() });
expectType<(2 | 4)[]>(list);
const maybe = transformTree(sizes, {
  leaf: (l) => (l.data > 2 ? l.data : undefined),
  power: (n, { degree }) => n && n * degree,
  composite: (c) => c[0],
});
expectType<number | undefined>(maybe);
type Bytes = number & { readonly unit: 'bytes' };
const bytes = transformTree(sizes, { leaf: (l) => l.data as Bytes, power: (n) => n, composite: (c) => c[0]! });
expectType<Bytes>(bytes);
const kept = transformTree<typeof sizes, 2 | 4>(sizes, {
  leaf: (l) => l.data,
  power: (n) => n,
  composite: (c) => c[0] ?? 2,
});
expectType<2 | 4>(kept);
declare const parity: TreeRules<typeof sizes, 0 | 1>;
const bit = transformTree(sizes, parity);
expectType<0 | 1>(bit);
// @ts-expect-error -- a string is no number
transformTree(sizes, { leaf: (l) => l.data, power: (n) => n, composite: (c) => c.join() });

export function fold<Result>(
  tree: Tree<number>,
  f: (data: number) => Result,
  add: (parts: Result[]) => Result,
): Result {
  return transformTree(tree, { leaf: ({ data }) => f(data), power: (part) => add([part]), composite: (c) => add(c) });
}

export const foldBy = <Result>(rules: TreeRules<Tree, Result>): Result => transformTree(sizes as Tree, rules);

// A tree that hides its shape still shows its data.
declare const tree: Tree<number>;
forEachLeafNode(tree, ({ node }) => expectType<number>(node.data));
expectType<Tree<number>>(child(tree, ['a', 0]));
expectType<Tree<string>>(transformTree(tree, (n) => n.toFixed()));
expectType<number>(transformTree(tree, { leaf: (l) => l.data, power: (n) => n, composite: (c) => c.length }));
expectAssignable<Tree<number>>(composite(named('a', power(leaf(1), 2)), leaf(2)));
// @ts-expect-error -- one leaf holds a string
expectAssignable<Tree<number>>(composite(leaf(1), power(leaf('a'), 2)));
expectAssignable<Tree>(tree);

export function leaves<Data>(of: Tree<Data>): Data[] {
  const found: Data[] = [];
  forEachLeafNode(of, ({ node }) => found.push(node.data));
  const first = child(of, [0]);
  if (first.kind === 'leaf') found.push(first.data);
  transformTree(of, (data) => found.push(data));
  return transformTree(of, { leaf: ({ data }) => [data], power: (part) => part, composite: (parts) => parts.flat() });
}

// A generic function can be a rule.
const same = <Value>(value: Value): Value => value;
const count = transformTree(sizes, { leaf: (l) => l.data, power: same, composite: (c) => c.length });
expectType<number>(count);
