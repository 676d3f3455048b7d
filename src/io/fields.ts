import { BarchanError } from '../base/errors.js';
import { describe } from '../base/options.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import type { Grid } from '../grid/grid.js';
import { GridFunction, type AnyGridFunction } from '../spaces/grid-function.js';
import { fieldsOf, type SampledField } from '../spaces/sampling.js';

/** The fields of what a user passed as a grid function. */
export function checkedFieldsOf(owner: string, name: string, u: AnyGridFunction): SampledField[] {
  if ((u as unknown) instanceof GridFunction) return fieldsOf(name, u);
  throw new BarchanError(
    'invalid-argument',
    `${owner} needs a grid function, as solve and interpolate return, but "${name}" is ${describe(u)}`,
  );
}

/** `make` for each shape of the grid, as a function of the cell's number. */
export function byShape<T>(grid: Grid, make: (type: ReferenceCell) => T): (cell: number) => T {
  const table: T[] = [];
  for (const type of grid.cellTypes) table[type.id] = make(type);
  const { shapes } = grid.cells;
  return (cell) => table[shapes[cell]!]!;
}

/** The finite values of a field at the same local points of each cell. They are valid until the next call. */
export function cellSampler(
  field: SampledField,
  pointsOf: (type: ReferenceCell) => readonly (readonly number[])[],
): (cell: number) => Float64Array {
  const samplerOf = byShape(field.grid, (type) => {
    const points = pointsOf(type);
    return { sample: field.sampler(type.shape, points), values: new Float64Array(points.length * field.components) };
  });
  return (cell) => {
    const { sample, values } = samplerOf(cell);
    sample(cell, values);
    for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) throw notFinite(field, cell);
    return values;
  };
}

function notFinite(field: SampledField, cell: number): BarchanError {
  const place = field.grid.describeCell(cell);
  return new BarchanError(
    'not-finite',
    `"${field.name}" is NaN or infinite in ${place}; check what set its coefficients`,
  );
}
