// npm run bench:mpi [-- CELLS]   Poisson with Q1 on CELLS² squares, on one, two and four processes of this machine.
// Prints a line of JSON for each launch, and then the ratios. Four processes only show the memory, so two cores do.
import { launch } from '../mpi/launch.js';
import type { Measurement } from './mpi-measure.js';

const ROUNDS = 2;
const REPEATS = 2;

const cells = Number(process.argv[2] ?? 700);
if (!Number.isInteger(cells) || cells < 2) throw new Error('Usage: npm run bench:mpi [-- CELLS]');

function measure(processes: number, repeats: number, counts: readonly number[]): Measurement {
  const args = [repeats, ...counts].map(String);
  const { status, stdout, stderr } = launch('test/bench/mpi-measure.ts', processes, { args, seconds: 600 });
  if (status !== 0) throw new Error(`the run on ${processes} processes failed:\n${stderr}`);
  process.stdout.write(stdout);
  return JSON.parse(stdout) as Measurement;
}

// One and two take turns, so that a slow spell of the machine hits both.
const runs = Array.from({ length: ROUNDS }, () => [1, 2].map((n) => measure(n, REPEATS, [cells, cells]))).flat();
runs.push(measure(4, 1, [cells, cells]));
// The sizes of messages in 3D, from which docs/parallel.md estimates.
measure(8, 1, [32, 32, 32]);

function compare(key: 'assemble' | 'solve' | 'peakMB', fewer: number, more: number, target: number): void {
  const least = (n: number): number => Math.min(...runs.filter((run) => run.processes === n).map((run) => run[key]));
  const ratio = least(fewer) / least(more);
  const figures = `${least(fewer).toPrecision(3)} / ${least(more).toPrecision(3)} = ${ratio.toFixed(2)}`;
  console.log(`${key}, ${fewer} / ${more} processes: ${figures} (target ${target}${ratio > target ? '' : ', missed'})`);
  if (!(ratio > target)) process.exitCode = 1;
}
compare('assemble', 1, 2, 1.6);
compare('solve', 1, 2, 1.3);
compare('peakMB', 1, 2, 1);
compare('peakMB', 2, 4, 1);
if (!runs.every(({ integral }) => Math.abs(integral / runs[0]!.integral - 1) < 1e-8))
  throw new Error('the runs disagree on the integral of the solution');
