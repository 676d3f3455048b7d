import { defineLocalOperator } from '../../assembly/operator/define.js';
import { checkFinite, checkOptions, checkPositive } from '../../base/options.js';
import type { Dim } from '../../geometry/vector.js';
import { coefficient } from '../../spaces/coefficient.js';
import type { Data } from '../../spaces/data.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import type { QuadraturePoint } from '../../spaces/local/types.js';
import { checkLeafSpace, type SpaceFor, type LagrangeLeaf } from '../space-for.js';
import { constantsOn, type Estimator } from './estimator.js';

/** The step to judge, and the source of the equation. */
export interface TemporalEstimatorOptions<W extends Dim = Dim> {
  /** The start of the step. */
  readonly time: number;
  /** Its length. */
  readonly dt: number;
  /** The source, 0 by default. */
  readonly f?: Data<number, W> | undefined;
  /** The polynomial degree that is integrated exactly; by default 2k on affine cells. */
  readonly quadratureOrder?: number | undefined;
}

/** Simpson's rule on [0, 1]. */
const NODES = [0, 1 / 2, 1];
const WEIGHTS = [1 / 6, 2 / 3, 1 / 6];

const simpson = (values: readonly number[]): number => values.reduce((sum, value, m) => sum + WEIGHTS[m]! * value, 0);

/**
 * The residual estimator of the error of one time step, h²/Δt ‖U‖² + h² ∫ ‖f − f̄‖² dt in each cell. It is applied to
 * the change U of the solution over the step. `preStep(time, dt, stages)` moves it to another step.
 * @example errorIndicators(temporalEstimator(space, { f: 1, time: 0.5, dt: 0.1 }), change)
 */
export function temporalEstimator<D extends Dim, T extends LagrangeLeaf, W extends Dim, Given = T>(
  space: SpaceFor<FunctionSpace<D, T, W>, Given, 'temporalEstimator needs a space of one lagrange(k)'>,
  options: TemporalEstimatorOptions<NoInfer<W>>,
): Estimator<D, T, W>;
export function temporalEstimator(space: FunctionSpace<Dim, LagrangeLeaf>, options: TemporalEstimatorOptions): unknown {
  checkLeafSpace('temporalEstimator', space, 'lagrange');
  checkOptions('temporalEstimator', options, ['time', 'dt', 'f', 'quadratureOrder']);
  const { f: source = 0 } = options;
  const f = coefficient(space.grid, 'f', 'scalar', source);
  let step = checkedStep(options.time, options.dt);

  /** The mean of (f − f̄)² over the step. */
  function oscillation(q: QuadraturePoint): number {
    const values = NODES.map((node) => f.atTime(q, step.time + node * step.dt));
    const mean = simpson(values);
    return simpson(values.map((value) => (value - mean) ** 2));
  }

  return defineLocalOperator(
    { trial: space, test: constantsOn(space.grid) },
    {
      isLinear: false,
      doAlphaVolume: true,
      quadratureOrder: options.quadratureOrder,
      preStep(time, dt) {
        step = checkedStep(time, dt);
      },
      alphaVolume(eg, lfsu, x, lfsv, r) {
        let square = 0;
        for (const q of eg.quadrature())
          square += q.weight * (lfsu.value(q, x) ** 2 / step.dt + (f.mayChange ? step.dt * oscillation(q) : 0));
        r.accumulate(lfsv, 0, eg.diameter ** 2 * square);
      },
    },
  );
}

function checkedStep(time: number, dt: number): Pick<TemporalEstimatorOptions, 'time' | 'dt'> {
  checkFinite('time', time);
  checkPositive('dt', dt);
  return { time, dt };
}
