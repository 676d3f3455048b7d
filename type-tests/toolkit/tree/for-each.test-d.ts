import { composite, forEachLeafNode, forEachNode, leaf, named, power } from 'barchan/toolkit';
import type { Composite, Leaf, Power, Tree } from 'barchan/toolkit';
import { expectType } from 'tsd';

const tree = composite(named('velocity', power(leaf('P2'), 2)), leaf('P1'));

forEachLeafNode(tree, ({ node, path, key }) => {
  expectType<'/velocity/*' | '/1'>(key);
  if (key === '/1') {
    expectType<Leaf<'P1'>>(node);
    expectType<readonly [1]>(path);
  } else {
    expectType<Leaf<'P2'>>(node);
    expectType<readonly [0, number]>(path);
  }
});

forEachNode(tree, ({ node, kind }) => {
  if (kind === 'power') expectType<2>(node.degree);
});
// @ts-expect-error -- a string is no tree
forEachNode('tree', () => undefined);

type TextTree = Leaf<string> | Power<TextTree> | Composite<readonly TextTree[]>;
declare const erased: Tree, texts: TextTree;
forEachLeafNode(erased, ({ node }) => expectType<Leaf>(node));
forEachLeafNode(texts, ({ node, path }) => {
  expectType<string>(node.data);
  expectType<readonly number[]>(path);
});
