import { BarchanError } from '../../base/errors.js';
import { checkOptions, checkPositive } from '../../base/options.js';
import { selectCells, type GridSelection } from '../../grid/selection.js';
import type { SpaceShape } from '../../spaces/shape.js';
import type { Flags, LocalOperator } from './local-operator.js';
import { checkOperator, Operator, partsOf, type Part, type Restriction } from './operator.js';
import type { FlagName, JacobianName } from './places.js';

/**
 * An operator on some cells only: those of a group, of a list of groups, or whose centre passes a test. The others are
 * skipped as by `skipEntity`, so a face between the two kinds is visited once, from the kept cell. The operator's
 * constraints remain whole.
 * @example const heated = sum(conduction, restricted(heating, 'wire'));
 */
export function restricted<
  Trial extends SpaceShape,
  F extends Flags,
  Lacks extends JacobianName,
  Test extends SpaceShape,
>(
  operator: LocalOperator<Trial, F, Lacks, Test>,
  on: GridSelection<NoInfer<Trial>['dimWorld']>,
): LocalOperator<Trial, { readonly [Flag in FlagName]: Flag extends 'doSkipEntity' ? true : F[Flag] }, Lacks, Test>;
export function restricted(operator: unknown, on: unknown): unknown {
  checkOperator('restricted', operator);
  if (on === undefined)
    throw new BarchanError('invalid-argument', 'restricted takes the cells to keep, such as the name of a group');
  const selection = (Array.isArray(on) ? [...(on as unknown[])] : on) as GridSelection;
  const restriction: Restriction = (grid) => selectCells(grid, selection);
  return adapted(operator, Object.freeze({ ...operator.flags, doSkipEntity: true }), (part) => ({
    ...part,
    restrictions: [...part.restrictions, restriction],
  }));
}

/** What {@link withNumericalJacobian} takes. */
export interface NumericalJacobianOptions {
  /** The typical size of the solution's values, 1 by default. A value u is varied by about 10⁻⁵ (|u| + scale). */
  readonly scale?: number | undefined;
}

/**
 * Supplies the Jacobian methods that an operator lacks, by central differences of its alpha methods. Those that it
 * has are kept. For a linear operator the result is exact but for rounding.
 * @example gridOperator(space, withNumericalJacobian(operator)).jacobian(x);
 */
export function withNumericalJacobian<Trial extends SpaceShape, F extends Flags, Test extends SpaceShape>(
  operator: LocalOperator<Trial, F, JacobianName, Test>,
  options?: NumericalJacobianOptions,
): LocalOperator<Trial, F, never, Test>;
export function withNumericalJacobian(operator: unknown, options: NumericalJacobianOptions = {}): unknown {
  checkOperator('withNumericalJacobian', operator);
  checkOptions('withNumericalJacobian', options, ['scale']);
  const { scale = 1 } = options;
  checkPositive('scale', scale);
  return adapted(operator, operator.flags, (part) => ({ ...part, differenceScale: part.differenceScale ?? scale }));
}

/** Another operator with the same change made to each of its parts. */
function adapted(input: Operator, flags: Flags, adapt: (part: Part) => Part): Operator {
  return new Operator({ flags, inputs: () => [input], parts: () => partsOf(input).map(adapt) });
}
