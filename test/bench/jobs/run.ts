// Whole jobs, from a Gmsh mesh to the answer, beside FEniCSx. The sides take turns, each in a process of its own.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { projectPath } from '../../support/environment.js';
import { MAIN_JOBS, OTHER_SHAPES, SMALL_JOBS, type Job, type Jobs } from './catalogue.js';
import { barchan, fenicsx, meshOf, programFor, type Side } from './sides.js';
import { bestOf, disagreements, growthTable, peerTable, startUpTable, type Row, type Run } from './tables.js';

const ALL: Jobs = { ...MAIN_JOBS, ...OTHER_SHAPES, ...SMALL_JOBS };

const USAGE = `Usage: npm run bench:jobs -- [options] [jobs]
  --scale X      multiplies the unknowns of the J jobs, roughly (default: 1). With 1,10 it also shows the growth
  --repeats N    turns of each side, of which the best time counts (default: 3); the S jobs take five times as many
  --threads N    are compared with one thread (default: 2); 1 leaves that out
  --alone        leaves FEniCSx out
  --against DIR  another checkout, built, with which the S jobs are compared
Jobs, all by default:
${Object.entries(ALL)
  .map(([name, { title }]) => `  ${name.padEnd(4)} ${title}`)
  .join('\n')}`;

/** A first run at this scale lets FEniCSx compile its forms, which is not counted. */
const WARMING_SCALE = 0.05;

function positive(name: string, text: string, form: RegExp): number {
  if (!form.test(text) || !(Number(text) > 0)) throw new Error(`--${name} cannot be "${text}"\n${USAGE}`);
  return Number(text);
}

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: 'string', default: '1' },
    repeats: { type: 'string', default: '3' },
    threads: { type: 'string', default: '2' },
    alone: { type: 'boolean', default: false },
    against: { type: 'string' },
    help: { type: 'boolean', default: false },
  },
});
const scales = flags.scale.split(',').map((text) => positive('scale', text, /^[\d.]+$/));
const repeats = positive('repeats', flags.repeats, /^\d+$/);
const threads = positive('threads', flags.threads, /^\d+$/);
const unknown = names.find((name) => !Object.hasOwn(ALL, name));
if (unknown !== undefined) throw new Error(`There is no job ${unknown}\n${USAGE}`);

const chosenOf = (jobs: Jobs): [string, Job][] =>
  Object.entries(jobs).filter(([name]) => names.length === 0 || names.includes(name));

interface Sides {
  readonly ours: Side;
  readonly threaded?: Side | undefined;
  readonly other?: Side | undefined;
}

function measure([name, job]: [string, Job], scale: number, turns: number, sides: Sides): Row {
  const mesh = meshOf(job, scale);
  if (sides.other === fenicsx) fenicsx(job, meshOf(job, WARMING_SCALE));
  const runs: Record<keyof Sides, Run[]> = { ours: [], threaded: [], other: [] };
  for (let turn = 0; turn < turns; turn++)
    for (const side of ['ours', 'other', 'threaded'] as const) {
      const run = sides[side]?.(job, mesh);
      if (run) runs[side].push(run);
    }
  const row = {
    name: `${name} ${job.title}`,
    ours: bestOf(runs.ours),
    threaded: sides.threaded && bestOf(runs.threaded),
    other: sides.other && bestOf(runs.other),
  };
  console.error(JSON.stringify(row));
  for (const sentence of disagreements(row)) {
    console.error(sentence);
    process.exitCode = 1;
  }
  return row;
}

function compareWithPeer(title: string, jobs: [string, Job][], program: string): void {
  const sides = {
    ours: barchan(program, 1),
    threaded: threads > 1 ? barchan(program, threads) : undefined,
    other: flags.alone ? undefined : fenicsx,
  };
  let first: Row[] | undefined;
  for (const scale of jobs.length > 0 ? scales : []) {
    const rows = jobs.map((job) => measure(job, scale, repeats, sides));
    console.log(`\n${title}, at scale ${scale}:\n\n${peerTable(rows, threads)}`);
    if (first) console.log(`\nAgainst scale ${scales[0]!}:\n\n${growthTable(first, rows)}`);
    first ??= rows;
  }
}

function compareStartUp(jobs: [string, Job][], program: string, otherProgram: string | undefined): void {
  const sides = { ours: barchan(program), other: otherProgram === undefined ? undefined : barchan(otherProgram) };
  const rows = jobs.map((job) => measure(job, 1, 5 * repeats, sides));
  if (rows.length > 0) console.log(`\nSmall jobs:\n\n${startUpTable(rows)}`);
}

function main(folder: string): void {
  const program = programFor(projectPath(), join(folder, 'ours.mjs'));
  const other = flags.against && programFor(flags.against, join(folder, 'other.mjs'));
  console.log(`${cpus().length} × ${cpus()[0]?.model ?? 'unknown processor'}, Node ${process.version}`);
  compareWithPeer('Main jobs', chosenOf(MAIN_JOBS), program);
  compareWithPeer('Other shapes', chosenOf(OTHER_SHAPES), program);
  compareStartUp(chosenOf(SMALL_JOBS), program, other);
}

const folder = mkdtempSync(join(tmpdir(), 'barchan-'));
try {
  if (flags.help) console.log(USAGE);
  else main(folder);
} finally {
  rmSync(folder, { recursive: true });
}
