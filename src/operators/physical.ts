/* Coefficients that refuse unphysical values. */
import { describe, rounded } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { Dim, Mat } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { coefficient, type Coefficient } from '../spaces/coefficient.js';
import type { Data, Tensor } from '../spaces/data.js';
import type { Cell, QuadraturePoint } from '../spaces/local/types.js';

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
    return this.passed(this.values.at(q, side), q);
  }

  atTime(q: QuadraturePoint, time: number, side?: Cell): Value {
    return this.passed(this.values.atTime(q, time, side), q);
  }

  partialsAt(q: QuadraturePoint): readonly Value[] {
    return this.values.partialsAt(q);
  }

  private passed(value: Value, q: QuadraturePoint): Value {
    if (this.rule.holds(value)) return value;
    throw broken(this.rule, this.name, value, placeOf(q));
  }
}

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
