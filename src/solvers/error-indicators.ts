import { gridOperator } from '../assembly/grid/grid-operator.js';
import type { Flags, OperatorFor } from '../assembly/operator/local-operator.js';
import { checkOperator } from '../assembly/operator/operator.js';
import type { JacobianName } from '../assembly/operator/places.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { constantsOn, type Constants } from '../operators/estimators/estimator.js';
import { checkGridFunction, type GridFunction } from '../spaces/grid-function.js';
import type { SpaceShape } from '../spaces/shape.js';

/**
 * The squared error indicator of each cell, by its number. The square root of their sum estimates the error of `u`.
 * @example refine(grid, markDorfler(errorIndicators(spatialEstimator(space, { f: 1 }), u), 0.5))
 */
export function errorIndicators<D extends Dim, T extends SpaceTree, W extends Dim>(
  estimator: NoInfer<OperatorFor<SpaceShape<D, T, W>, Flags, JacobianName, SpaceShape<D, Constants, W>>>,
  u: GridFunction<D, T, W>,
): Float64Array {
  checkOperator('errorIndicators', estimator);
  checkGridFunction('errorIndicators', u);
  const trial: GridFunction<D, T, W>['space'] = u.space;
  return gridOperator({ trial, test: constantsOn(trial.grid) }, estimator).unconstrainedResidual(u.coefficients);
}
