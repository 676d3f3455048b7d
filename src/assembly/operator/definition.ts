import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkBoolean, checkFunction, checkOptions } from '../../base/options.js';
import { checkConstraints, type Constraint } from '../../spaces/constraints/constraint.js';
import { checkQuadratureOrder } from '../../spaces/local/cell-cursor.js';
import type { SpaceShape } from '../../spaces/shape.js';
import { LOAD_KIND, type LoadKind } from './load-kind.js';
import type { Flags, OperatorHints, TimeHooks } from './local-operator.js';
import { checkNames } from './near-misses.js';
import { checkParameters } from './parameters.js';
import { flagNames, HINTS, methodTable, PLACES, TIME_HOOKS, type JacobianName, type MethodName } from './places.js';
import { REVIEW, type Review } from './review.js';
import { fromJacobian } from './stand-ins.js';
import { COUPLES, SIMPLEX_DEGREE, type Couples } from './structure.js';

type Method = (...args: unknown[]) => unknown;

/** A user's operator, checked. */
export interface Definition {
  readonly trial: SpaceShape;
  readonly test: SpaceShape;
  /** The node of those spaces that its methods are given: the root, unless it is embedded. */
  readonly path: readonly number[];
  /** The user's object, which is `this` in its methods. */
  readonly spec: Partial<TimeHooks>;
  readonly flags: Flags;
  /** Those whose flags are true. */
  readonly methods: Readonly<Partial<Record<MethodName, Method>>>;
  readonly lacks: readonly JacobianName[];
  readonly constraints: readonly Constraint[];
  readonly hints: OperatorHints;
  readonly constantJacobian: boolean;
  readonly quadratureOrder: number | undefined;
  readonly loadKind: LoadKind | undefined;
  readonly review: Review | undefined;
  readonly couples: Couples | undefined;
  readonly simplexDegree: number | undefined;
}

const invalid = (message: string): BarchanError => new BarchanError('invalid-operator', message);

/** With those of its classes. */
function keysOf(value: object | null): string[] {
  if (value === null || value === Object.prototype) return [];
  return [...Object.getOwnPropertyNames(value), ...keysOf(Object.getPrototypeOf(value) as object | null)];
}

function booleanOf(spec: Record<string, unknown>, name: string, fallback: boolean): boolean {
  const { [name]: value = fallback } = spec;
  checkBoolean(name, value, 'invalid-operator');
  return value;
}

function checkMethod(name: MethodName | keyof TimeHooks, method: unknown, isLinear: boolean): void {
  if (method === undefined) return;
  checkFunction(name, method);
  // The assembler does not wait, so the terms after an `await` or a `yield` would be lost.
  if (Symbol.toStringTag in method) throw invalid(`${name} must be a plain function, not async or a generator`);
  checkParameters(name, method.length, isLinear);
}

function hintsOf(given: unknown = {}): OperatorHints {
  checkOptions('hints', given, HINTS);
  return Object.fromEntries(HINTS.map((name) => [name, booleanOf(given as Record<string, unknown>, name, false)]));
}

/** Makes at run time the checks that `Spec` makes at compile time. */
export function definitionOf(trial: SpaceShape, test: SpaceShape, given: unknown): Definition {
  if (typeof given !== 'object' || given === null || Array.isArray(given) || given instanceof Promise)
    throw invalid(`an operator is an object with flags and methods, or an instance of a class, not ${describe(given)}`);
  const spec = given as Record<string, unknown>;
  checkNames(spec, keysOf(spec));

  const flags = Object.fromEntries(
    flagNames().map((name) => [name, booleanOf(spec, name, name === 'isLinear')]),
  ) as Flags;
  const methods: Partial<Record<MethodName, Method>> = {};
  for (const [name, flag] of methodTable()) {
    checkMethod(name, spec[name], flags.isLinear);
    if (spec[name] === undefined) {
      if (flags[flag] && !name.startsWith('jacobian')) throw invalid(`missing method ${name}, which ${flag} calls for`);
    } else if (spec[flag] === undefined) throw invalid(`${name} is never called: set ${flag} to true`);
    else if (flags[flag]) methods[name] = spec[name] as Method;
  }
  for (const name of TIME_HOOKS) checkMethod(name, spec[name], flags.isLinear);

  const withoutJacobian = PLACES.filter((place) => flags[`doAlpha${place}`] && !methods[`jacobian${place}`]);
  for (const place of PLACES)
    if (methods[`alpha${place}`] === fromJacobian && (withoutJacobian.includes(place) || !flags.isLinear))
      throw invalid(`alpha${place} can be fromJacobian only in a linear operator that has jacobian${place}`);
  const lacks = withoutJacobian
    .flatMap((place) => [`jacobian${place}`, `jacobianApply${place}`] as const)
    .filter((name) => !methods[name]);

  const { constraints = [], hints, quadratureOrder } = spec;
  checkConstraints(constraints);
  checkQuadratureOrder(quadratureOrder);
  return {
    trial,
    test,
    path: [],
    spec,
    flags: Object.freeze(flags),
    methods,
    lacks,
    constraints: [...constraints],
    hints: hintsOf(hints),
    constantJacobian: booleanOf(spec, 'constantJacobian', false),
    quadratureOrder: quadratureOrder as number | undefined,
    loadKind: (given as { [LOAD_KIND]?: LoadKind })[LOAD_KIND],
    review: (given as { [REVIEW]?: Review })[REVIEW],
    couples: (given as { [COUPLES]?: Couples })[COUPLES],
    simplexDegree: (given as { [SIMPLEX_DEGREE]?: number })[SIMPLEX_DEGREE],
  };
}
