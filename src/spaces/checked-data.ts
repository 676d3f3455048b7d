import { describe, rounded } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkFinite } from '../base/options.js';
import { warn } from '../base/warnings.js';
import { referenceCells } from '../geometry/reference-cell.js';
import type { Dim } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { describeArgumentSlip } from '../grid/position-arguments.js';
import { selectCells } from '../grid/selection.js';
import { AtCellCentres, type OfPlaceAndTime } from './data.js';
import { FreeSite, needsGeometry } from './evaluation.js';
import { GridFunction } from './grid-function.js';
import { checkOnGrid } from './local/cell-cursor.js';
import type { Cell, QuadraturePoint } from './local/types.js';
import { partialDerivatives, type FreePoint } from './partial-derivatives.js';
import { copyOf, isList, isPlainObject, numbersIn, wrongValue, type ValueShape } from './value-shape.js';

type Evaluator = (point: QuadraturePoint | FreePoint, cell: Cell, time: number) => unknown;

/** Data of any form, whose every value is checked against a shape. Users see it as a `Coefficient`. */
export class CheckedData {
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
    this.isConstant = typeof data === 'number' || isList(data);
    this.isZero = this.isConstant && numbersIn(data).every((entry) => entry === 0);
    this.constant = this.isConstant ? this.constantOf(data) : undefined;
    this.evaluate = isPlainObject(data) ? this.byGroup(data) : this.evaluatorOf(data);
    this.warnOfArguments(isPlainObject(data) ? Object.values(data) : [data]);
  }

  at(q: QuadraturePoint, side?: Cell): unknown {
    return this.constant === undefined ? this.valueAt(q, side ?? q.cell, q.cell.time) : this.constant;
  }

  atTime(q: QuadraturePoint, time: number, side?: Cell): unknown {
    checkFinite('time', time);
    return this.valueAt(q, side ?? q.cell, time);
  }

  partialsAt(q: QuadraturePoint): unknown[] {
    return partialDerivatives(q, (point) => this.valueAt(point, q.cell, q.cell.time));
  }

  valueAt(point: QuadraturePoint | FreePoint, cell: Cell, time: number): unknown {
    const value = this.evaluate(point, cell, time);
    // Data that never change were checked when they were given.
    return !this.mayChange || this.shape.fits(value) ? value : this.readByName(value, point.position, cell);
  }

  private warnOfArguments(entries: readonly unknown[]): void {
    const { grid, name } = this;
    const message = entries
      .map((entry) => describeArgumentSlip(name, entry instanceof AtCellCentres ? entry.f : entry, grid.dimWorld))
      .find((found) => found !== undefined);
    // All processes have the same text, so sound data need no message between them.
    if (message !== undefined) warn('coefficient-arguments', message, grid.partition?.communicator);
  }

  private readByName(given: unknown, position: readonly number[], cell: Cell): unknown {
    const value = this.shape.inOrder(given);
    if (this.shape.fits(value)) return value;
    const where = ` at ${describe(position.map((x) => rounded(x)))} in ${this.grid.describeCell(cell.index)}`;
    throw wrongValue(this.name, this.shape, value, where);
  }

  private constantOf(data: unknown): unknown {
    const value = data === 0 ? this.shape.zero : data;
    if (!this.shape.fits(value)) throw wrongValue(this.name, this.shape, value, '');
    return copyOf(value);
  }

  private evaluatorOf(data: unknown): Evaluator {
    if (typeof data !== 'function' && !(data instanceof AtCellCentres) && !(data instanceof GridFunction)) {
      const value = this.constantOf(data);
      return () => value;
    }
    this.mayChange = true;
    if (data instanceof GridFunction) return fieldEvaluator(this.grid, data as GridFunction);
    const f = (data instanceof AtCellCentres ? data.f : data) as OfPlaceAndTime<unknown, Dim>;
    return data === f ? ({ position }, _, time) => f(position, time) : (_, { centre }, time) => f(centre, time);
  }

  private byGroup(table: Readonly<Record<string, unknown>>): Evaluator {
    const { grid } = this;
    const what = `the table for ${this.name}`;
    // The smaller the table, the likelier it stays in the cache.
    const entryOf = new (Object.keys(table).length < 128 ? Int8Array : Int32Array)(grid.cellCount).fill(-1);
    const entries = Object.entries(table).map(([key, data], entry) => {
      const isName = grid.groups.some(({ name, dim }) => name === key && dim === grid.dim);
      if (!isName) this.refuseChildName(key);
      for (const cell of selectCells(grid, !isName && /^\d+$/.test(key) ? Number(key) : key)) entryOf[cell] = entry;
      return this.evaluatorOf(data);
    });
    return (point, cell, time) => {
      checkOnGrid(what, cell, grid);
      const evaluate = entries[entryOf[cell.index]!];
      if (evaluate) return evaluate(point, cell, time);
      throw leftOut(what, grid, cell.index);
    };
  }

  private refuseChildName(key: string): void {
    const { names } = this.shape;
    if (!names?.includes(key)) return;
    throw new BarchanError(
      'invalid-argument',
      `${this.name} is an object, which is a table by cell group, and ${describe(key)} is no cell group. To give ` +
        `children by name, write () => ({ ${names.map((name) => `${name}: …`).join(', ')} }); or list them in that order`,
    );
  }
}

/** The error for a cell that a table has no entry for. */
function leftOut(table: string, grid: Grid, cell: number): BarchanError {
  const groups = grid.groups
    .filter(({ dim, tag, count }) => dim === grid.dim && count > 0 && selectCells(grid, tag).includes(cell))
    .map(({ name, tag }) => describe(name ?? tag));
  return new BarchanError(
    'invalid-argument',
    groups.length > 0
      ? `${table} has no value for the cell group ${groups.join(' or ')}; add one`
      : `${table} has no value for ${grid.describeCell(cell)}, which is in no cell group; add it to one with ` +
          'withGroups, or give a function in place of the table',
  );
}

function fieldEvaluator(grid: Grid, u: GridFunction): Evaluator {
  if (u.space.grid !== grid) return ({ position }) => u.at(position);
  const withGeometry = needsGeometry(u.space, 'value');
  const sites = new WeakMap<object, FreeSite>();
  return (point, cell) => {
    if (!('local' in point)) return u.at(point, cell);
    const reference = referenceCells[grid.cells.shapes[cell.index]!]!;
    let site = sites.get(point.local);
    if (site?.cell.shapeId !== reference.id)
      sites.set(point.local, (site = new FreeSite(grid, reference, [point.local])));
    site.moveTo(cell.index, withGeometry);
    return u.evaluateAt('value', site, 0);
  };
}
