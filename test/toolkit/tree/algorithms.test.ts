import { applyToTree, applyToTreePair, composite, leaf, leafTreePathTuple, named, power } from 'barchan/toolkit';
import { transformTree, TreeData, UniformNodeVisitor, type Tree, type Visit } from 'barchan/toolkit';
import { expect, it, vi } from 'vitest';

const tree = composite(named('velocity', power(leaf('P2'), 2)), named('pressure', leaf('P1')));

it('calls the hooks in depth-first order', () => {
  let text = '';
  applyToTree(tree, {
    pre: () => (text += '('),
    in: () => (text += ' '),
    post: () => (text += ')'),
    leaf: ({ node }) => (text += node.data),
    beforeChild: (_parent, _child, index) => (text += `${index}:`),
    afterChild: () => (text += ';'),
  });
  expect(text).toBe('(0:(0:P2; 1:P2;); 1:P1;)');
});

it('leaves out a subtree on request', () => {
  const keys: string[] = [];
  applyToTree(tree, { visitChild: (_parent, { kind }) => kind !== 'power', leaf: ({ key }) => keys.push(key) });
  expect(keys).toEqual(['/pressure']);
});

it('applies a uniform visitor to every node, or to the leaves', () => {
  class Kinds extends UniformNodeVisitor<Tree, boolean> {
    seen: string[] = [];
    apply({ kind }: Visit<Tree>) {
      this.seen.push(kind);
    }
  }
  const [all, leaves] = [new Kinds(), new Kinds({ leafOnly: true })];
  applyToTree(tree, all);
  applyToTree(tree, leaves);
  expect(all.seen).toEqual(['composite', 'power', 'leaf', 'leaf', 'leaf']);
  expect(leaves.seen).toEqual(['leaf', 'leaf', 'leaf']);
});

it('walks a pair down to the first leaf on either side', () => {
  const pairs: string[] = [];
  applyToTreePair(tree, power(composite(leaf(1), leaf(2)), 2), {
    leaf: ({ node, other, path }) => pairs.push(`${path.join()} ${node.data} ${other.kind === 'leaf' && other.data}`),
  });
  expect(pairs).toEqual(['0,0 P2 1', '0,1 P2 2', '1 P1 false']);
});

it('refuses a pair of different shapes before any hook runs', () => {
  const pre = vi.fn();
  const other = composite(power(leaf(0), 3), leaf(0)) as Tree;
  expect(() => applyToTreePair(tree, other, { pre })).toThrow('at [0] they have 2 and 3');
  expect(pre).not.toHaveBeenCalled();
});

it('lists the paths of the leaves', () => {
  expect(leafTreePathTuple(tree)).toEqual([[0, 0], [0, 1], [1]]);
  expect(leafTreePathTuple(leaf(0))).toEqual([[]]);
  expect(leafTreePathTuple(power(leaf(0), 0))).toEqual([]);
});

it('transforms the leaves and keeps shape and names', () => {
  const expected = composite(named('velocity', power(leaf('p2'), 2)), named('pressure', leaf('p1')));
  expect(transformTree(tree, (name) => name.toLowerCase())).toEqual(expected);
});

it('transforms a tree by rules', () => {
  const text = transformTree(tree, {
    leaf: ({ data }): string => data,
    power: (child, { degree }) => `${child}^${degree}`,
    composite: (children) => children.join(' x '),
  });
  expect(text).toBe('P2^2 x P1');
});

it('keeps a value for each child of a power node, by index or by name', () => {
  const data = new TreeData(tree, ({ kind }): string => kind);
  const copy = data.map((value) => value);
  data.set(['velocity', 1], 'changed');
  expect([data.size, data.get([]), data.get([0, 0]), data.get([0, 1])]).toEqual([5, 'composite', 'leaf', 'changed']);
  expect(copy.get([0, 1])).toBe('leaf');
});

it('keeps data on the leaves alone', () => {
  const data = new TreeData(tree, ({ node }) => node.data, { leafOnly: true });
  expect([...data].map(([{ path }, value]) => `${path.join()} ${value}`)).toEqual(['0,0 P2', '0,1 P2', '1 P1']);
  expect(() => data.get([0] as never)).toThrow('only the leaves have data');
  expect(() => data.get([0, 2] as never)).toThrow('index 2 is out of range for size 2');
});

it.each([
  [() => applyToTree(tree, { psot() {} } as never), 'no hook "psot"'],
  [() => applyToTree(tree, (() => {}) as never), 'a function has none'],
  [() => applyToTree(tree, { leaf: 1 } as never), "the visitor's leaf must be a function"],
  [() => applyToTreePair(tree, 1 as never, { leaf() {} }), 'the second tree must be made by'],
  [() => transformTree(tree, { leaf: () => 1 } as never), 'the rule for a power node'],
  [() => leafTreePathTuple(null as never), 'the tree must be made by'],
  [() => new TreeData(tree, 0 as never), 'must be a function'],
  [() => new TreeData(tree, () => 0, { leavesOnly: true } as never), 'no option "leavesOnly"'],
])('refuses %s', (call, message) => {
  expect(call).toThrow(message);
});
