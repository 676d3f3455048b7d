import {
  diffusion,
  elasticity,
  functionSpace,
  gridOperator,
  lagrange,
  mass,
  navierStokes,
  power,
  solve,
  taylorHood,
  timeSteps,
  type Dim,
  type Grid,
  type Progress,
  type toSvg,
  type Vec,
} from 'barchan';
import { equations } from '../equations.js';
import type { Condition, Problem } from '../protocol.js';
import { parseFormula, parseNumber } from './formula.js';

type Field = Exclude<Parameters<typeof toSvg>[0], Pick<Grid, 'cellCount'>>;
export type Fields = Readonly<Record<string, Field>>;

export interface Solution {
  readonly unknowns: number;
  readonly fields: Fields;
}

interface Listeners {
  readonly onProgress: (progress: Progress) => void;
  readonly onStep: (fields: Fields, time: number, end: number) => void;
}

export function simulate(grid: Grid, problem: Problem, listeners: Listeners): Solution {
  return { heat, transient, elasticity: solid, flow }[problem.equation](grid, problem, listeners);
}

function heat(grid: Grid, problem: Problem, { onProgress }: Listeners): Solution {
  const { space, spatial } = conduction(grid, problem);
  return { unknowns: space.size, fields: { temperature: solve(spatial, { onProgress }) } };
}

function transient(grid: Grid, problem: Problem, { onStep }: Listeners): Solution {
  const { space, spatial } = conduction(grid, problem);
  const dt = parameter(problem, 'dt', parseNumber);
  const end = parameter(problem, 'end', parseNumber);
  if (!(end > 0)) throw new Error('The end time must be positive');
  let fields: Fields = {};
  for (const { time, u } of timeSteps({ spatial, temporal: gridOperator(space, mass(space)) }, { dt, end })) {
    fields = { temperature: u };
    onStep(fields, time, end);
  }
  return { unknowns: space.size, fields };
}

function conduction(grid: Grid, problem: Problem) {
  const space = functionSpace(grid, lagrange(problem.degree));
  const boundary = problem.conditions.map((condition) => {
    const [place, { kind }] = [placeOf(condition), condition];
    const value = scalar(condition);
    if (kind === 'robin') return { ...place, robin: { coefficient: value, ambient: scalar(condition, 1) } };
    return kind === 'dirichlet' ? { ...place, dirichlet: value } : { ...place, neumann: value };
  });
  const [K, f] = [parameter(problem, 'K', parseFormula), parameter(problem, 'f', parseFormula)];
  return { space, spatial: gridOperator(space, diffusion(space, { K, f, boundary })) };
}

function solid(grid: Grid, problem: Problem, { onProgress }: Listeners): Solution {
  const space = functionSpace(grid, power(lagrange(problem.degree), grid.dim));
  const body = elasticity(space, {
    E: parameter(problem, 'E', parseFormula),
    nu: parameter(problem, 'nu', parseFormula),
    plane: grid.dim < 3 ? 'stress' : undefined,
    boundary: problem.conditions.map((condition) => {
      const [place, { kind }] = [placeOf(condition), condition];
      if (kind === 'roller') return { ...place, roller: true as const };
      if (kind === 'pressure') return { ...place, pressure: scalar(condition) };
      return kind === 'dirichlet'
        ? { ...place, dirichlet: vector(condition) }
        : { ...place, traction: vector(condition) };
    }),
  });
  const u = solve(gridOperator(space, body), { onProgress });
  return { unknowns: space.size, fields: { displacement: u, 'von Mises stress': body.vonMises(u) } };
}

function flow(grid: Grid, problem: Problem, { onProgress }: Listeners): Solution {
  const space = functionSpace(grid, taylorHood(grid.dim, problem.degree));
  const fluid = navierStokes(space, {
    mu: parameter(problem, 'mu', parseFormula),
    boundary: problem.conditions.map((condition) => {
      const [place, { kind }] = [placeOf(condition), condition];
      return kind === 'dirichlet'
        ? { ...place, dirichlet: vector(condition) }
        : { ...place, pressure: scalar(condition) };
    }),
  });
  const u = solve(gridOperator(space, fluid), { onProgress });
  return { unknowns: space.size, fields: { velocity: u.child('velocity'), pressure: u.child('pressure') } };
}

function parameter<T>({ equation, parameters }: Problem, key: string, parse: (label: string, text: string) => T): T {
  return parse(equations[equation].parameters[key]![0], parameters[key]!);
}

/** The default has no `on` at all, since `on: undefined` is taken for a slip. */
const placeOf = ({ on }: Condition) => (on === undefined ? {} : { on });

function scalar({ on, values }: Condition, index = 0) {
  return parseFormula(`The condition on ${on ?? 'the whole boundary'}`, values[index] ?? '0');
}

function vector(condition: Condition) {
  const parts = condition.values.map((_, axis) => scalar(condition, axis));
  // The form has one value for each axis.
  return (x: readonly number[], t: number) =>
    parts.map((part) => (typeof part === 'number' ? part : part(x, t))) as Vec<Dim>;
}
