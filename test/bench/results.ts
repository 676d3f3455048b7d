/** One line of the baseline's output, or of ours. Times are in seconds; the top of peer/peer.cc defines the fields. */
export interface Result {
  readonly workload: string;
  readonly dofs: number;
  readonly nonzeros: number;
  readonly setup: number;
  readonly residual: number;
  readonly jacobian: number;
  readonly frobenius: number;
  readonly residualNorm: number;
  readonly solve?: number;
  readonly iterations?: number;
  readonly solutionMax?: number;
  readonly peakRssMB: number;
}

export interface Pair {
  readonly ours: Result;
  readonly baseline: Result;
}

/** The best time of each phase, and the highest memory, of several runs of one workload. */
export function bestOf(runs: readonly Result[]): Result {
  const least = (key: 'setup' | 'residual' | 'jacobian'): number => Math.min(...runs.map((run) => run[key]));
  const peakRssMB = Math.max(...runs.map((run) => run.peakRssMB));
  const solves = runs.flatMap(({ solve }) => solve ?? []);
  return {
    ...runs[0]!,
    ...(solves.length > 0 && { solve: Math.min(...solves) }),
    setup: least('setup'),
    residual: least('residual'),
    jacobian: least('jacobian'),
    peakRssMB,
  };
}

/** The relative difference allowed in each. The norms sum millions of terms, in another order on each side. */
const CHECKSUMS = [
  ['dofs', 0],
  ['nonzeros', 0],
  ['frobenius', 1e-9],
  ['residualNorm', 1e-9],
] as const;

/** A sentence for each checksum on which the two sides differ. */
export function disagreements({ ours, baseline }: Pair): string[] {
  return CHECKSUMS.filter(([key, tolerance]) => !(Math.abs(ours[key] / baseline[key] - 1) <= tolerance)).map(
    ([key]) => `${ours.workload}: ${key} is ${ours[key]}, but the baseline's is ${baseline[key]}`,
  );
}

const MEASURES: Record<string, (result: Result) => number> = {
  'set-up, ms': ({ setup }) => 1000 * setup,
  'residual, ms': ({ residual }) => 1000 * residual,
  'Jacobian, ms': ({ jacobian }) => 1000 * jacobian,
  'all three, ms': ({ setup, residual, jacobian }) => 1000 * (setup + residual + jacobian),
  'peak memory, MB': ({ peakRssMB }) => peakRssMB,
};

/** A Markdown table of our figures over the baseline's, with the geometric mean if there are several workloads. */
export function ratioTable(pairs: readonly Pair[]): string {
  const measures = Object.values(MEASURES);
  const ratio = (ours: number, theirs: number): string =>
    `${ours.toFixed(1)} / ${theirs.toFixed(1)} = ${(ours / theirs).toFixed(2)}`;
  const mean = (measure: (result: Result) => number): string =>
    (
      pairs.reduce((product, { ours, baseline }) => (product * measure(ours)) / measure(baseline), 1) **
      (1 / pairs.length)
    ).toFixed(2);
  const header = ['Barchan / DUNE', ...Object.keys(MEASURES)];
  const rows = pairs.map(({ ours, baseline }) => [
    ours.workload,
    ...measures.map((of) => ratio(of(ours), of(baseline))),
  ]);
  if (pairs.length > 1) rows.push(['geometric mean', ...measures.map(mean)]);
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]!.length)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((text, column) => text.padStart(widths[column]!)).join(' | ')} |`)
    .join('\n');
}
