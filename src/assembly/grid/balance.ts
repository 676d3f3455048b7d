import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { runTask } from '../../base/progress.js';
import type { Warnings } from '../../base/warnings.js';
import { selectEntities, type GridSelection } from '../../grid/selection.js';
import { marksOn, sumOverDofs, sumsByLeaf, widened } from '../../spaces/dof-sums.js';
import { Fields, noiseOn } from '../../spaces/fields.js';
import { holdsAnywhere } from '../../spaces/ghost-cells.js';
import type { DiscreteProblem } from './discrete-problem.js';

/** The share of a row's terms that a solver may leave in its residual. */
const UNSOLVED = 1e-8;
/** A nodal flux above this share of its row's terms owes nothing to the solver. */
const RELIABLE = 1e-7;
/** A sum of a row's entries below this share of them is zero. */
const CANCELLED = 1e-12;
/** The error, as a share of a flux, that rivals it. */
const RIVAL = 0.01;
/** What is left out may be this share of the nodal fluxes in a selection, which also allows for a loose solver. */
const NEGLIGIBLE = 1e-3;
/** A selection is judged as if it had at least this share of all that flows. */
const LEAST_SHARE = 0.1;

/** The key under which a time step keeps its {@link BalanceVisitor}. */
export const BALANCE = Symbol('balance');

/** Calls `work` while the operators are at the time of the balance. */
export type BalanceVisitor = <T>(work: (balance: Balance) => T) => T;

/** The sum of all terms of a problem at the state `x`, in each DOF. At a solution, it is what the constraints supply. */
export class Balance {
  readonly fields: Fields;
  /** What the constraints supply, in the directions that they hold. */
  readonly supplied: Float64Array;
  /** The remainder, in the free DOFs. */
  readonly rest: Float64Array;
  private knownTerms: Float64Array | undefined;

  constructor(
    readonly problem: DiscreteProblem,
    readonly x: Float64Array,
    /** With storage or inertia, if there is any. */
    readonly residual: Float64Array = unconstrainedResidual(problem, x),
  ) {
    this.fields = new Fields(problem.trial);
    this.rest = residual.slice();
    problem.constraints.restrict(this.rest);
    this.supplied = residual.map((entry, dof) => entry - this.rest[dof]!);
  }

  /** For each row, the size of the terms that cancel in it. */
  get terms(): Float64Array {
    return (this.knownTerms ??= this.rowSizes(this.x));
  }

  /** The rest in the rows where it is more than a solver leaves. All processes must ask for it together. */
  get imbalance(): Float64Array {
    const { terms } = this;
    return this.rest.map((entry, dof) => (Math.abs(entry) > UNSOLVED * terms[dof]! ? entry : 0));
  }

  /** The residual's sum on a selection, for each leaf. Unless `isOfStep`, the state may be no solution of the problem. */
  reaction(on: GridSelection | undefined, warnings: Warnings, isOfStep: boolean): unknown {
    const { problem, residual } = this;
    const { trial: space } = problem;
    const sums = sumOverDofs('reaction', space, residual, on);
    const isInDoubt = !isOfStep && !warnings.has('not-balanced');
    if (warnings.has('rounding') && !isInDoubt) return sums;
    if (problem.operator.lacks.some((name) => name.startsWith('jacobianApply'))) return sums;
    const marks = on === undefined ? residual.map(() => 1) : marksOn(space, selectEntities(space.grid, on));
    const shares = residual.map((entry, dof) => entry * marks[dof]!);
    try {
      // A residual needs no Jacobian, so one that is not finite at this state must not cost the result.
      this.knownTerms ??= this.rowSizes(this.x);
    } catch (error) {
      if (error instanceof BarchanError) return sums;
      throw error;
    }
    if (isInDoubt) warnings.once('not-balanced', this.missingTerms('reaction', on, marks, 'step.reaction(on)'));
    warnings.once('rounding', this.lostDigits('reaction', on, marks, shares));
    return sums;
  }

  /** The message for a result from the marked rows, if the state does not solve the problem next to those that are held. */
  missingTerms(
    owner: string,
    on: GridSelection | undefined,
    marks: Float64Array,
    exactCall: string,
  ): string | undefined {
    const { trial, constraints } = this.problem;
    const held = marks.map((mark, dof) => (constraints.isConstrained[dof] ? mark : 0));
    const nodal = this.supplied.map((entry, dof) => entry * held[dof]!);
    if (!this.lacksTerms(widened(trial, held), nodal)) return undefined;
    return (
      `${owner} was given a function that the grid operator does not balance next to ${placeOf(on)}, so the result ` +
      `lacks the storage or inertia of a time step, or the terms of another problem. In a time step, call ${exactCall}. ` +
      'Else use the grid operator that u solves, with the whole sum. If u solves this one, lower the tolerance'
    );
  }

  /** Whether the free rows among those marked in `near` lack terms that matter beside the fluxes `nodal`. */
  lacksTerms(near: Float64Array, nodal: Float64Array): boolean {
    return this.exceeds(
      near,
      this.fields.sums((dof) => NEGLIGIBLE * Math.abs(nodal[dof]!)),
    );
  }

  /** Whether the rest in the marked rows is above a field's bound. What cancels, as between periodic sides, is not. */
  exceeds(marks: Float64Array, bounds: Float64Array): boolean {
    const { imbalance } = this;
    const rests = this.netSizes((dof) => (marks[dof] ? imbalance[dof]! : 0));
    if (rests.every((rest, field) => rest <= bounds[field]!)) return false;
    const { flows } = this.flows();
    return rests.some((rest, field) => rest > Math.max(bounds[field]!, NEGLIGIBLE * LEAST_SHARE * flows[field]!));
  }

  /**
   * The message for a result, the sum of `shares`, whose digits are lost in the terms that cancel in the marked rows.
   * An error that is small beside the other fluxes of the problem is none, and nor is one where nothing flows at all.
   */
  lostDigits(
    owner: string,
    on: GridSelection | undefined,
    marks: Float64Array,
    shares: Float64Array,
  ): string | undefined {
    const errors = this.errorsIn(marks);
    const results = this.netSizes((dof) => shares[dof]!);
    const suspects = [...errors.keys()].filter((field) => errors[field]! > RIVAL * results[field]!);
    if (suspects.length === 0) return undefined;
    const { flows, isHeld } = this.flows();
    const field = suspects.find((field) =>
      flows[field]! > 0 ? errors[field]! > RIVAL * flows[field]! : this.drivesLessThan(field, errors[field]!, isHeld),
    );
    if (field === undefined) return undefined;
    return (
      `rounding has taken the digits of ${owner} on ${placeOf(on)}: far larger terms cancel in it, and leave an error of ` +
      `about ${errors[field]!.toExponential(0)} in a result of size ${results[field]!.toExponential(1)}. This happens at a ` +
      'very good conductor or stiff part, under a huge Robin coefficient, and in a slender body. Ask on a side where the ' +
      'material is softer and use the balance, or shift u so that it is zero here, or lower the contrast'
    );
  }

  /** For each field, the sum of the sizes of its leaves' sums. */
  netSizes(term: (dof: number) => number): Float64Array {
    const sizes = new Float64Array(this.fields.count);
    sumsByLeaf(this.problem.trial, term).forEach((sum, leaf) => (sizes[this.fields.ofLeaf[leaf]!]! += Math.abs(sum)));
    return sizes;
  }

  /**
   * For each field, all that is known for sure to enter or leave: through constraints, as a load, or by an exchange such
   * as a Robin term. `isHeld` marks the DOFs with such an exchange.
   */
  flows(): { flows: Float64Array; isHeld: Float64Array } {
    const { x, terms, supplied } = this;
    const ones = x.map(() => 1);
    const [rowSums, entries] = [this.jacobianTimes(ones), this.rowSizes(ones)];
    const isHeld = rowSums.map((sum, dof) => Number(Math.abs(sum) > CANCELLED * entries[dof]!));
    const loads = this.loads();
    const ifReliable = (flow: number, dof: number): number =>
      Math.abs(flow) > RELIABLE * terms[dof]! ? Math.abs(flow) : 0;
    const flows = this.fields.sums(
      (dof) =>
        ifReliable(supplied[dof]!, dof) +
        (isHeld[dof] ? ifReliable(loads[dof]! + rowSums[dof]! * x[dof]!, dof) : Math.abs(loads[dof]!)),
    );
    return { flows, isHeld };
  }

  /** A nonlinear operator may have no value at zero. */
  private loads(): Float64Array {
    const zero = new Float64Array(this.x.length);
    return this.problem.operator.flags.isLinear ? unconstrainedResidual(this.problem, zero) : zero;
  }

  /** Rounding in the marked rows, and what the solver has left near them; all that it has left, if they bear it all. */
  private errorsIn(marks: Float64Array): Float64Array {
    const { fields, problem, terms, rest, imbalance } = this;
    const leftover = (dof: number): number => rest[dof]! - imbalance[dof]!;
    const near = widened(problem.trial, marks);
    const rounding = fields.sums((dof) => marks[dof]! * Number.EPSILON * terms[dof]!);
    const nearby = this.netSizes((dof) => near[dof]! * leftover(dof));
    const { isConstrained } = problem.constraints;
    const within = fields.sums((dof) => (isConstrained[dof] ? marks[dof]! : 0));
    const beyond = fields.sums((dof) => (isConstrained[dof] ? 1 - marks[dof]! : 0));
    const all = this.netSizes(leftover);
    return rounding.map((error, f) => error + Math.max(nearby[f]!, within[f]! > 0 && beyond[f] === 0 ? all[f]! : 0));
  }

  /** Whether the held values differ, and some part is so soft that their difference drives less through it than shows. */
  private drivesLessThan(field: number, error: number, isHeld: Float64Array): boolean {
    const { x, fields, problem } = this;
    const { isConstrained } = problem.constraints;
    const size = fields.sizes(x)[field]!;
    const given = this.spread(field, (dof) => isConstrained[dof] === 1);
    const solved = this.spread(field, (dof) => isHeld[dof] === 1 || isConstrained[dof] === 1);
    const spread = Math.max(given > 8 * Number.EPSILON * size ? given : 0, solved > 1e-6 * size ? solved : 0);
    if (spread === 0) return false;
    const driven = this.rowSizes(x.map((_, dof) => (fields.ofDof[dof] === field ? spread : 0)));
    const isSoft = (flow: number, dof: number): boolean =>
      fields.ofDof[dof] === field && flow > 0 && RIVAL * flow < error;
    return holdsAnywhere(problem.trial.grid, driven.some(isSoft));
  }

  /** The largest deviation of a leaf from its mean, among some DOFs. */
  private spread(field: number, counts: (dof: number) => boolean): number {
    const { x, fields } = this;
    const { trial: space } = this.problem;
    const numbers = sumsByLeaf(space, (dof) => Number(counts(dof)));
    const deviations = x.map((value, dof) => (counts(dof) ? value : 0));
    // The second pass removes what rounding left of the mean.
    for (let pass = 0; pass < 2; pass++)
      sumsByLeaf(space, (dof) => deviations[dof]!).forEach((sum, leaf) => {
        for (const dof of space.leaves[leaf]!.indices) if (counts(dof)) deviations[dof]! -= sum / numbers[leaf]!;
      });
    return fields.sizes(deviations)[field]!;
  }

  /** About Σⱼ |Jᵢⱼ zⱼ|. Random factors undo the cancellation, and two draws make a chance zero unlikely. */
  private rowSizes(z: Float64Array): Float64Array {
    const [first, second] = [0, 1].map((draw) =>
      this.jacobianTimes(noiseOn(this.problem.trial, draw).map((random, dof) => random * z[dof]!)),
    );
    return first!.map((entry, dof) => 2 * Math.hypot(entry, second![dof]!));
  }

  private jacobianTimes(z: Float64Array): Float64Array {
    const out = new Float64Array(z.length);
    runTask(this.problem.assembler.addVector(this.x, z, out));
    return out;
  }
}

export function unconstrainedResidual(
  { assembler }: Pick<DiscreteProblem, 'assembler'>,
  x: Float64Array,
): Float64Array {
  const residual = new Float64Array(x.length);
  runTask(assembler.addVector(x, undefined, residual));
  return residual;
}

/** For a message. */
export function placeOf(on: GridSelection | undefined): string {
  if (on === undefined) return 'the whole boundary';
  return typeof on === 'function' ? 'the selected facets' : describe(on);
}
