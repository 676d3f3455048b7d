// The speed that users get: each line compares two figures of scenarios.ts.
import { markdownTable, quotient } from '../results.js';
import type { Figures, Scenario } from './scenarios.js';

/** Runs a scenario in a new process. */
export type Run = <S extends Scenario>(scenario: S) => Figures<S>;

type Line = [title: string, figure: number, reference: number, limit?: number];

/** The best milliseconds of a scenario and of the shipped operator on an ordered mesh, run in turns. */
function besideShipped(
  run: Run,
  rounds: number,
  scenario: 'written' | 'writtenAfterOthers' | 'varying' | 'shuffled',
  phase: 'assembly' | 'total',
): [number, number] {
  const turns = Array.from({ length: rounds }, () => [run(scenario)[phase], run('shipped')[phase]]);
  const best = (side: number): number => 1000 * Math.min(...turns.map((turn) => turn[side]!));
  return [best(0), best(1)];
}

export const comparisons: Record<string, (run: Run, rounds: number) => Line[]> = {
  user: (run, rounds) => [
    ["a user's Poisson / ours, ms", ...besideShipped(run, rounds, 'written', 'assembly'), 1.2],
    ['the same after ten other operators, ms', ...besideShipped(run, rounds, 'writtenAfterOthers', 'assembly'), 1.2],
  ],
  coefficient: (run, rounds) => [
    ['K as a function / a constant, ms', ...besideShipped(run, rounds, 'varying', 'assembly'), 2],
  ],
  cold(run, rounds) {
    const runs = Array.from({ length: rounds }, () => run('shipped'));
    const best = (key: 'first' | 'total'): number => 1000 * Math.min(...runs.map((figures) => figures[key]));
    return [['first call / best, with set-up, ms', best('first'), best('total')]];
  },
  shuffled: (run, rounds) => [
    ['shuffled mesh / ordered, with set-up, ms', ...besideShipped(run, rounds, 'shuffled', 'total'), 1.5],
  ],
  renumbered(run, rounds) {
    const turns = Array.from({ length: rounds }, () => ({ ...run('renumbered'), ordered: run('shipped').total }));
    const best = (key: keyof (typeof turns)[0]): number => 1000 * Math.min(...turns.map((turn) => turn[key]));
    return [
      ['shuffled and then renumbered / ordered, ms', best('total'), best('ordered')],
      ['the same with the time of renumber, ms', best('withRenumbering'), best('ordered')],
    ];
  },
  leak(run) {
    const { before, after } = run('manySolves');
    return [
      // Compiled code comes and goes by some 400 kB. One vector kept from each solve would add 3000 kB of buffers.
      ['heap after 1000 solves / before, kB', after.heapUsed / 1000, before.heapUsed / 1000, 1.05],
      ['buffers and WebAssembly, likewise', after.external / 1000, before.external / 1000, 1.01],
    ];
  },
  size(run) {
    const [small, large] = [run('million'), run('tenMillion')];
    return [
      ['10⁷ unknowns / 10⁶, µs for each', 1e6 * large.seconds, 1e6 * small.seconds, 1.5],
      ['10⁷ unknowns / 10⁶, bytes for each', large.bytes, small.bytes, 1.5],
    ];
  },
};

export function comparisonTable(lines: readonly Line[]): string {
  return markdownTable(
    ['In use', 'ratio', 'target'],
    lines.map(([title, figure, reference, limit]) => [
      title,
      quotient(figure, reference),
      limit === undefined ? '' : `${limit}, ${figure / reference <= limit ? 'met' : 'missed'}`,
    ]),
  );
}
