import { describe, isPlainRecord } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { checkInteger } from '../../base/options.js';
import { Grid } from '../../grid/grid.js';
import { entityName, listGroups } from '../../grid/groups.js';
import { firstNonFinite } from '../../linalg/vectors.js';
import { GridFunction } from '../../spaces/grid-function.js';
import { fieldsOf, type SampledField } from '../../spaces/sampling.js';
import { pathHint } from '../fields.js';
import { column, type DataArray } from './data-array.js';
import { cellGroupArrays, groupNameArrays, groupPiece } from './groups.js';
import type { VtuOptions } from './options.js';
import { firstCells, pieceOf, type Piece } from './piece.js';
import { splitPyramids } from './pyramids.js';

/** What a `.vtu` file shows: functions on one grid by name, one function, which is then called `u`, or a grid alone. */
export type VtuFields = Readonly<Record<string, GridFunction>> | GridFunction | Grid;

/** Every array of a file. */
export interface Content extends Piece {
  readonly fieldData: readonly DataArray[];
}

interface Source {
  readonly grid: Grid;
  readonly fields: readonly SampledField[];
}

export function sourceOf(given: VtuFields): Source {
  if (given instanceof Grid) return { grid: given, fields: [] };
  const fields = namedFields(given instanceof GridFunction ? { u: given } : given);
  return { grid: fields[0]!.grid, fields };
}

/** Of a distributed grid, this process's share, which may be empty. All processes must call it. */
export function contentOf({ grid, fields }: Source, options: VtuOptions): Content {
  // The processes consult each other here, before any check that only some of them may fail.
  const groupArrays = cellGroupArrays(grid);
  const { cellData = {}, groupDim = grid.dim } = options;
  checkInteger('groupDim', groupDim, 0, grid.dim);
  if (!isPlainRecord(cellData))
    throw new BarchanError(
      'invalid-argument',
      `cellData holds arrays by name, as in { error }, not ${describe(cellData)}`,
    );
  const given = Object.entries(cellData).map(([name, values]) => cellArray(grid, name, values));
  const names = new Set<string>();
  for (const { name } of [...fields, ...given]) {
    if (names.has(name)) throw new BarchanError('invalid-argument', `two fields are called "${name}"; rename one`);
    names.add(name);
  }
  const fieldData = groupNameArrays(grid, groupDim);
  if (groupDim < grid.dim) {
    const entities = entityName(grid, groupDim);
    if (names.size > 0)
      throw new BarchanError(
        'invalid-argument',
        `a file of ${entities} holds no fields; give groupDim with a grid alone`,
      );
    const piece = groupPiece(grid, groupDim);
    if (piece.cellCount === 0 && !grid.partition) throw noMembers(grid, groupDim);
    return { ...piece, fieldData };
  }
  const piece = pieceOf(grid, fields);
  const groups = groupArrays.map((array) => {
    let { name } = array;
    while (names.has(name)) name = `_${name}`;
    return { ...array, name };
  });
  const whole = { ...piece, cellData: [...piece.cellData, ...given, ...groups] };
  return { ...splitPyramids(grid.partition ? firstCells(whole, grid.partition.interiorCount) : whole), fieldData };
}

export function noMembers(grid: Grid, dim: number): BarchanError {
  const entities = entityName(grid, dim);
  return new BarchanError('invalid-argument', `no group has ${entities} that belong to a cell. ${listGroups(grid)}`);
}

function cellArray(grid: Grid, name: string, given: ArrayLike<number>): DataArray {
  if (name.trim() === '') throw new BarchanError('invalid-argument', 'each array of cellData needs a name');
  const isList = Array.isArray(given) || ArrayBuffer.isView(given);
  if (!isList || given.length !== grid.cellCount)
    throw new BarchanError(
      'invalid-argument',
      `"${name}" of cellData needs a number for each of the ${grid.cellCount} cells, not ${isList ? given.length : describe(given)}`,
    );
  const values = Float64Array.from(given, (value: unknown) => (typeof value === 'number' ? value : NaN));
  const bad = firstNonFinite(values);
  if (bad >= 0)
    throw new BarchanError(
      'not-finite',
      `"${name}" is ${describe(given[bad])} in ${grid.describeCell(bad)}; it must be a finite number`,
    );
  return column(name, values);
}

/** The fields of all the functions: at least one, on one grid. */
function namedFields(functions: Readonly<Record<string, GridFunction>>): SampledField[] {
  if (!isPlainRecord(functions))
    throw new BarchanError(
      'invalid-argument',
      `a VTU file holds a grid, a grid function, or several by name, as in { temperature: u }, not ${describe(functions)}` +
        pathHint(functions, 'writeVtu'),
    );
  const entries = Object.entries(functions);
  if (entries.length === 0 || entries.some(([name]) => name.trim() === ''))
    throw new BarchanError('invalid-argument', 'give at least one function, and each a name, as in { temperature: u }');
  const parts = entries.flatMap(([owner, u]) => fieldsOf(owner, u).map((field) => ({ owner, field })));
  // Two functions of one space have children of the same names, which then go under their owners'.
  const owners = new Map<string, Set<string>>();
  for (const { owner, field } of parts) memo(owners, field.name, () => new Set<string>()).add(owner);
  const fields = parts.map(({ owner, field }) => {
    const clashes = owners.get(field.name)!.size > 1;
    return clashes && field.name !== owner ? { ...field, name: `${owner}_${field.name}` } : field;
  });
  const first = fields[0]!;
  for (const { name, grid } of fields)
    if (grid !== first.grid)
      throw new BarchanError(
        'space-mismatch',
        `"${first.name}" and "${name}" are on different grids; write a file for each`,
      );
  return fields;
}
