/* What the constraints supply in a time step, with storage or inertia. Nothing is computed until it is asked for. */
import { Balance, BALANCE, unconstrainedResidual, type BalanceVisitor } from '../../assembly/grid/balance.js';
import { DiscreteProblem } from '../../assembly/grid/discrete-problem.js';
import type { TimeHooks } from '../../assembly/operator/local-operator.js';
import { checkOneSelection } from '../../base/options.js';
import { runTask } from '../../base/progress.js';
import type { GridSelection } from '../../grid/selection.js';
import { addScaled } from '../../linalg/vectors.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import type { StationaryOptions } from '../stationary-solver.js';
import { Inertia } from './inertia.js';
import type { TimeStep } from './steps.js';

/** For the first and second derivative, 12 times the weights of f(−kh) − f(0), k = 1…4, in a one-sided difference. */
const DIFFERENCES = [[], [-48, 36, -16, 3], [-104, 114, -56, 11]];
/** The points of a difference lie in the second half of the step. */
const SPACING = 1 / 8;

/** The reactions of Σₙ dⁿ/dtⁿ terms[n](u) = 0. */
export class StepBalances {
  private knownProblem: DiscreteProblem | undefined;
  private inertia: Inertia | undefined;

  constructor(
    private readonly terms: readonly DiscreteProblem[],
    private readonly hooks: TimeHooks,
    private readonly constraints: readonly Constraint[],
    private readonly options: StationaryOptions,
  ) {}

  /** The operator without a time derivative, under all constraints. */
  private get problem(): DiscreteProblem {
    const { trial, operator } = this.terms[0]!;
    return (this.knownProblem ??= new DiscreteProblem(trial, trial, operator, this.constraints));
  }

  /** The members of the step that reached `x`. `rates` gives the terms with a time derivative. */
  membersOf(time: number, x: Float64Array, rates: (steady: Float64Array) => Float64Array): Pick<TimeStep, 'reaction'> {
    const visit: BalanceVisitor = (work) =>
      this.at(time, () => {
        const residual = unconstrainedResidual(this.terms[0]!, x);
        addScaled(residual, 1, rates(residual));
        return work(new Balance(this.problem, x, residual));
      });
    const reaction = (on?: GridSelection, ...surplus: unknown[]): unknown => {
      checkOneSelection('reaction', surplus);
      return visit((balance) => balance.reaction(on, this.problem.warnings, true));
    };
    return { reaction, [BALANCE]: visit } as Pick<TimeStep, 'reaction'>;
  }

  /** The storage as implicit Euler has it, so that reactions times steps add up to the change of m. */
  meanRate(from: number, before: Float64Array, x: Float64Array, dt: number): Float64Array {
    const earlier = this.at(from, () => unconstrainedResidual(this.terms[1]!, before));
    return unconstrainedResidual(this.terms[1]!, x).map((mass, dof) => (mass - earlier[dof]!) / dt);
  }

  /**
   * The terms with a time derivative at one instant. Constrained DOFs follow their data, and the highest derivative of
   * the free ones is that which balances their rows, in which `steady` holds the other terms.
   */
  rateAt(time: number, dt: number, x: Float64Array, steady: Float64Array, velocity?: () => Float64Array): Float64Array {
    const highest = this.terms.at(-1)!;
    const rates = new Float64Array(x.length);
    let v: Float64Array | undefined;
    this.terms.forEach(({ operator, jacobianIdentity }, order) => {
      if (order === 0) return;
      // A uniform motion gives a constant mass no second derivative, but it would add rounding.
      const isMoved = order === 2 ? !jacobianIdentity : Object.entries(operator.flags).some(isAlphaFlag);
      addScaled(rates, 1, this.derivative(order, time, dt, x, isMoved ? (v ??= velocity?.()) : undefined));
    });
    const inertia = (this.inertia ??= runTask(
      Inertia.of(highest.trial, highest.operator, this.constraints, x, this.options),
    ));
    const load = steady.map((entry, dof) => -entry - rates[dof]!);
    inertia.problem.constraints.restrict(load);
    runTask(inertia.linearise(x));
    runTask(highest.assembler.addVector(x, runTask(inertia.solve(load)), rates));
    return rates;
  }

  /** Of one term, while the free DOFs move with `v` or stand still. */
  private derivative(
    order: number,
    time: number,
    dt: number,
    x: Float64Array,
    v: Float64Array | undefined,
  ): Float64Array {
    const h = SPACING * dt;
    const valueAt = (k: number): Float64Array =>
      this.at(time - k * h, () => {
        const state = x.slice();
        if (v) addScaled(state, -k * h, v);
        this.problem.impose(state);
        return unconstrainedResidual(this.terms[order]!, state);
      });
    const [now, derivative] = [valueAt(0), new Float64Array(x.length)];
    DIFFERENCES[order]!.forEach((weight, k) => {
      const change = valueAt(k + 1);
      addScaled(change, -1, now);
      addScaled(derivative, weight / (12 * h ** order), change);
    });
    return derivative;
  }

  private at<T>(time: number, work: () => T): T {
    const { hooks } = this;
    const now = hooks.getTime();
    hooks.setTime(time);
    try {
      return work();
    } finally {
      hooks.setTime(now);
    }
  }
}

const isAlphaFlag = ([name, value]: [string, boolean]): boolean => value && name.startsWith('doAlpha');
