import { BarchanError } from '../base/errors.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import type { Grid } from '../grid/grid.js';
import { byShape } from '../spaces/dof-table.js';
import type { SampledField } from '../spaces/sampling.js';

/** `make` for each shape of the grid, as a function of the cell's number. */
export function byShapeOfCell<T>(grid: Grid, make: (type: ReferenceCell) => T): (cell: number) => T {
  const table = byShape(grid, make);
  const { shapes } = grid.cells;
  return (cell) => table[shapes[cell]!]!;
}

/** The finite values of a field at the same local points of each cell. They are valid until the next call. */
export function cellSampler(
  field: SampledField,
  pointsOf: (type: ReferenceCell) => readonly (readonly number[])[],
): (cell: number) => Float64Array {
  const samplerOf = byShapeOfCell(field.grid, (type) => {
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

/** The end of a message for a user who gave a path in place of what is to be shown. */
export function pathHint(given: unknown, writer: string): string {
  return typeof given === 'string' ? `; a path goes first, and only to ${writer} from barchan/node` : '';
}

function notFinite(field: SampledField, cell: number): BarchanError {
  const place = field.grid.describeCell(cell);
  return new BarchanError(
    'not-finite',
    `"${field.name}" is NaN or infinite in ${place}; check what set its coefficients`,
  );
}
