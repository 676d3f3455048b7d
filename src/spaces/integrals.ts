import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { Grid } from '../grid/grid.js';
import type { GridSelection } from '../grid/selection.js';
import type { Invalid } from '../toolkit/index.js';
import { CheckedData } from './checked-data.js';
import type { GradientData, ValueData } from './data.js';
import { evaluateFlat, nest, widthOf, type Quantity } from './evaluation.js';
import { checkGridFunction, GridFunction } from './grid-function.js';
import type { Point } from './local/point-set.js';
import type { FacePoint, QuadraturePoint } from './local/types.js';
import { apart } from './point-values.js';
import { forEachPart, warnOfUndefined, type IntegralOptions } from './region.js';
import type { ValueOf } from './shape.js';
import { isList, treeShape } from './value-shape.js';

/** An integrand of the user's has no known degree, and is taken as the product of two functions of this one. */
const INTEGRAND_DEGREE = 2;

/** Integrates `width` numbers, which `integrand` writes at each point, with compensated summation over the cells. */
function sums(
  owner: string,
  grid: Grid,
  degree: number,
  options: IntegralOptions,
  width: number,
  integrand: (q: Point, out: Float64Array) => void,
): Float64Array {
  const zeros = (): Float64Array => new Float64Array(width);
  const [values, part, total, lost] = [zeros(), zeros(), zeros(), zeros()];
  const addPart = (points: readonly Point[]): void => {
    for (const q of points) {
      integrand(q, values);
      for (let c = 0; c < width; c++) part[c]! += q.weight * values[c]!;
    }
    for (let c = 0; c < width; c++) {
      const term = part[c]! - lost[c]!;
      if (!Number.isFinite(term))
        throw new BarchanError('not-finite', `${owner} met ${term} in ${grid.describeCell(points[0]!.cell.index)}`);
      const next = total[c]! + term;
      lost[c] = next - total[c]! - term;
      total[c] = next;
      part[c] = 0;
    }
  };
  apart(() => forEachPart(owner, grid, degree, options, addPart));
  warnOfUndefined(owner, grid, options);
  grid.partition?.communicator.allReduce(total, 'sum');
  return total;
}

type OverFaces<W extends Dim> = IntegralOptions<W> &
  ({ readonly boundary: GridSelection<W> | true } | { readonly facets: GridSelection<W> });

/**
 * ∫u, for each component.
 * @example integrate(u, { cells: 'steel' })
 */
export function integrate<D extends Dim, T extends SpaceTree, W extends Dim>(
  u: GridFunction<D, T, W>,
  options?: IntegralOptions<NoInfer<W>>,
): ValueOf<T, W>;
/**
 * The integral over faces of any expression, by default exact to order 4.
 * @example integrate(grid, (q) => p.at(q) * q.normal[0], { boundary: 'wall' })
 */
export function integrate<W extends Dim>(
  grid: Grid<Dim, W>,
  integrand: (q: FacePoint<W>) => number,
  options: OverFaces<NoInfer<W>>,
): number;
/**
 * The integral over cells of any expression, by default exact to order 4.
 * @example integrate(grid, (q) => u.at(q) * q.position[0])
 */
export function integrate<W extends Dim>(
  // The compiler reports a call that fits no overload against this last one.
  grid: Invalid<'write integrate(u, { cells, boundary or facets }), or integrate(grid, (q) => …)'> | Grid<Dim, W>,
  integrand: (q: QuadraturePoint<W>) => number,
  options?: IntegralOptions<NoInfer<W>>,
): number;
export function integrate(subject: unknown, second: unknown = {}, options: unknown = {}): unknown {
  if (subject instanceof Grid) return integrateExpression(subject as Grid, second, options as IntegralOptions);
  if (!(subject instanceof GridFunction))
    throw new BarchanError(
      'invalid-argument',
      `integrate takes a grid function, or a grid and an integrand, not ${describe(subject)}`,
    );
  const { space, coefficients } = subject as GridFunction;
  const region = second as IntegralOptions;
  const integrals = sums('integrate', space.grid, space.degree, region, widthOf(space, 'value'), (q, out) =>
    evaluateFlat(space, coefficients, 'value', q.set.inside, q.index, out, 0),
  );
  return nest(space, 'value', integrals);
}

function integrateExpression(grid: Grid, integrand: unknown, options: IntegralOptions): number {
  if (typeof integrand !== 'function')
    throw new BarchanError(
      'invalid-argument',
      `integrate takes a function of a quadrature point, not ${describe(integrand)}`,
    );
  return sums('integrate', grid, INTEGRAND_DEGREE, options, 1, (q, out) => {
    const value = (integrand as (q: Point) => unknown)(q);
    if (typeof value !== 'number')
      throw new BarchanError(
        'invalid-argument',
        `the integrand must give a number, not ${describe(value)}; write it as (q) => u.at(q) * q.position[0]`,
      );
    out[0] = value;
  })[0]!;
}

/** Subtracts the numbers of a nested value from `flat[at]`…, and returns their end. */
function subtract(flat: Float64Array, value: unknown, at: number): number {
  if (isList(value)) for (let i = 0; i < value.length; i++) at = subtract(flat, value[i], at);
  else flat[at++]! -= value as number;
  return at;
}

/** The L2 norm of a quantity of `u`, less `exact`. A smooth exact solution needs two degrees more than `u`. */
function distance(
  owner: string,
  u: GridFunction,
  quantity: Quantity,
  exact: unknown,
  options: IntegralOptions,
): number {
  checkGridFunction(owner, u);
  const { space, coefficients } = u;
  const data = new CheckedData(
    space.grid,
    `the exact ${quantity}`,
    treeShape(space.tree, space.dimWorld, quantity),
    exact,
  );
  const flat = new Float64Array(widthOf(space, quantity));
  const [square] = sums(owner, space.grid, space.degree + (data.isConstant ? 0 : 2), options, 1, (q, out) => {
    evaluateFlat(space, coefficients, quantity, q.set.inside, q.index, flat, 0);
    if (!data.isZero) subtract(flat, data.at(q), 0);
    out[0] = 0;
    for (let c = 0; c < flat.length; c++) out[0] += flat[c]! * flat[c]!;
  });
  return Math.sqrt(square!);
}

/**
 * √∫|u|², over all components.
 * @example l2Norm(u, { boundary: 'outlet' })
 */
export function l2Norm<W extends Dim>(
  u: GridFunction<Dim, SpaceTree, W>,
  options: IntegralOptions<NoInfer<W>> = {},
): number {
  return distance('l2Norm', u, 'value', 0, options);
}

/**
 * √∫|∇u|², cell by cell and over all components. Edge and flux elements are refused.
 * @example h1Seminorm(u)
 */
export function h1Seminorm<W extends Dim>(
  u: GridFunction<Dim, SpaceTree, W>,
  options: IntegralOptions<NoInfer<W>> = {},
): number {
  return distance('h1Seminorm', u, 'gradient', 0, options);
}

/**
 * √∫|u − exact|², over all components.
 * @example l2Error(u, ([x, y]) => x * y)
 */
export function l2Error<T extends SpaceTree, W extends Dim>(
  u: GridFunction<Dim, T, W>,
  exact: NoInfer<ValueData<T, W>>,
  options: IntegralOptions<NoInfer<W>> = {},
): number {
  return distance('l2Error', u, 'value', exact, options);
}

/**
 * √∫|∇u − gradient|², from the gradient of the exact solution.
 * @example h1SeminormError(u, ([x, y]) => [y, x])
 */
export function h1SeminormError<T extends SpaceTree, W extends Dim>(
  u: GridFunction<Dim, T, W>,
  gradient: NoInfer<GradientData<T, W>>,
  options: IntegralOptions<NoInfer<W>> = {},
): number {
  return distance('h1SeminormError', u, 'gradient', gradient, options);
}
