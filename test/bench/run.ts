// Runs each workload beside the DUNE baseline in peer/, in turns and each in a process of its own.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildSync } from 'esbuild';
import { bestOf, disagreements, ratioTable, solveLines, type Pair, type Result } from './results.js';
import { comparisons, comparisonTable, type Run } from './use/comparisons.js';

const USAGE = `Usage: npm run bench -- [options] [W1 …]
  --json       print only our results, a line of JSON each; needs no DUNE
  --use        measure the speed in use instead; needs no DUNE. Names: ${Object.keys(comparisons).join(', ')}
  --repeats N  repeats in one process, of which the best time counts (default: REPEATS, or 5)
  --rounds N   turns of each side (default: 3, or 1 with --json)`;

const nearby = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Runs a program and reads the JSON that it prints. */
function output(command: string, args: string[], failure: string, env: Record<string, string> = {}): unknown {
  const child = spawnSync(command, args, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, ...env },
  });
  if (child.status !== 0) throw new Error(failure);
  return JSON.parse(child.stdout);
}

/** Plain JavaScript, as users get it: tsx would wrap every closure in a call that names it. */
function bundle(entry: string, folder: string): string {
  const outfile = join(folder, 'bundle.mjs');
  const alias = { barchan: nearby('../../src/index.ts') };
  buildSync({
    entryPoints: [nearby(entry)],
    outfile,
    alias,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'es2022',
  });
  return outfile;
}

function count(name: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`${name} must be a positive integer, not "${text}"\n${USAGE}`);
  return Number(text);
}

/** The names asked for, or all. */
function choose(asked: string[], known: string[]): string[] {
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no workload ${unknown}; there are: ${known.join(', ')}`);
  return asked.length > 0 ? asked : known;
}

function measureUse(script: string, names: string[], repeats: string, rounds: number): string {
  const run = ((scenario) =>
    output(process.execPath, ['--expose-gc', script, scenario, repeats], `${scenario} failed.`)) as Run;
  return comparisonTable(
    names.flatMap((name) => {
      console.error(name);
      return comparisons[name]!(run, rounds);
    }),
  );
}

function main(folder: string): void {
  const { values: options, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      json: { type: 'boolean' },
      use: { type: 'boolean' },
      repeats: { type: 'string' },
      rounds: { type: 'string' },
      help: { type: 'boolean' },
    },
  });
  if (options.help) {
    console.log(USAGE);
    return;
  }
  const repeats = String(count('--repeats', options.repeats ?? process.env.REPEATS ?? '5'));
  const rounds = count('--rounds', options.rounds ?? (options.json ? '1' : '3'));
  const heading = `${cpus()[0]?.model ?? 'Unknown processor'}, Node ${process.version}, best of ${rounds} × ${repeats}\n`;
  if (options.use) {
    if (options.json) throw new Error(`--use prints a table, and does not go with --json\n${USAGE}`);
    const names = choose(positionals, Object.keys(comparisons));
    console.log(`${heading}\n${measureUse(bundle('use/scenarios.ts', folder), names, repeats, rounds)}`);
    return;
  }
  const script = bundle('measure.ts', folder);
  const names = choose(positionals, output(process.execPath, [script], 'The workloads did not load.') as string[]);

  const runOurs = (name: string): Result =>
    output(process.execPath, ['--expose-gc', script, name, repeats], `${name} failed.`) as Result;
  const noBaseline =
    'The baseline failed. Install the packages named in test/bench/peer/run, or pass --json to run without it.';
  const runBaseline = (name: string): Result =>
    output('sh', [nearby('peer/run'), name], noBaseline, { REPEATS: repeats }) as Result;

  if (options.json) {
    for (const name of names) console.log(JSON.stringify(bestOf(Array.from({ length: rounds }, () => runOurs(name)))));
    return;
  }
  const turns = names.map((name) =>
    Array.from({ length: rounds }, (_, round): Pair => {
      console.error(`${name}, round ${round + 1} of ${rounds}`);
      return { baseline: runBaseline(name), ours: runOurs(name) };
    }),
  );
  const best = turns.map((pairs) => ({
    ours: bestOf(pairs.map(({ ours }) => ours)),
    baseline: bestOf(pairs.map(({ baseline }) => baseline)),
  }));
  console.log(`${heading}\n${ratioTable(best)}`);
  for (const line of best.flatMap(solveLines)) console.log(`\n${line}`);
  const faults = new Set(turns.flat().flatMap(disagreements));
  if (faults.size > 0) throw new Error([...faults].join('\n'));
  console.log('\nAll checksums agree.');
}

const folder = mkdtempSync(join(tmpdir(), 'barchan-bench-'));
try {
  main(folder);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
