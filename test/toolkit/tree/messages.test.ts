import { expect, it } from 'vitest';
import { diagnose } from '../../support/compile.js';

const prelude = `
  import { child, composite, leaf, named, power } from 'barchan/toolkit';
  import { accumulateBack, applyToTreePair, back, pushBack, TreeData, treePath, treePathEntry } from 'barchan/toolkit';
  import { embedded, functionSpace, lagrange, mass, subspace, type Grid } from 'barchan';
  declare const n: number, grid: Grid<2>;
  const space = functionSpace(grid, composite(named('pressure', lagrange(1))));
  const tree = composite(named('velocity', power(leaf('P2'), 2)), named('pressure', leaf('P1')));
`;

const mistakes = [
  ["child(tree, ['velocity', 2])", 'index 2 is out of range for size 2'],
  ["child(tree, ['presure'])", 'no child named presure; the names are velocity, pressure'],
  ['child(tree, [n])', 'a composite node needs a static index'],
  ['child(tree, [1, 0])', 'a leaf has no children'],
  ["child(tree, 'pressure')", "a path is a list of steps; write ['pressure']"],
  ['child(tree, 1)', 'a path is a list of steps; write [1]'],
  ["new TreeData(tree, () => 0).get('pressure')", "write ['pressure']"],
  ["subspace(space, 'pressure')", "write ['pressure']"],
  ["embedded(space, 'pressure', mass)", "write ['pressure']"],
  ['power(tree, -1)', 'the degree of a power node must be an integer from 0 up'],
  ['treePath(0, -1)', 'an entry of a path must be an integer from 0 up'],
  ['pushBack([0], 0.5)', 'an entry of a path must be an integer from 0 up'],
  ['accumulateBack([1], -2)', 'an entry of a path must be an integer from 0 up'],
  ['back(treePath())', 'the path must not be empty'],
  ['treePathEntry([4, n], 2)', 'index 2 is out of range for size 2'],
  ['applyToTreePair(tree, power(leaf(0), 3), { leaf() {} })', 'the two trees must have equally many children'],
  ['new TreeData(tree, () => 0, { leafOnly: true }).get([0])', 'only the leaves have data'],
] as const;

const sizes = [0, 1, 2, 3, 9, 10, 11, 19, 20, 99, 100, 909, 990, 999_999_999_999_999];
const lookUps = sizes.flatMap((size) => sizes.map((index) => ({ size, index })));

const [bounds, ...messages] = diagnose([
  lookUps.map(({ size, index }) => `child(power(leaf(0), ${size}), [${index}]);`).join('\n') + prelude,
  ...mistakes.map(([code]) => prelude + code),
]);

it.each(mistakes.map(([code, sentence], i) => ({ code, sentence, found: messages[i]! })))(
  'says what is wrong with $code in the first line',
  ({ sentence, found }) => {
    expect(found).toHaveLength(1);
    expect(found[0]!.text.split('\n')[0]).toContain(sentence);
  },
);

it('rejects an index exactly when it is not below the degree', () => {
  expect(bounds!.map(({ line }) => lookUps[line - 1])).toEqual(lookUps.filter(({ size, index }) => index >= size));
});
