import { allocate } from '../base/allocate.js';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { SpaceTree } from '../elements/element.js';
import { doubles, type Dim } from '../geometry/vector.js';
import { checkOptions, checkFinite } from '../base/options.js';
import { CheckedData } from './checked-data.js';
import type { ValueData } from './data.js';
import { distributionOf } from './distribution.js';
import { checkSpace, type FunctionSpace, type SpaceLeaf } from './function-space.js';
import { GridFunction } from './grid-function.js';
import { interiorCountOf } from './ghost-cells.js';
import { CellCursor } from './local/cell-cursor.js';
import { Scope } from './local/scope.js';
import { refusingOutside, withNearestValues } from './other-grids.js';
import { apart } from './point-values.js';
import { treeShape } from './value-shape.js';

/** Applies the degrees of freedom of a space to data. */
export class Interpolator {
  private readonly data: CheckedData;
  private readonly cell: CellCursor;
  private readonly point: { readonly position: number[]; local: readonly number[] };

  constructor(
    private readonly space: FunctionSpace,
    name: string,
    data: unknown,
  ) {
    this.data = new CheckedData(space.grid, name, treeShape(space.tree, space.dimWorld), data);
    this.cell = new CellCursor(new Scope(space.grid, 0, 0));
    this.point = { position: doubles(space.dimWorld), local: [] };
  }

  get mayChange(): boolean {
    return this.data.mayChange;
  }

  /** The coefficient of the global function that is shape function `i` of `leaf` on `cell`. */
  coefficient(leaf: SpaceLeaf, cell: number, i: number, time: number): number {
    const { point } = this;
    const { grid, dim, dimWorld } = this.space;
    this.cell.moveTo(cell);
    const basis = leaf.bases[this.cell.shapeId]!;
    const { mapping } = basis.value;
    if (mapping === 'identity' && this.data.isConstant) return this.valueOf(leaf, time) as number;
    let sum = 0;
    for (const { local, weight } of basis.functionals[i]!) {
      // The data may use the grid's one cell map themselves, so it is read before they are.
      const map = grid.cellMap(cell);
      map.evaluate(local);
      for (let w = 0; w < dimWorld; w++) point.position[w] = map.position[w]!;
      point.local = local;
      if (mapping === 'identity') return this.valueOf(leaf, time) as number;

      // An edge element is pulled back by Jᵀ, and a flux element by |det J|·J⁻¹.
      const matrix = mapping === 'covariant' ? map.jacobian : map.inverseTransposed;
      const scale = mapping === 'covariant' ? 1 : Math.abs(map.determinant);
      const direction = point.position.map((_, w) => weight.reduce((dot, x, d) => dot + x * matrix[w * dim + d]!, 0));
      const value = this.valueOf(leaf, time) as readonly number[];
      for (let w = 0; w < dimWorld; w++) sum += scale * direction[w]! * value[w]!;
    }
    return sum * leaf.numbering.signs![leaf.numbering.offsets[cell]! + i]!;
  }

  private valueOf({ path }: SpaceLeaf, time: number): unknown {
    let value = this.data.valueAt(this.point, this.cell, time);
    for (const step of path) value = (value as readonly unknown[])[step];
    return value;
  }
}

/** What {@link interpolate} takes. */
export interface InterpolateOptions {
  /** Passed to a function of position and time; 0 by default. */
  readonly time?: number | undefined;
  /**
   * For a grid function on another grid: with `'nearest'`, a point outside that grid takes the value at its nearest
   * point. Left out, such a point is an error.
   */
  readonly outside?: 'nearest' | undefined;
}

/**
 * The function of `space` that agrees with `f` at the nodes; for edge and flux elements, in the integrals along edges
 * and through facets. Where data jump between cells, a shared node takes the value from the first of its cells.
 * @example interpolate(space, ([x, y], t) => x * y * t, { time: 2 })
 */
export function interpolate<D extends Dim, T extends SpaceTree, W extends Dim>(
  space: FunctionSpace<D, T, W>,
  f: NoInfer<ValueData<T, W>>,
  options: InterpolateOptions = {},
): GridFunction<D, T, W> {
  checkSpace('interpolate', space);
  checkOptions('interpolate', options, ['time', 'outside']);
  const { time = 0, outside } = options;
  checkFinite('time', time);
  if (![undefined, 'nearest'].includes(outside))
    throw new BarchanError('invalid-argument', `outside must be "nearest" or left out, not ${describe(outside)}`);
  const run = (data: unknown): Float64Array => interpolated(space, 'the function to interpolate', data, time);
  return new GridFunction(space, outside ? withNearestValues(space.grid, f, run) : run(refusingOutside(space.grid, f)));
}

/** The coefficients of the interpolant of `data`, which messages call `name`. */
export function interpolated(space: FunctionSpace, name: string, data: unknown, time: number): Float64Array {
  const interpolator = new Interpolator(space, name, data);
  const coefficients = allocate(Float64Array, space.size, 'a function');
  apart(() => interpolateInto(coefficients, space, interpolator, time));
  distributionOf(space)?.synchronise(coefficients);
  return coefficients;
}

function interpolateInto(
  coefficients: Float64Array,
  space: FunctionSpace,
  interpolator: Interpolator,
  time: number,
): void {
  const done = new Uint8Array(space.size);
  const interiorCount = interiorCountOf(space.grid);
  for (const leaf of space.leaves) {
    const { offsets, ofCell } = leaf.numbering;
    for (let cell = 0; cell < interiorCount; cell++)
      for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++) {
        const dof = leaf.indices[ofCell[k]!]!;
        if (!done[dof]) coefficients[dof] = interpolator.coefficient(leaf, cell, k - offsets[cell]!, time);
        done[dof] = 1;
      }
  }
}
