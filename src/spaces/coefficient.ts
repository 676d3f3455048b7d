import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { SpaceTree } from '../elements/element.js';
import { referenceCells } from '../geometry/reference-cell.js';
import { doubles, type Dim, type Mat, type Vec } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { selectCells } from '../grid/selection.js';
import { isTree } from '../toolkit/tree/node.js';
import { FreeSite, needsGeometry } from './evaluation.js';
import { checkGrid } from './function-space.js';
import { GridFunction } from './grid-function.js';
import type { Cell, QuadraturePoint } from './local/types.js';
import type { ValueOf } from './shape.js';
import { isList, numbersIn, SCALAR, tensorShape, treeShape, vectorShape, wrongValue } from './value-shape.js';
import type { ValueShape } from './value-shape.js';

type OfPlaceAndTime<Value, W extends Dim> = (x: Vec<W>, t: number) => Value;

/** See {@link atCellCentres}. */
export class AtCellCentres<out Value, in out W extends Dim> {
  /** @internal */
  constructor(f: OfPlaceAndTime<Value, W>) {
    this.f = f;
  }

  readonly f: OfPlaceAndTime<Value, W>;
}

/** A coefficient that is constant on each cell, with the value that `f` has at the mean of the cell's corners. */
export function atCellCentres<const Value, W extends Dim = Dim>(f: OfPlaceAndTime<Value, W>): AtCellCentres<Value, W> {
  if (typeof f !== 'function')
    throw new BarchanError('invalid-argument', `atCellCentres takes a function, not ${describe(f)}`);
  return new AtCellCentres(f);
}

/** A grid function, as far as a coefficient needs it. */
interface Field<Value, W extends Dim> {
  readonly space: { readonly dimWorld: W };
  readonly coefficients: Float64Array;
  at(point: never): Value;
}

type OnOneGroup<Value, W extends Dim> = Value | OfPlaceAndTime<Value, W> | AtCellCentres<Value, W> | Field<Value, W>;

/**
 * How data are given: a constant, a function of position and time, {@link atCellCentres}, a grid function, or a table
 * of those by the name or tag of a cell group, such as `{ steel: 50, copper: 400 }`.
 */
export type Data<Value, W extends Dim> = OnOneGroup<Value, W> | { readonly [group: string]: OnOneGroup<Value, W> };

/** A matrix, or a number for that multiple of the identity. */
export type Tensor<W extends Dim> = number | Mat<W>;

/** Data, checked and ready for an operator. */
export interface Coefficient<Value> {
  /** The same everywhere and at all times. */
  readonly isConstant: boolean;
  /** Constant and zero, so that its term can be left out. */
  readonly isZero: boolean;
  /** False where it is certain never to change: for a constant, or a table of them. */
  readonly mayChange: boolean;
  /** On a face, `side` says in which cell: the inside one by default. */
  at(q: QuadraturePoint, side?: Cell): Value;
  /** @internal At any point of a cell, and at any time. */
  checkedAt(point: FreePoint, cell: Place): Value;
}

/** A point outside any quadrature rule, such as a node. */
export interface FreePoint {
  readonly position: readonly number[];
  readonly local: readonly number[];
}

type Place = Pick<Cell, 'index' | 'time' | 'centre'>;
type Evaluator = (point: QuadraturePoint | FreePoint, cell: Place) => unknown;

/** Copies a constant into arrays of doubles, which the user cannot change and the engine reads fastest. */
function copyOf(value: unknown): unknown {
  if (!isList(value)) return value;
  const entries = Array.from(value, copyOf);
  return entries.some(isList) ? entries : Object.assign(doubles(entries.length), entries);
}

export class CheckedData implements Coefficient<unknown> {
  readonly isConstant: boolean;
  readonly isZero: boolean;
  mayChange = false;
  private readonly constant: unknown;
  private readonly evaluate: Evaluator;

  constructor(
    private readonly grid: Grid,
    private readonly name: string,
    private readonly shape: ValueShape,
    data: unknown,
  ) {
    const isTable =
      typeof data === 'object' &&
      data !== null &&
      [Object.prototype, null].includes(Object.getPrototypeOf(data) as object);
    this.isConstant = typeof data === 'number' || isList(data);
    this.isZero = this.isConstant && numbersIn(data).every((entry) => entry === 0);
    this.constant = this.isConstant ? this.constantOf(data) : undefined;
    this.evaluate = isTable ? this.byGroup(data as Record<string, unknown>) : this.evaluatorOf(data);
  }

  at(q: QuadraturePoint, side?: Cell): unknown {
    return this.constant === undefined ? this.checkedAt(q, side ?? q.cell) : this.constant;
  }

  checkedAt(point: QuadraturePoint | FreePoint, cell: Place): unknown {
    const value = this.evaluate(point, cell);
    if (!this.shape.fits(value))
      throw this.refuse(value, ` at ${describe(point.position)} in ${this.grid.describeCell(cell.index)}`);
    return value;
  }

  private constantOf(data: unknown): unknown {
    const value = data === 0 ? this.shape.zero : data;
    if (!this.shape.fits(value)) throw this.refuse(value, '');
    return copyOf(value);
  }

  private refuse(value: unknown, where: string): BarchanError {
    return wrongValue(this.name, this.shape, value, where);
  }

  private evaluatorOf(data: unknown): Evaluator {
    if (typeof data !== 'function' && !(data instanceof AtCellCentres) && !(data instanceof GridFunction)) {
      const value = this.constantOf(data);
      return () => value;
    }
    this.mayChange = true;
    if (data instanceof GridFunction) return fieldEvaluator(this.grid, data as GridFunction);
    const f = (data instanceof AtCellCentres ? data.f : data) as OfPlaceAndTime<unknown, Dim>;
    return data === f ? ({ position }, { time }) => f(position, time) : (_, { centre, time }) => f(centre, time);
  }

  private byGroup(table: Record<string, unknown>): Evaluator {
    const { grid } = this;
    const entryOf = new Int32Array(grid.cellCount).fill(-1);
    const entries = Object.entries(table).map(([key, data], entry) => {
      const isTag = /^\d+$/.test(key) && !grid.groups.some(({ name }) => name === key);
      for (const cell of selectCells(grid, isTag ? Number(key) : key)) entryOf[cell] = entry;
      return this.evaluatorOf(data);
    });
    return (point, cell) => {
      const evaluate = entries[entryOf[cell.index]!];
      if (evaluate) return evaluate(point, cell);
      const groups = grid.groups.filter(({ dim }) => dim === grid.dim).map(({ name, tag }) => describe(name ?? tag));
      throw new BarchanError(
        'invalid-argument',
        `the table for ${this.name} has no value for ${grid.describeCell(cell.index)}; the cell groups are ${groups.join(', ') || 'none'}`,
      );
    };
  }
}

function fieldEvaluator(grid: Grid, u: GridFunction): Evaluator {
  if (u.space.grid !== grid) return ({ position }) => u.at(position);
  const withGeometry = needsGeometry(u.space, 'value');
  const sites = new WeakMap<object, FreeSite>();
  return (point, cell) => {
    if (!('local' in point)) return u.at(point, cell as Cell);
    const reference = referenceCells[grid.cells.shapes[cell.index]!]!;
    let site = sites.get(point.local);
    if (site?.cell.shapeId !== reference.id)
      sites.set(point.local, (site = new FreeSite(grid, reference, [point.local])));
    site.moveTo(cell.index, withGeometry);
    return u.evaluateAt('value', site, 0);
  };
}

interface Kinds<W extends Dim> {
  scalar: number;
  vector: Vec<W>;
  tensor: Tensor<W>;
}

/** The values of a kind of coefficient. */
export type ValueOfKind<Kind, W extends Dim> = Kind extends keyof Kinds<W> ? Kinds<W>[Kind] : ValueOf<Kind, W>;

/** `'scalar'`, `'vector'`, `'tensor'`, or a tree for the values of its functions. */
export type ValueKind = keyof Kinds<Dim> | SpaceTree;

export function shapeOfKind(kind: ValueKind, dimWorld: number): ValueShape {
  if (isTree(kind)) return treeShape(kind, dimWorld);
  if (kind === 'scalar') return SCALAR;
  if (kind === 'vector') return vectorShape(dimWorld);
  if (kind === 'tensor') return tensorShape(dimWorld);
  throw new BarchanError('invalid-argument', `${describe(kind)} is not 'scalar', 'vector', 'tensor' or a tree`);
}

/**
 * Prepares data for an operator. Errors call them `name`. A plain 0 stands for zero of any kind.
 * @example const K = coefficient(space.grid, 'K', 'tensor', { steel: 50, copper: 400 });
 */
export function coefficient<Kind extends ValueKind, W extends Dim>(
  grid: Grid<Dim, W>,
  name: string,
  kind: Kind,
  data: NoInfer<Data<ValueOfKind<Kind, W>, W> | 0>,
): Coefficient<ValueOfKind<Kind, W>>;
export function coefficient(grid: Grid, name: string, kind: ValueKind, data: unknown): Coefficient<unknown> {
  checkGrid('coefficient', grid);
  return new CheckedData(grid, name, shapeOfKind(kind, grid.dimWorld), data);
}
