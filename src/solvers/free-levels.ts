import { rounded } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { LinearMap } from '../linalg/solver.js';
import { addScaled } from '../linalg/vectors.js';
import type { ConstraintMap } from '../spaces/constraints/constraint-map.js';
import type { ZeroMean } from '../spaces/constraints/constraint.js';
import { roundingAt, type Reductions } from './reductions.js';

interface Level extends ZeroMean {
  /** The constant function in the free DOFs. */
  readonly mode: Float64Array;
  /** The reduced load of a unit source. */
  readonly source: Float64Array;
}

/**
 * The constants that a problem leaves open and its zero means settle. The result is that of a Lagrange multiplier for
 * each mean, without its dense row. The constants are taken to be in the kernel of the transposed matrix too.
 */
export class FreeLevels {
  private readonly levels: readonly Level[];

  constructor(
    constraints: ConstraintMap,
    private readonly matrix: LinearMap,
    private readonly reductions: Reductions,
    means = constraints.means,
  ) {
    const { norm, anywhere, accumulated } = reductions;
    const levels: Level[] = [];
    const refusals = new Map<ZeroMean['leaf'], string>();
    for (const mean of means) {
      const [mode, source, image] = [mean.constant.slice(), mean.weights.slice(), new Float64Array(matrix.rows)];
      constraints.extend(mode);
      const isConstrained = anywhere(mode.some((value, dof) => Math.abs(value - mean.constant[dof]!) > 1e-9));
      for (const dof of constraints.dofs) mode[dof] = 0;
      matrix.apply(mode, image);
      constraints.restrict(source);
      if (isConstrained) refusals.set(mean.leaf, 'another constraint, such as a Dirichlet value,');
      else if (norm(accumulated(image)) > roundingAt(matrix, mode, reductions))
        refusals.set(mean.leaf, 'the operator, as by a reaction or a Robin term,');
      else levels.push({ ...mean, mode, source });
    }
    // A piece whose level is fixed needs no mean, but some piece must.
    for (const [leaf, by] of refusals) if (!levels.some((level) => level.leaf === leaf)) throw alreadyFixed(by);
    this.levels = levels;
  }

  get nullSpace(): Float64Array[] {
    return this.levels.map(({ mode }) => mode);
  }

  /** Refuses a residual at `x` that no solution can cancel. */
  checkBalance(residual: Float64Array, x: Float64Array): void {
    const { dot } = this.reductions;
    for (const level of this.levels) {
      const { mode, tolerance } = level;
      const excess = dot(mode, residual);
      const total = dot(mode.map(Math.abs), residual.map(Math.abs));
      if (Math.abs(excess) > tolerance * total + roundingAt(this.matrix, x, this.reductions))
        throw new BarchanError(
          'singular',
          `the problem has no solution: ${this.netFlow(level, x) ?? netSource(-excess, total)}`,
        );
    }
  }

  /** What is wrong with an enclosed flow whose boundary values, which `x` has, do not conserve its volume. */
  private netFlow({ outflow }: Level, x: Float64Array): string | undefined {
    if (!outflow) return undefined;
    const { dot, norm } = this.reductions;
    const net = dot(outflow, x);
    if (Math.abs(net) <= 1e-12 * norm(outflow) * norm(x)) return undefined;
    return (
      `inflow and outflow of an enclosed flow must balance, but the boundary values give a net ` +
      `${net > 0 ? 'outflow' : 'inflow'} of ${rounded(Math.abs(net), 4)}. Correct them, or leave an outlet without a ` +
      'dirichlet entry; if a coarse grid is the cause, give the pressure a zeroMean with a higher tolerance'
    );
  }

  /** Takes what is out of balance off a residual, as a uniform source. */
  balance(residual: Float64Array): void {
    const { dot } = this.reductions;
    for (const { mode, source } of this.levels) addScaled(residual, -dot(mode, residual) / dot(mode, source), source);
  }

  /** Adds the constants that make the means of `x` zero. */
  centre(x: Float64Array): void {
    const { dot } = this.reductions;
    for (const { weights, constant } of this.levels) addScaled(x, -dot(weights, x) / dot(weights, constant), constant);
  }
}

function netSource(net: number, total: number): string {
  return (
    `with a zero mean, sources and boundary fluxes must balance, but they leave ${rounded(net, 4)}, which is ` +
    `${(Math.abs(net) / total).toPrecision(2)} of the load. Correct the data; if a coarse grid or quadrature is the ` +
    'cause, raise the tolerance of zeroMean'
  );
}

function alreadyFixed(by: string): BarchanError {
  return new BarchanError(
    'invalid-constraint',
    `zeroMean needs a function that is determined only up to a constant, but ${by} fixes its level; leave zeroMean out`,
  );
}
