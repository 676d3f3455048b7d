import { checkFunction } from '../base/options.js';
import type { Dim, Mat, Vec } from '../geometry/vector.js';
import type { Invalid } from '../toolkit/index.js';
import type { ByPlaceOrName, GradientOf, KnownNames, ValueOf } from './shape.js';

/**
 * How data are given: a constant, a function of position and time, {@link atCellCentres}, a grid function, or a table
 * of those by the name or tag of a cell group, such as `{ steel: 50, copper: 400 }`.
 */
export type Data<Value, W extends Dim> = OnOneGroup<Value, W> | { readonly [group: string]: OnOneGroup<Value, W> };

/** A matrix, or a number for that multiple of the identity. */
export type Tensor<W extends Dim> = number | Mat<W>;

/** {@link Data} with a value for each leaf of `T`, or 0. A function may give named children as an object. */
export type ValueData<T, W extends Dim> = LeafwiseData<T, ValueOf<T, W>, ByPlaceOrName<T, number, Vec<W>>, W> | 0;

/** {@link ValueData} other than a grid function. */
export type ValueFormula<T, W extends Dim> =
  | Formula<ValueOf<T, W>, W, ValueOf<T, W> | ByPlaceOrName<T, number, Vec<W>>>
  | ByGroup<T, ValueOf<T, W>, ByPlaceOrName<T, number, Vec<W>>, W>
  | 0;

/** {@link Data} with the gradient of each leaf. */
export type GradientData<T, W extends Dim> = LeafwiseData<T, GradientOf<T, W>, ByPlaceOrName<T, Vec<W>, never>, W>;

type LeafwiseData<T, Value, Named, W extends Dim> = OnOneGroup<Value, W, Value | Named> | ByGroup<T, Value, Named, W>;

type ByGroup<T, Value, Named, W extends Dim> = Readonly<
  Record<string, OnOneGroup<Value, W, Value | Named> | NotByChild<T>>
>;

/** No value has this type. It puts its sentence into the error for a constant such as `{ velocity, pressure }`. */
type NotByChild<T> = T extends { readonly names: infer Names }
  ? [KnownNames<Names>] extends [never]
    ? never
    : Invalid<'an object is a table by cell group; to give children by name, write () => ({ … })'>
  : never;

type OnOneGroup<Value, W extends Dim, Returned = Value> = Formula<Value, W, Returned> | Field<Value, W>;

type Formula<Value, W extends Dim, Returned> = Value | OfPlaceAndTime<Returned, W> | AtCellCentres<Returned, W>;

export type OfPlaceAndTime<Value, W extends Dim> = (x: Vec<W>, t: number) => Value;

/** A grid function, as far as a coefficient needs it. */
interface Field<Value, W extends Dim> {
  readonly space: { readonly dimWorld: W };
  readonly coefficients: Float64Array;
  at(point: never): Value;
}

/** What {@link atCellCentres} returns. */
export class AtCellCentres<out Value, in out W extends Dim> {
  /** The function that is taken at the centres. */
  readonly f: OfPlaceAndTime<Value, W>;

  /** @internal */
  constructor(f: OfPlaceAndTime<Value, W>) {
    this.f = f;
  }
}

/**
 * Data that are constant on each cell, with the value that `f` has at the mean of the cell's corners.
 * @example diffusion(space, { K: atCellCentres(([x]) => (x < 0.5 ? 1 : 3)) })
 */
export function atCellCentres<const Value, W extends Dim = Dim>(f: OfPlaceAndTime<Value, W>): AtCellCentres<Value, W> {
  checkFunction('the argument of atCellCentres', f);
  return new AtCellCentres<Value, W>(f);
}
