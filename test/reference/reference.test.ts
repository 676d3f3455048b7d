import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setWarningHandler } from 'barchan';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { Case, Values } from '../../docs/examples/reference/case.js';
import { compute } from '../../docs/examples/reference/run.js';
import { projectPath } from '../support/environment.js';

const path = projectPath('test/reference/cases.json');
const { cases } = JSON.parse(readFileSync(path, 'utf8')) as { cases: (Case & { values: Values; relTol: number })[] };

describe('the values of DUNE PDELab', () => {
  for (const { values, relTol, ...problem } of cases)
    it(`are matched in ${problem.id}`, async () => {
      const codes: string[] = [];
      const previous = setWarningHandler(({ code }) => codes.push(code));
      const computed = await compute(problem, path).finally(() => setWarningHandler(previous));
      // The finite volume case has a full tensor.
      expect(codes).toEqual(problem.kind === 'ccfv' ? ['two-point-flux'] : []);
      expect(Object.keys(computed).sort()).toEqual(Object.keys(values).sort());
      for (const [name, value] of Object.entries(values))
        expect(Math.abs(computed[name]! - value), name).toBeLessThanOrEqual(relTol * Math.abs(value));
    });
});

describe('the reference program', () => {
  it('prints a line for each case, and goes on past those that it cannot compute', () => {
    const folder = mkdtempSync(join(tmpdir(), 'barchan-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    cpSync(projectPath('test/reference/meshes'), join(folder, 'meshes'), { recursive: true });
    const { values, ...good } = cases.find(({ kind }) => kind === 'ccfv')!;
    const unknown = { ...good, id: 'unknown', kind: 'plasma' };
    const misspelt = { ...good, id: 'misspelt', data: { ...(good.data as object), f: 'sin(x)' } };
    const file = join(folder, 'cases.json');
    writeFileSync(file, JSON.stringify({ cases: [unknown, misspelt, good] }));

    const command = ['--import', 'tsx', 'docs/examples/reference/main.ts', file];
    const { stdout, stderr, status } = spawnSync(process.execPath, command, { cwd: projectPath(), encoding: 'utf8' });
    expect(JSON.parse(stdout)).toMatchObject({ id: good.id, values: { dofs: values.dofs } });
    expect(stderr).toMatch(/unknown: the kind "plasma" is not supported.*\nmisspelt: "sin\(x\)" is not arithmetic/);
    expect(status).toBe(1);
  });
});
