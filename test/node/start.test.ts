import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { projectPath } from '../support/environment.js';

const folder = mkdtempSync(join(tmpdir(), 'barchan-start-'));
const name = basename(folder);
afterAll(() => {
  rmSync(folder, { recursive: true });
  for (const type of ['vtu', 'svg']) rmSync(projectPath('output', `${name}.${type}`), { force: true });
});

/** What `npm start` does when it is called in `folder`. */
function start(...args: string[]) {
  const options = { cwd: projectPath(), env: { ...process.env, INIT_CWD: folder }, encoding: 'utf8' } as const;
  return spawnSync(process.execPath, ['--import', 'tsx', 'docs/examples/start.ts', ...args], options);
}

/** A mesh of lines between the points (0, 0), (1, 0) and (1, 1). */
function startOnLines(...lines: string[]) {
  const nodes = '$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 1 1 0\n$EndNodes';
  const elements = `$Elements\n${lines.length}\n${lines.map((line, i) => `${i + 1} 1 0 ${line}\n`).join('')}$EndElements`;
  writeFileSync(join(folder, `${name}.msh`), `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${nodes}\n${elements}\n`);
  return start(`${name}.msh`);
}

it('meets the published value of NAFEMS T4', () => {
  const { status, stdout, stderr } = start();
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(Math.abs(Number(/= ([\d.]+) °C/.exec(stdout)![1]) - 18.25)).toBeLessThan(0.01);
  expect(stdout).toMatch(/Wrote .*plate\.vtu\nWrote .*plate\.svg/);
});

it("solves on a user's file, found from where npm was called", () => {
  // u = s (2 − s) / 2 along a curve of length 2, which degree 1 meets at the vertices.
  const { status, stdout, stderr } = startOnLines('1 2', '2 3');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('max u = 0.50000000, ∫u = 0.50000000');
  expect(existsSync(projectPath('output', `${name}.vtu`))).toBe(true);
  expect(existsSync(projectPath('output', `${name}.svg`))).toBe(true);
});

it('ends with one message on a mesh that has no boundary', () => {
  const { status, stderr } = startOnLines('1 2', '2 3', '3 1');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^.* is a closed curve\..*\n$/);
});

it("prints a warning about a user's mesh, and goes on", () => {
  // Two triangles that share no vertex along their common side.
  const nodes = '$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 1 0 0\n5 1 1 0\n6 0 1 0\n$EndNodes';
  const elements = '$Elements\n2\n1 2 0 1 2 3\n2 2 0 4 5 6\n$EndElements';
  writeFileSync(join(folder, `${name}.msh`), `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${nodes}\n${elements}\n`);
  const { status, stdout, stderr } = start(`${name}.msh`);
  expect(stderr).toMatch(/^Barchan warning \(unjoined-parts\)/);
  expect(stdout).toMatch(/Wrote .*\.svg/);
  expect(status).toBe(0);
});
