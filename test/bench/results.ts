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
  // Each side stops at a residual of 1e-8, with an error of its own.
  ['solutionMax', 1e-6],
] as const;

/** A sentence for each checksum on which the two sides differ. */
export function disagreements({ ours, baseline }: Pair): string[] {
  return CHECKSUMS.flatMap(([key, tolerance]) => {
    const [value, expected] = [ours[key], baseline[key]];
    if (expected === undefined || Math.abs((value ?? NaN) / expected - 1) <= tolerance) return [];
    return `${ours.workload}: ${key} is ${value ?? 'missing'}, but the baseline's is ${expected}`;
  });
}

const MEASURES: Record<string, (result: Result) => number> = {
  'set-up, ms': ({ setup }) => 1000 * setup,
  'residual, ms': ({ residual }) => 1000 * residual,
  'Jacobian, ms': ({ jacobian }) => 1000 * jacobian,
  'all three, ms': ({ setup, residual, jacobian }) => 1000 * (setup + residual + jacobian),
  'peak memory, MB': ({ peakRssMB }) => peakRssMB,
};

/** Our figures over the baseline's, with the geometric mean and the worst if there are several workloads. */
export function ratioTable(pairs: readonly Pair[]): string {
  const measures = Object.values(MEASURES);
  const rows = pairs.map(({ ours, baseline }) => [
    ours.workload,
    ...measures.map((of) => quotient(of(ours), of(baseline))),
  ]);
  const summary = (title: string, summarise: (ratios: number[]) => number): string[] => [
    title,
    ...measures.map((of) => summarise(pairs.map(({ ours, baseline }) => of(ours) / of(baseline))).toFixed(2)),
  ];
  if (pairs.length > 1)
    rows.push(
      summary('geometric mean', (ratios) => ratios.reduce((a, b) => a * b) ** (1 / ratios.length)),
      summary('worst', (ratios) => Math.max(...ratios)),
    );
  return markdownTable(['Barchan / DUNE', ...Object.keys(MEASURES)], rows);
}

/** A sentence on the solve, if the workload has one. */
export function solveLines({ ours, baseline }: Pair): string[] {
  if (ours.solve === undefined || baseline.solve === undefined) return [];
  const times = quotient(1000 * ours.solve, 1000 * baseline.solve);
  return [
    `${ours.workload}'s solve, ms: ${times}, in ${String(ours.iterations)} / ${String(baseline.iterations)} iterations.`,
  ];
}

export function quotient(figure: number, reference: number): string {
  return `${figure.toFixed(1)} / ${reference.toFixed(1)} = ${(figure / reference).toFixed(2)}`;
}

export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]!.length)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((text, column) => text.padStart(widths[column]!)).join(' | ')} |`)
    .join('\n');
}
