import { describe, rounded } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkOptions } from '../../base/options.js';

/**
 * A one-step method. From the old state u⁰, stage i = 1…s solves Σⱼ aᵢⱼ m(uʲ) + Δt bᵢⱼ r(uʲ, t + dⱼΔt) = 0 over
 * j = 0…i, and the last stage is the new state.
 * @example const implicitEuler = { a: [[-1, 1]], b: [[0, 1]], d: [1] };
 */
export interface SchemeTable {
  /** A row for each stage i, with the i + 1 weights of the temporal operator. */
  readonly a: readonly (readonly number[])[];
  /** The same for the spatial operator. A stage whose last weight is 0 is explicit. */
  readonly b: readonly (readonly number[])[];
  /** d₁…dₛ, the times of the stages as shares of the step. The last is 1. */
  readonly d: readonly number[];
}

export type ExplicitSchemeName = 'explicitEuler' | 'heun' | 'shu3' | 'rk4';
type ImplicitSchemeName = 'implicitEuler' | 'crankNicolson' | 'alexander2' | 'alexander3' | 'fractionalStep';

/** A one-step method: by name, as the θ method, or by its table. */
export type TimeScheme = ExplicitSchemeName | ImplicitSchemeName | { readonly theta: number } | SchemeTable;

const thetaMethod = (theta: number): SchemeTable => ({ a: [[-1, 1]], b: [[1 - theta, theta]], d: [1] });

/** Each stage starts from u⁰, as in a Butcher table. */
function rungeKutta(b: number[][], d: number[]): SchemeTable {
  return { a: b.map((row) => [-1, ...row.slice(2).fill(0), 1]), b, d };
}

// prettier-ignore
function namedTables(): Record<ExplicitSchemeName | ImplicitSchemeName, SchemeTable> {
  const gamma = 1 - Math.SQRT1_2;
  const [xi, eta] = [2 - Math.SQRT2, Math.SQRT2 - 1];
  // ξγ = η(1 − 2γ), so the three fractional steps share one matrix.
  const implicit = xi * gamma;
  // The root of κ³ − 3κ² + 3κ/2 − 1/6 that makes the method L-stable.
  const kappa = 0.435866521508459;
  const tau = (1 + kappa) / 2;
  const [beta1, beta2] = [-(6 * kappa ** 2 - 16 * kappa + 1) / 4, (6 * kappa ** 2 - 20 * kappa + 5) / 4];
  return {
    explicitEuler: thetaMethod(0),
    implicitEuler: thetaMethod(1),
    crankNicolson: thetaMethod(1 / 2),
    alexander2: rungeKutta([[0, gamma], [0, 1 - gamma, gamma]], [gamma, 1]),
    alexander3: rungeKutta([[0, kappa], [0, tau - kappa, kappa], [0, beta1, beta2, kappa]], [kappa, tau, 1]),
    fractionalStep: {
      a: [[-1, 1], [0, -1, 1], [0, 0, -1, 1]],
      b: [[eta * gamma, implicit], [0, xi * (1 - 2 * gamma), implicit], [0, 0, eta * gamma, implicit]],
      d: [gamma, 1 - gamma, 1],
    },
    heun: { a: [[-1, 1], [-1 / 2, -1 / 2, 1]], b: [[1, 0], [0, 1 / 2, 0]], d: [1, 1] },
    shu3: {
      a: [[-1, 1], [-3 / 4, -1 / 4, 1], [-1 / 3, 0, -2 / 3, 1]],
      b: [[1, 0], [0, 1 / 4, 0], [0, 0, 2 / 3, 0]],
      d: [1, 1 / 2, 1],
    },
    rk4: rungeKutta([[1 / 2, 0], [0, 1 / 2, 0], [0, 0, 1, 0], [1 / 6, 1 / 3, 1 / 3, 1 / 6, 0]], [1 / 2, 1 / 2, 1, 1]),
  };
}

const invalid = (message: string): BarchanError => new BarchanError('invalid-argument', message);

/** The checked table of a user's scheme, scaled to aᵢᵢ = 1. */
export function tableOf(scheme: TimeScheme): SchemeTable {
  if (typeof scheme === 'string') {
    const tables = namedTables();
    if (Object.hasOwn(tables, scheme)) return tables[scheme];
    throw invalid(`There is no scheme ${describe(scheme)}; take one of ${Object.keys(tables).join(', ')}`);
  }
  checkOptions('scheme', scheme, ['theta', 'a', 'b', 'd']);
  if ('theta' in scheme) {
    checkOptions('The θ method', scheme, ['theta']);
    const { theta } = scheme;
    if (Number.isFinite(theta) && theta >= 0 && theta <= 1) return thetaMethod(theta);
    throw invalid(`theta must be a number from 0 to 1, not ${describe(theta)}`);
  }
  checkShape(scheme);
  const normalised = (rows: SchemeTable['a']): number[][] =>
    rows.map((row, i) => row.map((weight) => weight / scheme.a[i]!.at(-1)!));
  const table = { a: normalised(scheme.a), b: normalised(scheme.b), d: [...scheme.d] };
  checkConsistency(table);
  return table;
}

const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);
const isNumbers = (value: unknown): boolean => isList(value) && [...value].every(Number.isFinite);

function checkShape({ a, b, d }: SchemeTable): void {
  if (!isNumbers(d) || d.at(-1) !== 1)
    throw invalid(`scheme.d must list the times of the stages and end with 1, not ${describe(d)}`);
  for (const [name, rows] of Object.entries({ a, b }))
    if (
      !isList(rows) ||
      rows.length !== d.length ||
      !d.every((_, i) => isNumbers(rows[i]) && rows[i]!.length === i + 2)
    )
      throw invalid(`scheme.${name} must have a row for each entry of d, of 2, 3, … numbers, not ${describe(rows)}`);
  if (a.some((row) => row.at(-1) === 0)) throw invalid('No row of scheme.a may end with 0');
}

/** Loose enough for a table that is printed with eight digits. */
const TABLE_ROUNDING = 1e-7;

/** Every stage must keep a constant, and the step must be exact for u = t. */
function checkConsistency({ a, b }: SchemeTable): void {
  const total = (row: readonly number[]): number => row.reduce((sum, weight) => sum + weight, 0);
  const reached = [0];
  a.forEach((row, i) => {
    if (Math.abs(total(row)) > TABLE_ROUNDING) throw invalid(`Row ${i + 1} of scheme.a must add up to 0`);
    reached.push(total(b[i]!) - total(reached.map((time, j) => row[j]! * time)));
  });
  if (Math.abs(reached.at(-1)! - 1) > TABLE_ROUNDING)
    throw invalid(
      `The scheme is not consistent: it advances by ${rounded(reached.at(-1)!)} steps, not 1. Check scheme.b`,
    );
}
