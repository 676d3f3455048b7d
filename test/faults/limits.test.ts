import { spawnSync } from 'node:child_process';
import { totalmem } from 'node:os';
import {
  BarchanError,
  composite,
  functionSpace,
  gridFunction,
  gridOperator,
  interpolate,
  lagrange,
  mass,
  parseGmsh,
  power,
  refine,
  structuredGrid,
  type SpaceTree,
} from 'barchan';
import { forEachNode, leaf, leafTreePathTuple, transformTree, TreeData } from 'barchan/toolkit';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { allocate, checkFits } from '../../src/base/allocate.js';
import { freeOnLinux } from '../../src/base/host-memory.js';
import { forecastNumbering } from '../../src/spaces/forecast.js';
import { projectPath } from '../support/environment.js';
import { expectNear } from './problems.js';

function expectRefusal(work: () => unknown, message: RegExp, code = 'limit-exceeded'): void {
  let error: unknown;
  try {
    work();
  } catch (caught) {
    error = caught;
  }
  expect(error).toBeInstanceOf(BarchanError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) as unknown });
}

function nested(depth: number, wrap = (tree: SpaceTree): SpaceTree => power(tree, 1)): SpaceTree {
  let tree: SpaceTree = lagrange(1);
  for (let level = 0; level < depth; level++) tree = wrap(tree);
  return tree;
}

const line = structuredGrid({ cells: [2] });
const square = structuredGrid({ cells: [4, 4] });
const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

describe('trees', () => {
  test.each<[string, SpaceTree, RegExp]>([
    ['wide', power(lagrange(1), 2e5), /200000 leaves.*components/],
    ['nested', power(power(lagrange(2), 1e3), 1e3), /1000000 leaves/],
    ['doubled at each level', nested(50, (tree) => composite(tree, tree)), /leaves, past the limit/],
    ['full of empty nodes', composite(lagrange(1), power(power(lagrange(1), 0), 1e9)), /nodes, past the limit/],
    ['deep', nested(1e5), /100000 levels.*composite/],
  ])('a space is refused whose tree is %s', (_, tree, message) => {
    expectRefusal(() => functionSpace(line, tree), message);
  });

  test('the toolkit refuses what the stack or the heap cannot hold', () => {
    expectRefusal(() => transformTree(nested(2e5), (data) => data), /200000 levels/);
    expectRefusal(() => leafTreePathTuple(power(leaf(0), 1e12)), /paths of 1000000000000 leaves/);
    expectRefusal(() => new TreeData(power(leaf(0), 1e8), () => 0), /100000001 nodes/);
  });

  test("a visitor's own overflow is not blamed on the tree", () => {
    const endless = (): number => 1 + endless();
    expect(() => forEachNode(nested(3), endless)).toThrow(RangeError);
  });

  test('the mass of 3000 components has a residual, which needs no local matrix', () => {
    const space = functionSpace(square, power(lagrange(1), 3000));
    const ones = new Float64Array(space.size).fill(1);
    expectNear(sumOf(gridOperator(space, mass(space)).residual(ones)), 3000, 1e-10);
  });

  test.each<[string, SpaceTree, number]>([
    ['wide', power(lagrange(1), 300), 300],
    ['deep', nested(300), 1],
  ])('the mass matrix of a %s tree sums to the measure for each leaf', (_, tree, leaves) => {
    const space = functionSpace(line, tree);
    expectNear(sumOf(gridOperator(space, mass(space)).jacobian(gridFunction(space)).values), leaves, 1e-10);
  });

  test('a function of 3000 components is interpolated', () => {
    const count: number = 3000;
    const u = interpolate(functionSpace(line, power(lagrange(1), count)), ([x]) => Array<number>(count).fill(x));
    expectNear(u.at([0.3]).at(-1)!, 0.3, 1e-14);
  });
});

describe('on any machine', () => {
  test('tables that an index cannot count are refused', () => {
    const grid = structuredGrid({ cells: [300, 300] });
    expectRefusal(() => functionSpace(grid, power(lagrange(1), 1e5)), /9060100000 DOFs.*fewer components/);
    const space = functionSpace(square, power(lagrange(1), 3000));
    // 16 cells with 12000² entries each.
    expectRefusal(() => gridOperator(space, mass(space)).pattern(), /local matrices.*2304000000 entries/);
    expectRefusal(() => allocate(Float64Array, 2 ** 31, 'the vector'), /the vector.*past the limit.*coarser/);
  });

  test('a forecast beyond the machine is refused with its cure', () => {
    expectRefusal(() => checkFits(1e15, 'the factors', 'Iterate'), /the factors: at least 1000 TB .* left\. Iterate$/);
    expect(() => checkFits(1e8, 'the factors')).not.toThrow();
  });

  test('a Gmsh file that announces more than it holds is refused', () => {
    const file = (format: string, nodes: string): string =>
      `$MeshFormat\n${format} 0 8\n$EndMeshFormat\n$Nodes\n${nodes}\n$EndNodes\n`;
    for (const text of [file('2.2', '2000000000'), file('4.1', '1 2000000000 1 2000000000')])
      expectRefusal(() => parseGmsh(text), /2000000000/, 'invalid-file');
  });

  test.each(['cube', 'simplex'] as const)('the forecast of DOFs on %s cells is a lower bound', (shape) => {
    const grid = refine(structuredGrid({ cells: [2, 2, 2], shape }));
    for (const degree of [1, 2, 5]) {
      const { dofs } = forecastNumbering(grid, { family: 'lagrange', degree });
      expect(dofs).toBeLessThanOrEqual((4 * degree + 1) ** 3);
      expect(dofs).toBeGreaterThanOrEqual(5 ** 3);
    }
  });

  test("Linux's report counts swap, what the process holds, and the limit on addresses", () => {
    const report = (limit: string): string =>
      `Max address space  ${limit}  unlimited  bytes\nVmSize:\t 2048 kB\nRssAnon:\t 1024 kB\nSwapTotal:  4096 kB`;
    expect(freeOnLinux(2 ** 30, report('unlimited'))).toBe(2 ** 30 + 3 * 2 ** 20);
    expect(freeOnLinux(2 ** 30, report(String(2 ** 27)))).toBe(2 ** 27 - 2 ** 21 - 2 ** 25);
  });
});

const hasUlimit = process.platform === 'linux' && totalmem() > 4e9;
if (!hasUlimit) process.stderr.write('Skipping the tests under ulimit -v: they need Linux and 4 GB of memory.\n');

describe.skipIf(!hasUlimit)('with 6 GB of addresses and a small heap', () => {
  let outcomes: Record<string, string>;

  beforeAll(() => {
    // Bundled first, since a loader's WebAssembly reserves more addresses than the limit allows.
    const entryPoints = [projectPath('test/faults/limits-program.ts')];
    const input = buildSync({ entryPoints, bundle: true, format: 'esm', write: false }).outputFiles[0]!.text;
    const command = 'ulimit -v 6000000 && exec "$0" --max-old-space-size=200 --input-type=module';
    const child = spawnSync('sh', ['-c', command, process.execPath], { input, encoding: 'utf8', timeout: 100_000 });
    expect(child.status, child.stderr).toBe(0);
    outcomes = JSON.parse(child.stdout) as typeof outcomes;
  });

  test.each([
    ['grid', /a grid of 49836032 cells.*fewer cells/],
    ['highDegree', /a space of .* on 1331000 cells.*lower degree/],
    ['manyComponents', /a space of at least 906010000 DOFs.*fewer components/],
    ['wideMass', /a matrix of 27000 rows.*fewer components/],
    ['wideLaw', /local matrices.*fewer components/],
    ['wideLawWithoutMatrix', /derivatives of a law.*heap.*fewer components/],
    ['embeddedMass', /a matrix of 27009 rows/],
    ['solve', /a matrix of 1030301 rows.*lower degree/],
    ['modes', /20000 eigenpairs of 40401 unknowns.*fewer/],
    ['faces', /a matrix of 3375000 rows/],
    ['quadrature', /29791 quadrature points.*heap.*quadratureOrder/],
    ['plate', /502000 members of groups.*heap/],
    ['vtu', /a VTU file .* 104 numbers each.*fewer fields/],
    ['array', /the vector: at least 8 GB/],
  ])('the case %s is refused', (name, message) => {
    expect(outcomes[name]).toMatch(/^limit-exceeded: there is no room/);
    expect(outcomes[name]).toMatch(message);
  });

  test('garbage does not count against the limit', () => {
    expect(outcomes.garbage).toBe('done');
  });
});
