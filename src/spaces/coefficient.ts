import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim, Vec } from '../geometry/vector.js';
import { checkGrid, type Grid } from '../grid/grid.js';
import { isTree } from '../toolkit/tree/node.js';
import { CheckedData } from './checked-data.js';
import type { Data, Tensor, ValueData } from './data.js';
import { checkSpaceTree } from './function-space.js';
import type { Cell, QuadraturePoint } from './local/types.js';
import type { ValueOf } from './shape.js';
import { SCALAR, tensorShape, treeShape, vectorShape, type ValueShape } from './value-shape.js';

/** Data, checked and ready for an operator. A value is valid until the next call, and must not be changed. */
export interface Coefficient<Value> {
  /** The same everywhere and at all times. */
  readonly isConstant: boolean;
  /** Constant and zero, so that its term can be left out. */
  readonly isZero: boolean;
  /** False where it is certain never to change: for a constant, or a table of them. */
  readonly mayChange: boolean;
  /** The value at the operator's time. On a face, `side` says in which cell: the inside one by default. */
  at(q: QuadraturePoint, side?: Cell): Value;
  /** The same at another time. */
  atTime(q: QuadraturePoint, time: number, side?: Cell): Value;
  /**
   * The derivative by each coordinate, from central differences within the cell; on a curve or a surface, the
   * tangential ones. A point of a face is refused.
   */
  partialsAt(q: QuadraturePoint): readonly Value[];
}

/**
 * Prepares data for an operator on `grid`. Errors call them `name`. `kind` is `'scalar'`, `'vector'`, `'tensor'`, or a
 * tree for the values of its functions. A plain 0 stands for zero of any kind.
 * @example const K = coefficient(space.grid, 'K', 'tensor', { steel: 50, copper: 400 });
 */
export function coefficient<Kind extends ValueKind, W extends Dim>(
  grid: Grid<Dim, W>,
  name: string,
  kind: Kind,
  data: NoInfer<DataOfKind<Kind, W>>,
): Coefficient<ValueOfKind<Kind, W>>;
export function coefficient(grid: Grid, name: unknown, kind: unknown, data: unknown): Coefficient<unknown> {
  checkGrid('coefficient', grid);
  if (typeof name !== 'string')
    throw new BarchanError('invalid-argument', `coefficient takes a name after the grid, not ${describe(name)}`);
  return new CheckedData(grid, name, shapeOfKind(name, kind, grid.dimWorld), data);
}

interface Kinds<W extends Dim> {
  scalar: number;
  vector: Vec<W>;
  tensor: Tensor<W>;
}

export type ValueKind = keyof Kinds<Dim> | SpaceTree;

export type ValueOfKind<Kind, W extends Dim> = Kind extends keyof Kinds<W> ? Kinds<W>[Kind] : ValueOf<Kind, W>;

/** Where `Kind` is a type parameter, the first member is the one that the compiler can tell. */
export type DataOfKind<Kind, W extends Dim> =
  Data<ValueOfKind<Kind, W>, W> | 0 | (Kind extends SpaceTree ? ValueData<Kind, W> : never);

export function shapeOfKind(name: string, kind: unknown, dimWorld: number): ValueShape {
  if (kind === 'scalar') return SCALAR;
  if (kind === 'vector') return vectorShape(dimWorld);
  if (kind === 'tensor') return tensorShape(dimWorld);
  if (!isTree(kind))
    throw new BarchanError(
      'invalid-argument',
      `the kind of ${name} must be 'scalar', 'vector', 'tensor' or a tree, not ${describe(kind)}`,
    );
  checkSpaceTree(kind);
  return treeShape(kind, dimWorld);
}
