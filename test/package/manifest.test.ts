import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { projectPath } from '../support/environment.js';

const read = (name: string): unknown => JSON.parse(readFileSync(projectPath(name), 'utf8'));

it('has a source file behind every entry point', () => {
  const { exports } = read('package.json') as { exports: Record<string, string | { default: string }> };
  const built = Object.values(exports).flatMap((entry) => (typeof entry === 'string' ? [] : [entry.default]));
  const sources = built.map((path) => path.replace(/^\.\/dist\/(.*)\.js$/, 'src/$1.ts'));
  expect(sources).toContain('src/index.ts');
  expect(sources.filter((path) => !existsSync(projectPath(path)))).toEqual([]);
});

it('ties the lock file to no registry', () => {
  const { packages } = read('package-lock.json') as { packages: Record<string, { resolved?: string }> };
  expect(Object.keys(packages).filter((name) => packages[name]!.resolved !== undefined)).toEqual([]);
});
