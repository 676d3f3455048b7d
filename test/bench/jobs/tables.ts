import { markdownTable } from '../results.js';
import type { Answer } from './problems.js';

export interface Run extends Answer {
  /** From the mesh in memory to the values. */
  readonly seconds: number;
  readonly cpuSeconds: number;
  /** With start-up, imports and the reading of the mesh. */
  readonly processSeconds: number;
  readonly peakRssMB: number;
}

/** One job on each side that was run. */
export interface Row {
  readonly name: string;
  readonly ours: Run;
  /** Ours on more threads. */
  readonly threaded?: Run | undefined;
  /** FEniCSx, or another build. */
  readonly other?: Run | undefined;
}

/** Each side stops at a residual of 1e-10, with an error of its own. */
const AGREEMENT = 1e-7;

/** The best times and the highest memory. */
export function bestOf(runs: readonly Run[]): Run {
  const least = (key: 'seconds' | 'cpuSeconds' | 'processSeconds'): number => Math.min(...runs.map((run) => run[key]));
  return {
    ...runs[0]!,
    seconds: least('seconds'),
    cpuSeconds: least('cpuSeconds'),
    processSeconds: least('processSeconds'),
    peakRssMB: Math.max(...runs.map((run) => run.peakRssMB)),
  };
}

/** The largest difference of two values, as a share of the largest value. */
function differenceOf(ours: Answer, other: Answer): number {
  const differences = other.values.map((value, i) => Math.abs((ours.values[i] ?? NaN) - value));
  return Math.max(...differences) / Math.max(...other.values.map(Math.abs));
}

/** A sentence for each way in which the sides of a job differ. */
export function disagreements({ name, ours, threaded, other }: Row): string[] {
  const found: string[] = [];
  if (other && other.dofs !== ours.dofs)
    found.push(`${name}: we have ${ours.dofs} unknowns, and the other ${other.dofs}`);
  if (other && !(differenceOf(ours, other) <= AGREEMENT))
    found.push(`${name}: our values are ${ours.values.join(', ')}, and the other's ${other.values.join(', ')}`);
  if (threaded && differenceOf(ours, threaded) !== 0) found.push(`${name}: the values depend on the number of threads`);
  return found;
}

const geometricMean = (ratios: readonly number[]): number => ratios.reduce((a, b) => a * b) ** (1 / ratios.length);

interface Column {
  readonly title: string;
  /** Nothing if a side that it needs was not run. */
  readonly cell: (row: Row) => string | undefined;
  readonly mean?: (rows: readonly Row[]) => string;
}

function figure(title: string, digits: number, of: (row: Row) => number | undefined): Column {
  return { title, cell: (row) => of(row)?.toFixed(digits) };
}

function ratio(title: string, of: (row: Row) => number | undefined): Column {
  return { ...figure(title, 2, of), mean: (rows) => geometricMean(rows.map((row) => of(row)!)).toFixed(2) };
}

const UNKNOWNS: Column = { title: 'Unknowns', cell: ({ ours }) => ours.dofs.toLocaleString('en') };
const DIFFERENCE: Column = {
  title: 'Values differ by',
  cell: ({ ours, other }) => other && differenceOf(ours, other).toExponential(0),
};

function tableOf(rows: readonly Row[], all: readonly Column[]): string {
  const columns = all.filter(({ cell }) => cell(rows[0]!) !== undefined);
  const lines = rows.map((row) => [row.name, ...columns.map(({ cell }) => cell(row)!)]);
  if (rows.length > 1 && columns.some(({ mean }) => mean))
    lines.push(['Geometric mean', ...columns.map(({ mean }) => mean?.(rows) ?? '')]);
  return markdownTable(['Job', ...columns.map(({ title }) => title)], lines);
}

export function peerTable(rows: readonly Row[], threads: number): string {
  return tableOf(rows, [
    UNKNOWNS,
    figure('Barchan, s', 2, ({ ours }) => ours.seconds),
    figure('FEniCSx, s', 2, ({ other }) => other?.seconds),
    ratio('Time ratio', ({ ours, other }) => other && ours.seconds / other.seconds),
    figure(`${threads} threads, s`, 2, ({ threaded }) => threaded?.seconds),
    ratio('Speed-up', ({ ours, threaded }) => threaded && ours.seconds / threaded.seconds),
    figure('Barchan, MB', 0, ({ ours }) => ours.peakRssMB),
    figure('FEniCSx, MB', 0, ({ other }) => other?.peakRssMB),
    ratio('Memory ratio', ({ ours, other }) => other && ours.peakRssMB / other.peakRssMB),
    DIFFERENCE,
  ]);
}

export function startUpTable(rows: readonly Row[]): string {
  return tableOf(rows, [
    UNKNOWNS,
    figure('With start-up, ms', 0, ({ ours }) => 1e3 * ours.processSeconds),
    figure('Other build, ms', 0, ({ other }) => other && 1e3 * other.processSeconds),
    ratio('Time ratio', ({ ours, other }) => other && ours.processSeconds / other.processSeconds),
    DIFFERENCE,
  ]);
}

/** How our cost for each unknown grows from the same jobs at another scale. */
export function growthTable(before: readonly Row[], rows: readonly Row[]): string {
  const growth = (key: 'seconds' | 'peakRssMB') => (row: Row) => {
    const { ours } = before[rows.indexOf(row)]!;
    return row.ours[key] / row.ours.dofs / (ours[key] / ours.dofs);
  };
  return tableOf(rows, [
    UNKNOWNS,
    ratio('Growth of time per unknown', growth('seconds')),
    ratio('Growth of memory per unknown', growth('peakRssMB')),
  ]);
}
