import { BarchanError } from '../base/errors.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import type { ValueFormula } from '../spaces/data.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { coefficientsOf, GridFunction } from '../spaces/grid-function.js';
import { interpolated } from '../spaces/interpolate.js';
import type { ValueOf } from '../spaces/shape.js';
import { SCALAR, treeShape } from '../spaces/value-shape.js';

/** A function of the space, its coefficients, or data to interpolate. */
export type Start<D extends Dim, T extends SpaceTree, W extends Dim> =
  | GridFunction<D, T, W>
  | Float64Array
  | ValueFormula<T, W>
  | (ValueOf<T, W> extends number ? readonly number[] : never);

/**
 * New coefficients from the option `name`, or zeros where it is left out. The tree alone decides what a plain array
 * is, never its length: a value wherever values are arrays. So a call means the same on every grid and process.
 */
export function startOf(name: string, given: unknown, space: FunctionSpace, time: number): Float64Array {
  if (given === undefined) return new Float64Array(space.size);
  const shape = treeShape(space.tree, space.dimWorld);
  if (given instanceof GridFunction || given instanceof Float64Array || (Array.isArray(given) && shape === SCALAR))
    return coefficientsOf(name, given, space).slice();
  if (Array.isArray(given) && given.length !== (shape.zero as unknown[]).length)
    throw new BarchanError(
      'invalid-argument',
      `${name} is a list of ${given.length}, but on this space a list is a constant value, which must be ` +
        `${shape.words}; give coefficients as a Float64Array`,
    );
  return interpolated(space, name, given, time);
}
