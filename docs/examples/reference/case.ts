/** What the kinds of case have in common: the form of a case, its expressions, and the values that most report. */
import type { Dim, Grid, GridFunction, GridOperator, SpaceTree } from 'barchan';
import { h1Seminorm, integrate, l2Norm } from 'barchan';

export interface Case<Data = unknown> {
  readonly id: string;
  readonly kind: string;
  readonly mesh: string;
  /** Such as `P2`, `DG1` or `P2^2 x P1`. */
  readonly space: string;
  readonly data: Data;
}

export type Values = Record<string, number>;

/** Computes the values of one kind of case. */
export type Kind<Data> = (grid: Grid<Dim>, problem: Case<Data>) => Values;

/** Arithmetic in x, y, z and t. */
export type Expression = string | number;

type Field<Value> = (position: readonly number[], time?: number) => Value;

const ARITHMETIC = /^(?:[\d\s.+\-*/()]|(?<=[\d.])[eE]|\b[xyzt]\b)+$/;

export function scalar(expression: Expression): Field<number> {
  if (!ARITHMETIC.test(String(expression)))
    throw new Error(`${JSON.stringify(expression)} is not arithmetic in x, y, z and t`);
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- it is arithmetic and nothing else
  return new Function('[x, y = 0, z = 0]', 't = 0', `return (${expression});`) as Field<number>;
}

export function vector(expressions: readonly Expression[]): Field<number[]> {
  const entries = expressions.map(scalar);
  return (position, time) => entries.map((entry) => entry(position, time));
}

export function matrix(expressions: readonly (readonly Expression[])[]): Field<number[][]> {
  const rows = expressions.map(vector);
  return (position, time) => rows.map((row) => row(position, time));
}

/** The degree of the first element that a case's space names. */
export function degreeOf({ space }: Case): number {
  const digits = /\d+/.exec(space);
  if (!digits) throw new Error(`the space "${space}" names no degree`);
  return Number(digits[0]);
}

/** Exact on simplices, and exact to rounding for the rational integrands of distorted cubes. */
export const quadratureOrderOf = (problem: Case): number =>
  2 * degreeOf(problem) + (problem.space.startsWith('Q') ? 14 : 6);

/** The type of each side of the unit square or cube. */
export type Sides = Readonly<Record<string, string>>;

const SIDES = ['x0', 'x1', 'y0', 'y1', 'z0', 'z1'];

/** A `boundary` list, from a function for each type of side that gives its condition. */
export function boundaryList<Conditions extends Record<string, () => object>>(
  sides: Sides,
  conditions: Conditions,
): ({ on: number } & ReturnType<Conditions[keyof Conditions]>)[] {
  return Object.entries(sides).map(([side, type]) => {
    const condition = conditions[type];
    if (!condition || !SIDES.includes(side)) throw new Error(`a side "${side}" of type "${type}" is not known`);
    return { on: SIDES.indexOf(side) + 1, ...(condition() as ReturnType<Conditions[keyof Conditions]>) };
  });
}

interface Probe {
  readonly coefficients: Float64Array;
}

/** The sum of the products of a residual with the coefficients of a test function. */
export const tested = (residual: Float64Array, v: Probe): number =>
  residual.reduce((sum, entry, i) => sum + entry * v.coefficients[i]!, 0);

/** `dofs`, `nonzeros`, `jacobianForm` and `residualForm` of a grid operator with no constraints. */
export function forms(operator: GridOperator<Dim>, u: Probe, v: Probe, w: Probe = u): Values {
  const jacobian = operator.jacobian(u.coefficients);
  const product = new Float64Array(jacobian.rows);
  jacobian.apply(w.coefficients, product);
  return {
    dofs: operator.space.size,
    nonzeros: jacobian.values.length,
    jacobianForm: tested(product, v),
    residualForm: tested(operator.residual(u.coefficients), v),
  };
}

/** `…L2`, `…H1Semi` and `…Integral`, the last with `X`, `Y` and `Z` for a vector. */
export function norms(name: string, u: GridFunction<Dim, SpaceTree>, quadratureOrder: number): Values {
  const integral = integrate(u, { quadratureOrder }) as number | number[];
  const integrals = Array.isArray(integral)
    ? Object.fromEntries(integral.map((value, i) => [`${name}Integral${'XYZ'.charAt(i)}`, value]))
    : { [`${name}Integral`]: integral };
  return {
    [`${name}L2`]: l2Norm(u, { quadratureOrder }),
    [`${name}H1Semi`]: h1Seminorm(u, { quadratureOrder }),
    ...integrals,
  };
}
