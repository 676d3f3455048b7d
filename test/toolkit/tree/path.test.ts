import { accumulateBack, accumulateFront, back, front, hybridTreePath, join, makeTreePath } from 'barchan/toolkit';
import { pathsEqual, popBack, popFront, pushBack, pushFront, reverse, treePath } from 'barchan/toolkit';
import { treePathEntry, treePathIndex, treePathSize } from 'barchan/toolkit';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { projectPath } from '../../support/environment.js';

const paths = fc.array(fc.nat(1000), { maxLength: 64 });

it('makes the same frozen path under all three names', () => {
  for (const make of [treePath, hybridTreePath, makeTreePath]) {
    expect(make(3, 1, 4)).toEqual([3, 1, 4]);
    expect(make(3)).toSatisfy(Object.isFrozen);
  }
});

it('reads entries', () => {
  const path = treePath(3, 1, 4);
  expect([treePathSize(path), front(path), back(path)]).toEqual([3, 3, 4]);
  expect([treePathEntry(path, 1), treePathIndex(path, 2)]).toEqual([1, 4]);
});

it('edits into a frozen copy, and leaves its argument alone', () => {
  const path = [3, 1];
  const pushed = [pushBack(path, 4), pushFront(path, 4), join(path, [], [4])];
  const changed = [popBack(path), popFront(path), accumulateBack(path, 2), accumulateFront(path, -3), reverse(path)];
  expect(pushed.map(String)).toEqual(['3,1,4', '4,3,1', '3,1,4']);
  expect(changed.map(String)).toEqual(['3', '1', '3,3', '0,1', '1,3']);
  for (const result of [...pushed, ...changed, join(path)]) expect(result).toSatisfy(Object.isFrozen);
  expect(path).toEqual([3, 1]);
  expect(Object.isFrozen(path)).toBe(false);
});

it('obeys the laws of lists', () => {
  const laws = fc.property(paths, paths, fc.nat(1000), (a, b, index) => {
    expect(popBack(pushBack(a, index))).toEqual(a);
    expect(popFront(pushFront(a, index))).toEqual(a);
    expect(reverse(join(a, b))).toEqual(join(reverse(b), reverse(a)));
    expect(accumulateBack(pushBack(a, 1), index)).toEqual([...a, index + 1]);
    expect(pathsEqual(a, [...a])).toBe(true);
    expect(pathsEqual(a, [...a, index])).toBe(false);
    expect(pathsEqual([...a, index], [...a, index + 1])).toBe(false);
  });
  fc.assert(laws, { seed: 3 });
});

const empty: number[] = [];
const one: number[] = [1];

it.each([
  [() => front(empty), 'must not be empty'],
  [() => back(empty), 'must not be empty'],
  [() => popBack(empty), 'must not be empty'],
  [() => popFront(empty), 'must not be empty'],
  [() => accumulateBack(empty, 1), 'must not be empty'],
  [() => accumulateFront(one, -2), '-1 is not an index'],
  [() => accumulateBack(one, true as never), 'must be an integer'],
  [() => treePathEntry(one, 1), 'index 1 is out of range for size 1'],
  [() => pushBack(one, NaN), 'NaN is not an index'],
  [() => reverse(new Array<number>(2)), 'undefined is not an index'],
  [() => join(one, 2 as never), 'a path is a list'],
  [() => pathsEqual(one, null as never), 'a path is a list'],
])('refuses %s', (call, message) => {
  expect(call).toThrow(message);
});

it.each(['barchan/toolkit', 'barchan'])('bundles treePath from %s into less than 1 kB gzipped', (entry) => {
  const { outputFiles } = buildSync({
    stdin: { contents: `export { treePath } from '${entry}';`, resolveDir: projectPath() },
    tsconfig: projectPath('tsconfig.json'),
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  expect(outputFiles[0]!.text).toContain('is not an index');
  expect(gzipSync(outputFiles[0]!.contents).length).toBeLessThan(1000);
});
