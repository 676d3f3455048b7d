/* Coefficients that refuse unphysical values. */
import { describe, rounded } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { referenceCell } from '../geometry/reference-cell.js';
import type { Dim, Mat } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import type { CheckedData } from '../spaces/checked-data.js';
import { coefficient, type Coefficient } from '../spaces/coefficient.js';
import type { Data, Tensor } from '../spaces/data.js';
import type { Cell, QuadraturePoint } from '../spaces/local/types.js';
import { copyOf, numbersIn } from '../spaces/value-shape.js';

/** What the values of a coefficient must be, as a message says it and as a test. */
interface Rule<Value> {
  readonly words: string;
  readonly holds: (value: Value) => boolean;
}

const POSITIVE: Rule<number> = { words: 'be positive', holds: (value) => value > 0 };
const NOT_NEGATIVE: Rule<number> = { words: 'not be negative', holds: (value) => value >= 0 };
const SEMIDEFINITE: Rule<Tensor<Dim>> = {
  words: 'not be negative in any direction',
  holds: (K) => (typeof K === 'number' ? K >= 0 : isSemidefinite(K)),
};

export const positiveScalar = (grid: Grid, name: string, data: Data<number, Dim>): Coefficient<number> =>
  checked(coefficient(grid, name, 'scalar', data), name, data, POSITIVE);

export const nonNegativeScalar = (grid: Grid, name: string, data: Data<number, Dim>): Coefficient<number> =>
  checked(coefficient(grid, name, 'scalar', data), name, data, NOT_NEGATIVE);

/** x·Kx ≥ 0 for every x. */
export const semidefiniteTensor = (grid: Grid, name: string, data: Data<Tensor<Dim>, Dim>): Coefficient<Tensor<Dim>> =>
  checked(coefficient(grid, name, 'tensor', data), name, data, SEMIDEFINITE);

/** " at [0.5, 1]", for a message. */
export const placeOf = ({ position }: QuadraturePoint): string => ` at ${describe(position.map((x) => rounded(x)))}`;

/** Constants and tables of them are checked once, and cost nothing later. */
function checked<Value>(
  values: Coefficient<Value>,
  name: string,
  data: unknown,
  rule: Rule<Value>,
): Coefficient<Value> {
  if (values.mayChange) return new RuledCoefficient(values, name, rule);
  if (values.isConstant) {
    if (!rule.holds(data as Value)) throw broken(rule, name, data, '');
  } else {
    for (const [group, value] of Object.entries(data as Record<string, Value>))
      if (!rule.holds(value)) throw broken(rule, name, value, ` in the group ${describe(group)}`);
  }
  return values;
}

class RuledCoefficient<Value> implements Coefficient<Value> {
  /** V8 discards the code that it optimised for a class with the last instance. */
  static readonly specimen = new RuledCoefficient({} as Coefficient<number>, '', POSITIVE);

  readonly isConstant = false;
  readonly isZero = false;
  readonly mayChange = true;

  constructor(
    private readonly values: Coefficient<Value>,
    private readonly name: string,
    private readonly rule: Rule<Value>,
  ) {}

  at(q: QuadraturePoint, side?: Cell): Value {
    return this.passed(this.values.at(q, side), q, undefined, side);
  }

  atTime(q: QuadraturePoint, time: number, side?: Cell): Value {
    return this.passed(this.values.atTime(q, time, side), q, time, side);
  }

  partialsAt(q: QuadraturePoint): readonly Value[] {
    return this.values.partialsAt(q);
  }

  private passed(value: Value, q: QuadraturePoint, time: number | undefined, side: Cell | undefined): Value {
    return this.rule.holds(value) ? value : this.zeroButForRounding(value, q, time ?? q.cell.time, side ?? q.cell);
  }

  /** Data that vanish on a face, as 1 − x − y does, come out a little below zero there. The cell's centre gives the scale. */
  private zeroButForRounding(given: Value, q: QuadraturePoint, time: number, cell: Cell): Value {
    const { values, rule } = this;
    // The user's function may return one buffer each time.
    const [value, zero] = [copyOf(given), 0 as Value];
    const centre = { position: cell.centre, local: referenceCell(cell.shape).centre };
    const typical = (values as unknown as CheckedData).valueAt(centre, cell, time) as Value;
    if (rule.holds(zero) && rule.holds(typical) && sizeOf(value) <= NEGLIGIBLE * sizeOf(typical)) return zero;
    throw broken(rule, this.name, value, placeOf(q));
  }
}

/** The rounding of a position, as a share of a small cell's width. */
const NEGLIGIBLE = 1e-9;

const sizeOf = (value: unknown): number => Math.max(...(numbersIn(value) as number[]).map(Math.abs));

function broken({ words }: Pick<Rule<never>, 'words'>, name: string, value: unknown, where: string): BarchanError {
  return new BarchanError('invalid-argument', `${name} is ${describe(shown(value))}${where}; it must ${words}`);
}

const shown = (value: unknown): unknown =>
  typeof value === 'number' ? rounded(value) : Array.from(value as ArrayLike<unknown>, shown);

/** The share of a matrix's size that rounding may put below zero, as in a rotated matrix of rank one. */
const ROUNDING = 1e-12;

/** Whether the symmetric part of K, raised by its rounding, has positive pivots. */
function isSemidefinite(K: Mat<Dim>): boolean {
  let size = 0;
  for (const row of K) for (const entry of row) size += Math.abs(entry);
  if (size === 0) return true;
  const xx = symmetricPart(K, 0, 0, size) + ROUNDING;
  const xy = symmetricPart(K, 0, 1, size);
  const xz = symmetricPart(K, 0, 2, size);
  const yy = symmetricPart(K, 1, 1, size) + ROUNDING - (xy * xy) / xx;
  const yz = symmetricPart(K, 1, 2, size) - (xy * xz) / xx;
  const zz = symmetricPart(K, 2, 2, size) + ROUNDING - (xz * xz) / xx - (yz * yz) / yy;
  return xx > 0 && yy > 0 && zz > 0;
}

/** The entry i ≤ j of (K + Kᵀ) / (2 size), padded with zeros. */
const symmetricPart = (K: Mat<Dim>, i: number, j: number, size: number): number =>
  j < K.length ? (K[i]![j]! + K[j]![i]!) / (2 * size) : 0;
