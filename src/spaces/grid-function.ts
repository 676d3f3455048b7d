import { allocate } from '../base/allocate.js';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { SpaceTree } from '../elements/element.js';
import { referenceCells } from '../geometry/reference-cell.js';
import type { Dim, Vec } from '../geometry/vector.js';
import { locate, type Location } from '../grid/locate.js';
import type { Checked, Child, Invalid, PathStep } from '../toolkit/index.js';
import type { StepProblem } from '../toolkit/tree/child.js';
import { evaluateFlat, FreeSite, needsGeometry, nest, widthOf, type Quantity, type Site } from './evaluation.js';
import { checkSameSpace, checkSpace, indicesWithin, subspaceAt } from './function-space.js';
import type { FunctionSpace } from './function-space.js';
import { Point } from './local/point-set.js';
import type { Cell, QuadraturePoint } from './local/types.js';
import { evaluateOnHolder } from './point-values.js';
import type { GradientOf, ValueOf } from './shape.js';

/**
 * What the compiler prints for a wrong point. Unlike a test of the argument, it leaves a generic dimension alone. Each
 * is a list, or else the compiler would blame a surplus entry and drop the sentence.
 */
interface WrongPoint {
  1: Invalid<'a point of this grid is [x]'> & readonly number[];
  2: Invalid<'a point of this grid is [x, y]'> & readonly number[];
  3: Invalid<'a point of this grid is [x, y, z]'> & readonly number[];
}

/** A list whose length only the run time knows; `never` for a tuple. */
type Unsized<Length> = readonly number[] & { readonly length: Length } & (number extends Length ? unknown : never);

/** A function of a finite element space. */
export class GridFunction<out D extends Dim = Dim, out T extends SpaceTree = SpaceTree, out W extends Dim = D> {
  /** The space that it belongs to. */
  readonly space: FunctionSpace<D, T, W>;
  /** One number for each DOF. Writing to them changes the function. */
  readonly coefficients: Float64Array;
  private readonly scratch: Float64Array;

  /** @internal */
  constructor(space: FunctionSpace<D, T, W>, coefficients: Float64Array) {
    this.space = space;
    this.coefficients = coefficients;
    this.scratch = new Float64Array(widthOf(space, 'gradient'));
  }

  /** @internal */
  get describedAs(): string {
    return 'a grid function';
  }

  /**
   * The value at a point of the grid, or at a quadrature point. On a face, `side` says from which cell: the inside
   * one by default. On a distributed grid, all processes must ask for a point together. The length of a `number[]`
   * is checked at run time.
   * @example u.at([0.5, 0.25])
   */
  at<Length extends number = number>(
    point: WrongPoint[W] | Vec<W> | QuadraturePoint<W> | Unsized<Length>,
    side?: Cell<W>,
  ): ValueOf<T, W> {
    return this.evaluate('value', point, side) as ValueOf<T, W>;
  }

  /**
   * The gradient of each leaf, at a point as for {@link at}. Edge and flux elements are refused.
   * @example const [ux, uy] = u.gradientAt([0.5, 0.25]);
   */
  gradientAt<Length extends number = number>(
    point: WrongPoint[W] | Vec<W> | QuadraturePoint<W> | Unsized<Length>,
    side?: Cell<W>,
  ): GradientOf<T, W> {
    return this.evaluate('gradient', point, side) as GradientOf<T, W>;
  }

  /**
   * A copy of the part under one child of the tree.
   * @example gridFunction(flow).child('pressure')
   */
  child<Own extends SpaceTree, const S extends PathStep>(
    this: GridFunction<D, Own, W>,
    step: Checked<S, StepProblem<Own, S>>,
  ): GridFunction<D, Extract<Child<Own, [S]>, SpaceTree>, W>;
  child(step: unknown): unknown {
    return partOf(this, [step as PathStep]);
  }

  private evaluate(quantity: Quantity, point: unknown, side: unknown): unknown {
    const { space } = this;
    if (point instanceof Point && point.set.scope.grid === space.grid)
      return this.evaluateAt(quantity, point.set.viewOf(side ?? point.cell), point.index);
    const { grid } = space;
    const position = (point instanceof Point ? point.position : point) as readonly number[];
    if (grid.partition === undefined) this.evaluateIn(quantity, locate(grid, position));
    else evaluateOnHolder(grid, grid.partition, position, this.scratch, (found) => this.evaluateIn(quantity, found));
    return nest(space, quantity, this.scratch);
  }

  /** @internal */
  valueIn(location: Location): unknown {
    this.evaluateIn('value', location);
    return nest(this.space, 'value', this.scratch);
  }

  private evaluateIn(quantity: Quantity, { cell, local }: Location): void {
    const { space } = this;
    const site = new FreeSite(space.grid, referenceCells[space.grid.cells.shapes[cell]!]!, [local]);
    site.moveTo(cell, needsGeometry(space, quantity));
    evaluateFlat(space, this.coefficients, quantity, site, 0, this.scratch, 0);
  }

  /** @internal */
  evaluateAt(quantity: Quantity, site: Site, q: number): unknown {
    evaluateFlat(this.space, this.coefficients, quantity, site, q, this.scratch, 0);
    return nest(this.space, quantity, this.scratch);
  }
}

/** The DOFs of a function: the function itself, or plain numbers. */
export type GridFunctionLike<D extends Dim = Dim, T extends SpaceTree = SpaceTree, W extends Dim = D> =
  GridFunction<D, T, W> | Float64Array | readonly number[];

export function partOf(u: GridFunction, path: readonly PathStep[]): GridFunction {
  const space = subspaceAt(u.space, path);
  const indices = indicesWithin(space, u.space);
  const coefficients = allocate(Float64Array, space.size, 'a function');
  for (let i = 0; i < indices.length; i++) coefficients[i] = u.coefficients[indices[i]!]!;
  return new GridFunction(space, coefficients);
}

export function checkGridFunction(owner: string, u: unknown): asserts u is GridFunction {
  if (!(u instanceof GridFunction))
    throw new BarchanError('invalid-argument', `${owner} takes a grid function, not ${describe(u)}`);
}

/** The finite numbers that `name` gives for the DOFs of `space`. A Float64Array is not copied. */
export function coefficientsOf(name: string, given: unknown, space: FunctionSpace): Float64Array {
  if (given instanceof GridFunction) checkSameSpace(name, (given as GridFunction).space, space);
  const numbers: unknown = given instanceof GridFunction ? given.coefficients : given;
  if (!(numbers instanceof Float64Array || Array.isArray(numbers)))
    throw new BarchanError(
      'invalid-argument',
      `${name} must be a grid function or a Float64Array, not ${describe(given)}`,
    );
  if (numbers.length !== space.size)
    throw new BarchanError(
      'space-mismatch',
      `${name} has ${numbers.length} entries, and the space has ${space.size} DOFs`,
    );
  const vector =
    numbers instanceof Float64Array ? numbers : Float64Array.from(numbers, (x) => (typeof x === 'number' ? x : NaN));
  for (let i = 0; i < vector.length; i++)
    if (!Number.isFinite(vector[i]))
      throw new BarchanError('not-finite', `entry ${i} of ${name} is ${describe(numbers[i])}`);
  return vector;
}

/**
 * The function with the given coefficients, or zero. A Float64Array is shared, not copied.
 * @example gridFunction(space, new Float64Array(space.size).fill(1))
 */
export function gridFunction<D extends Dim, T extends SpaceTree, W extends Dim>(
  space: FunctionSpace<D, T, W>,
  coefficients?: Float64Array | readonly number[],
): GridFunction<D, T, W> {
  checkSpace('gridFunction', space);
  const vector =
    coefficients === undefined
      ? allocate(Float64Array, space.size, 'a function')
      : coefficientsOf('the coefficients', coefficients, space);
  return new GridFunction(space, vector);
}
