/*
 * What iterating and factoring would cost for one matrix, in nanoseconds of a nominal processor. Only ratios matter. No
 * clock is read, so that the choice, and with it the last digits of a result, is the same in every run.
 */
import { freeMemory } from '../base/host-memory.js';
import { memo } from '../base/memo.js';
import type { CsrMatrix } from '../linalg/csr-matrix.js';
import { estimateWork } from '../linalg/direct/forecast.js';
import type { Work } from '../linalg/direct/work.js';

/** Of an iterative method: its set-up and one iteration for each entry of the matrix, and its usual count. */
export interface IterationRates {
  readonly setUp: number;
  readonly iteration: number;
  readonly usualCount: number;
  /** What it must save to be preferred, since factors are the surer way where convergence is not proved. */
  readonly leastGain: number;
}

export const RATES = {
  scalar: { setUp: 190, iteration: 4.5, usualCount: 12, leastGain: 0 },
  system: { setUp: 190, iteration: 4.5, usualCount: 22, leastGain: 0 },
  unsymmetric: { setUp: 150, iteration: 5.5, usualCount: 30, leastGain: 2e8 },
  symmetricSaddle: { setUp: 400, iteration: 5.5, usualCount: 40, leastGain: 2e8 },
  unsymmetricSaddle: { setUp: 500, iteration: 10, usualCount: 60, leastGain: 2e8 },
} satisfies Record<string, IterationRates>;

/** The work on the vectors of an iteration weighs as much as this many entries a row. */
const VECTOR_WORK = 45;
/** The unknowns of a node are ordered as one. */
const ANALYSIS = { entry: 170, node: 13_000 };
const FACTORING = { flop: 0.12, entry: 30 };
const SUBSTITUTING = { entry: 5, matrixEntry: 15, row: 300 };
const LITTLE_FILL = { entries: 1.5, flops: 200 };
/** The estimate of the factors' size may be half the truth, and the fronts need room too. */
const BYTES_PER_ENTRY = 24;

export class Costs {
  constructor(
    private readonly A: CsrMatrix,
    private readonly unknownsPerNode: number,
    private readonly isSymmetric: boolean,
    private readonly rates: IterationRates,
    /** The estimates for earlier matrices of the same problem. */
    private readonly known: Map<string, Work>,
  ) {}

  /** Before anything is prepared. */
  favourFactors(solves: number): boolean {
    const { setUp, usualCount, leastGain } = this.rates;
    return this.factorsBeat(leastGain + setUp * this.size + this.ofIterations(solves * usualCount), solves);
  }

  /** Whether factoring now, for some solves, costs less than the iterations that are still to come. */
  favourChange(iterations: number, solves: number): boolean {
    return this.factorsBeat(this.ofIterations(iterations), solves);
  }

  private get size(): number {
    return this.A.values.length + VECTOR_WORK * this.A.rows;
  }

  private ofIterations(count: number): number {
    return count * this.rates.iteration * this.size;
  }

  /** The estimate takes time too, so it is made only if factors with the little fill of a small plane mesh would win. */
  private factorsBeat(cost: number, solves: number): boolean {
    const { length } = this.A.values;
    if (this.ofFactors({ entries: LITTLE_FILL.entries * length, flops: LITTLE_FILL.flops * length }, solves) >= cost)
      return false;
    const work = memo(this.known, `${this.size} ${this.triangles}`, () => estimateWork(this.A));
    const bytes = BYTES_PER_ENTRY * this.triangles * work.entries;
    return this.ofFactors(work, solves) < cost && bytes < freeMemory();
  }

  private get triangles(): number {
    return this.isSymmetric ? 1 : 2;
  }

  private ofFactors({ entries, flops }: Work, solves: number): number {
    const { rows, values } = this.A;
    return (
      ANALYSIS.entry * values.length +
      (ANALYSIS.node * rows) / this.unknownsPerNode +
      this.triangles * (FACTORING.flop * flops + FACTORING.entry * entries) +
      solves * (SUBSTITUTING.entry * entries + SUBSTITUTING.matrixEntry * values.length + SUBSTITUTING.row * rows)
    );
  }
}
