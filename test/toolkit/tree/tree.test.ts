import { BarchanError, child, composite, forEachLeafNode, forEachNode, formatPath } from 'barchan/toolkit';
import { leaf, named, power, treePath, type Tree } from 'barchan/toolkit';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

const p2 = leaf('P2');
const p1 = leaf('P1');
const flow = composite(named('velocity', power(p2, 2)), named('pressure', p1));
const erased = flow as Tree;

describe('nodes and paths', () => {
  it('are frozen, while the data of a leaf is left alone', () => {
    const parts = [p1, power(p1, 2), named('p', p1), flow, flow.children, flow.names, treePath(0, 1)];
    expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([]);
    expect(Object.isFrozen(leaf({}).data)).toBe(false);
  });

  it('take a name whatever their kind', () => {
    const tree = composite(named('a', p1), named('b', power(p1, 2)), named('c', flow));
    expect([child(tree, ['a']), child(tree, ['b', 1]), child(tree, ['c', 'velocity', 0])]).toEqual([p1, p1, p2]);
  });

  it('prints a path as it is typed', () => {
    expect([treePath(), treePath(0, 12), ['u', 1]].map(formatPath)).toEqual(['[]', '[0, 12]', '["u", 1]']);
  });
});

describe('child', () => {
  it('finds the same node by name and by index', () => {
    expect(child(flow, [])).toBe(flow);
    expect(child(flow, ['pressure'])).toBe(p1);
    expect(child(flow, treePath(0, 1))).toBe(p2);
  });

  it('does not list the children of a huge power node', () => {
    expect(child(power(p1, 2 ** 40), [2 ** 39])).toBe(p1);
  });
});

describe('traversal', () => {
  it('visits a parent before its children, from left to right', () => {
    const seen: string[] = [];
    forEachNode(composite(named('u', power(p2, 2)), p1), ({ kind, path, key }) => {
      seen.push(`${kind} ${formatPath(path)} ${key}`);
    });
    expect(seen).toEqual(['composite [] ', 'power [0] /u', 'leaf [0, 0] /u/*', 'leaf [0, 1] /u/*', 'leaf [1] /1']);
  });

  it('gives every leaf once, with a path that leads to it', () => {
    type Sample = readonly [tree: Tree, leaves: number[]];
    const samples = fc.letrec<{ sample: Sample }>((tie) => ({
      sample: fc.oneof(
        { maxDepth: 4 },
        fc.nat().map((n): Sample => [leaf(n), [n]]),
        fc
          .tuple(tie('sample'), fc.nat(3))
          .map(([[tree, leaves], n]): Sample => [power(tree, n), new Array<number[]>(n).fill(leaves).flat()]),
        fc
          .array(tie('sample'), { maxLength: 3 })
          .map((parts): Sample => [composite(...parts.map(([tree]) => tree)), parts.flatMap(([, leaves]) => leaves)]),
      ),
    })).sample;
    fc.assert(
      fc.property(samples, ([tree, leaves]) => {
        const seen: unknown[] = [];
        forEachLeafNode(tree, ({ node, path }) => {
          expect(child(tree, path)).toBe(node);
          seen.push(node.data);
        });
        expect(seen).toEqual(leaves);
      }),
      { seed: 1 },
    );
  });
});

describe('a JavaScript caller', () => {
  it.each<[string, () => unknown]>([
    ['index 2 is out of range for size 2', () => child(erased, ['velocity', 2])],
    ['-1 is not an index', () => child(erased, [-1])],
    ['0.5 is not an index', () => child(erased, [0.5])],
    ['undefined is not an index', () => child(erased, [undefined] as unknown as number[])],
    ['NaN is not an index', () => treePath(0, NaN)],
    ['no child named presure; the names are velocity, pressure', () => child(erased, ['presure'])],
    ['no child has a name', () => child(composite(p1) as Tree, ['0'])],
    ['a power node has no child named x', () => child(erased, [0, 'x'])],
    ['a leaf has no children', () => child(erased, [1, 0])],
    ['a path is a list of steps; write ["pressure"]', () => child(erased, 'pressure' as never)],
    ['a path is a list of steps, such as [0, 1], not undefined', () => child(erased, undefined as never)],
    ['the tree must be made by leaf, power or composite', () => child(null as unknown as Tree, [])],
    ['must be an integer from 0 up, not 1.5', () => power(p1, 3 / 2)],
    ['only the children of a composite node have names', () => power(named('u', p1) as never, 2)],
    ['child 0 of a composite node must be made by', () => composite([p1, p2] as never)],
    ['two children are named "u"', () => composite(named('u', p1), named('u', p2))],
    ['named takes a non-empty string first', () => named(p1 as never, 'u' as never)],
    ['the node named "u" must be made by', () => named('u', leaf as never)],
    ['the visitor must be a function', () => forEachNode(flow, {} as never)],
  ])('is told: %s', (message, call) => {
    expect(call).toThrow(BarchanError);
    expect(call).toThrow(message);
  });
});
