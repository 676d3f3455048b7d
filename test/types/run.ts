/**
 * Runs type-tests/ against freshly built declarations under TypeScript 5.9, 6 and 7.
 *
 *     npm run test:types [-- FILES] [--seed N] [--quick]
 *
 * Files narrow the run to themselves, `--seed` draws other random expressions, and `--quick` uses version 7 alone.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import tsd from 'tsd';
import { projectPath } from '../support/environment.js';
import { canary, settleCanary } from './canary.js';
import { checkDeclarations } from './declarations.js';
import { explain, makeExact, settleRejections } from './exact.js';
import { format, type Finding } from './finding.js';
import { manualModules } from './manual-modules.js';
import { Project, type Compiler } from './project.js';
import { randomTest } from './random-test.js';

const RANDOM_EXPRESSIONS = 1320;
/** How many of them the slow compilers see too. */
const RANDOM_SAMPLE = 120;
const RANDOM_FILE = 'random.ts';
const SAMPLE_FILE = 'random-sample.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: 'string', default: '1' }, quick: { type: 'boolean', default: false } },
});
if (!/^\d+$/.test(values.seed)) throw new Error(`--seed takes a whole number, not ${values.seed}`);

const slashed = (path: string): string => path.replaceAll('\\', '/');
const everyFile = readdirSync(projectPath('type-tests'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => slashed(`type-tests/${name}`));
const chosen = positionals.map((path) => slashed(relative(projectPath(), resolve(path))));
const unknown = chosen.find((file) => !everyFile.includes(file));
if (unknown !== undefined) throw new Error(`${unknown} is not a file in type-tests/`);

const sources = new Map(everyFile.map((file) => [file, readFileSync(projectPath(file), 'utf8')]));
sources.set(canary.file, canary.source);
if (chosen.length === 0) {
  sources.set(RANDOM_FILE, randomTest(Number(values.seed), RANDOM_EXPRESSIONS));
  sources.set(SAMPLE_FILE, randomTest(Number(values.seed), RANDOM_SAMPLE));
  for (const [file, source] of manualModules()) sources.set(file, source);
}
const files = chosen.length > 0 ? [...chosen, canary.file] : [...sources.keys()];
const userModules = files.filter((file) => /^(type-tests\/declarations|manual)\//.test(file));
const tests = files.filter((file) => !userModules.includes(file));
const sampled = tests.filter((file) => file !== RANDOM_FILE);
const exactTests = new Map([...sources].map(([file, source]) => [file, makeExact(source)]));

async function underCompiler(project: Project, compiler: Compiler, list: string[], options = {}): Promise<Finding[]> {
  const copies = list.map((file) => `exact/${file}`);
  const findings = await project.compile(compiler, copies, options);
  const located = findings.map((finding) => ({
    ...finding,
    file: finding.file.replace(/^exact\//, ''),
    text: explain(finding.text),
  }));
  return settleCanary(settleRejections(new Map(list.map((file) => [file, exactTests.get(file)!])), located));
}

async function underTsd({ root }: Project): Promise<Finding[]> {
  const diagnostics = await tsd.default({ cwd: root, typingsFile: 'exact.d.ts', testFiles: sampled });
  const findings = diagnostics.map(({ fileName, line = 0, message }) => ({
    file: slashed(relative(root, resolve(root, fileName))),
    line,
    text: message,
  }));
  return settleCanary(findings);
}

function runs(project: Project): Record<string, Promise<Finding[]>> {
  const without = (...names: string[]): Promise<Finding[]> =>
    underCompiler(project, 7, sampled, Object.fromEntries(names.map((name) => [name, false])));
  const emit = (compiler: Compiler): Record<string, Promise<Finding[]>> =>
    userModules.length > 0
      ? { [`${compiler}, users' declarations`]: checkDeclarations(project, compiler, userModules) }
      : {};
  const quick = { '7, library checked too': underCompiler(project, 7, tests, { skipLibCheck: false }), ...emit(7) };
  if (values.quick) return quick;
  return {
    '5.9 (tsd)': underTsd(project),
    '6.0': underCompiler(project, 6, sampled),
    ...emit(6),
    ...quick,
    '7 without exactOptionalPropertyTypes': without('exactOptionalPropertyTypes'),
    '7 without noUncheckedIndexedAccess': without('noUncheckedIndexedAccess'),
    '7 without either': without('exactOptionalPropertyTypes', 'noUncheckedIndexedAccess'),
  };
}

/** A finding with its line, which for the generated files the reader has no other way to see. */
function show(finding: Finding): string {
  const line = sources.get(finding.file)?.split('\n')[finding.line - 1];
  return line === undefined ? format(finding) : `${format(finding)}\n    > ${line.trim()}`;
}

const project = await Project.create();
try {
  for (const [file, source] of sources) {
    await project.write(file, source);
    await project.write(`exact/${file}`, exactTests.get(file)!.code);
  }
  const results = await Promise.all(
    Object.entries(runs(project)).map(async ([name, run]) => [name, await run] as const),
  );
  const shown = new Set<string>();
  for (const [name, findings] of results) {
    console.log(`${findings.length === 0 ? 'pass' : 'FAIL'}  TypeScript ${name}`);
    for (const text of findings.map(show)) {
      if (!shown.has(text)) console.log(`  ${text}`);
      shown.add(text);
    }
    if (findings.length > 0) process.exitCode = 1;
  }
  const random = chosen.length === 0 ? ` and ${RANDOM_EXPRESSIONS} random expressions (seed ${values.seed})` : '';
  console.log(`Checked ${(chosen.length > 0 ? chosen : everyFile).length} files${random}.`);
} finally {
  await project.remove();
}
