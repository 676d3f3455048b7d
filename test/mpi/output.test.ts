import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { hasCommand, hasLibrary, hasPythonModule, projectPath, PYTHON } from '../support/environment.js';
import { launch } from './launch.js';

/** What read-vtu.py prints for a file. */
interface Found {
  sizes: number[];
  cellData: Record<string, number[][]>;
  fieldData: Record<string, number[][]>;
  samples: { x: [number, number, number]; values: Record<string, number[]> }[];
}

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const near = (values: number[]) => values.map((value): unknown => expect.closeTo(value, 12));

const hasAll =
  hasCommand('mpirun') && hasLibrary('libmetis') && hasPythonModule('vtkmodules') && hasPythonModule('meshio');
describe.skipIf(!hasAll)('VTK, on the files of three processes', () => {
  const names = ['square', 'boundary', 'whole', 'a&b-00001', 'groups'];
  let folder: string, printed: string, found: Found[];
  const file = (name: string) => found[names.indexOf(name)]!;

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'barchan-'));
    const { status, stdout, stderr } = launch('test/mpi/programs/output.ts', 3, { args: [folder], seconds: 40 });
    expect(status, stderr).toBe(0);
    printed = stdout;
    const script = [projectPath('test/io/read-vtu.py'), ...names.map((name) => join(folder, `${name}.pvtu`))];
    found = JSON.parse(execFileSync(PYTHON, script, { encoding: 'utf8' })) as Found[];
  }, 60_000);
  afterAll(() => {
    rmSync(folder, { recursive: true });
  });

  it('finds each cell once, with its fields', () => {
    const { sizes, samples, cellData } = file('square');
    expect([sizes.length, sum(sizes), samples.length]).toEqual(near([40, 1, 80]));
    expect(sum(cellData.centre!.flat())).toBeCloseTo(20, 12);
    for (const { x, values } of samples)
      expect(values).toEqual({ u: near([x[0] ** 2 + x[1]]), v: near([x[1], -x[0], 0]) });
  });

  it('finds each facet of the boundary once', () => {
    const { sizes } = file('boundary');
    expect([sizes.length, sum(sizes)]).toEqual(near([18, 4]));
  });

  it('finds a grid that is not distributed once', () => {
    expect(file('whole').sizes).toEqual(near([0.25, 0.25, 0.25, 0.25]));
  });

  it('reads a series to which a process has no cells to give', () => {
    const { sizes, samples } = file('a&b-00001');
    expect(sizes).toEqual(near([0.5, 0.5]));
    for (const { x, values } of samples) expect(values).toEqual({ u: near([2 * x[0]]) });
    const steps = readFileSync(join(folder, 'a&b.pvd'), 'utf8').match(/(?<=file=")[^"]*/g);
    expect(steps).toEqual(['a&#38;b-00000.pvtu', 'a&#38;b-00001.pvtu']);
  });

  it('finds the names of groups, and a mask that only one process needs', () => {
    const { cellData, fieldData } = file('groups');
    expect(Object.keys(fieldData)).toEqual(['all', 'first']);
    expect(cellData[`group_${fieldData.all![0]![0]!}`]!.flat()).toEqual(new Array(9).fill(1));
  });

  it('creates missing folders', () => {
    const files = ['pair-p0.vtu', 'pair-p1.vtu', 'pair-p2.vtu', 'pair.pvtu'];
    expect(readdirSync(join(folder, 'new', 'folder')).sort()).toEqual(files);
  });

  it('gets no file from a write that fails, which it does on all processes', () => {
    const codes = 'unsupported unsupported not-finite file-system invalid-argument invalid-argument\n';
    expect(printed).toBe(codes.repeat(3));
    expect(readdirSync(folder).filter((name) => /^bad|^\./.test(name))).toEqual([]);
  });
});
