/**
 * Installs the package outside the checkout, from `npm pack` and from a git URL (which takes the last commit), then
 * compiles and runs heat-program.ts against each. It needs the npm registry, so it is no part of `npm test`.
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { projectPath } from '../support/environment.js';

/** The temperature that NAFEMS publishes for benchmark T4 at (0.6, 0.2). */
const PUBLISHED = 18.25;

const compilers = ['typescript', 'ts7'].map((name) => projectPath('node_modules', name, 'bin', 'tsc'));

// No Node types and no skipLibCheck: the declarations must stand on what the package itself installs.
const compilerOptions = {
  target: 'ES2022',
  module: 'NodeNext',
  types: [],
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  skipLibCheck: false,
};

function run(cwd: string, command: string, ...parameters: string[]): void {
  execFileSync(command, parameters, { cwd, stdio: 'inherit' });
}

function checkInstall(folder: string, source: string): void {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['main.ts'] }));
  copyFileSync(projectPath('test', 'package', 'heat-program.ts'), join(folder, 'main.ts'));
  copyFileSync(projectPath('docs', 'examples', 'meshes', 'plate.msh'), join(folder, 'plate.msh'));

  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  for (const compiler of compilers) run(folder, process.execPath, compiler);
  const env = { ...process.env, FORCE_COLOR: '0' };
  const printed = execFileSync(process.execPath, ['main.js'], { cwd: folder, env, encoding: 'utf8' }).trim();

  assert.ok(Math.abs(Number(printed) - PUBLISHED) <= 0.01, `the program printed ${printed}, not ${PUBLISHED}`);
  assert.match(readFileSync(join(folder, 'plate.vtu'), 'latin1'), /Name="temperature"/);
  console.log(`Installed from ${source}, the program compiles and prints ${printed}.`);
}

const scratch = mkdtempSync(join(tmpdir(), 'barchan-install-'));
try {
  run(projectPath(), 'npm', 'pack', '--loglevel', 'warn', '--pack-destination', scratch);
  const tarball = readdirSync(scratch).find((name) => name.endsWith('.tgz'))!;
  checkInstall(join(scratch, 'packed'), join(scratch, tarball));
  checkInstall(join(scratch, 'cloned'), `git+${pathToFileURL(projectPath()).href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
