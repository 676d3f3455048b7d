import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { Grid } from '../../grid/grid.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import { FunctionSpace } from '../../spaces/function-space.js';
import { formatShape, type SpaceShape } from '../../spaces/shape.js';
import type { Definition } from './definition.js';
import type { Flags, TimeHooks } from './local-operator.js';
import type { JacobianName } from './places.js';
import type { Source } from './source.js';

/** Gives the cells of a grid on which an operator acts. */
export type Restriction = (grid: Grid) => Int32Array;

/** One summand. However operators are combined, the result is a list of these, and each is assembled on its own. */
export interface Part {
  readonly source: Source;
  /** That of the source, or what `embedded` has made of it. */
  readonly definition: Definition;
  readonly factor: number;
  /** It acts on the cells that all of these give. */
  readonly restrictions: readonly Restriction[];
  /** Set where missing Jacobian methods are to be differences: the typical size of a coefficient. */
  readonly differenceScale: number | undefined;
}

/** What an operator is made of. The answers change when a scaled operator within it does. */
interface Makeup {
  readonly flags: Flags;
  /** The operators that it was made from. */
  inputs(): readonly Operator[];
  parts(): Part[];
}

/** A symbol, because every name that `LocalOperator` does not have is free for a user's own members. */
const MAKEUP = Symbol('makeup');

/** The run time of `LocalOperator`. Its time hooks go to the definitions that it was made from. */
export class Operator implements TimeHooks {
  readonly [MAKEUP]: Makeup;

  constructor(makeup: Makeup) {
    this[MAKEUP] = makeup;
  }

  get flags(): Flags {
    return this[MAKEUP].flags;
  }

  get lacks(): JacobianName[] {
    const parts = partsOf(this).filter(({ differenceScale }) => differenceScale === undefined);
    return [...new Set(parts.flatMap(({ definition }) => definition.lacks))];
  }

  get describedAs(): string {
    return 'a local operator';
  }

  get constraints(): Constraint[] {
    return partsOf(this).flatMap(({ definition }) => definition.constraints);
  }

  setTime(time: number): void {
    for (const source of sourcesOf(this)) source.setTime(time);
  }

  getTime(): number {
    return sourcesOf(this)[0]!.getTime();
  }

  preStep(time: number, dt: number, stages: number): void {
    for (const { definition } of sourcesOf(this)) definition.spec.preStep?.(time, dt, stages);
  }

  postStep(): void {
    for (const { definition } of sourcesOf(this)) definition.spec.postStep?.();
  }

  preStage(time: number, stage: number): void {
    for (const source of sourcesOf(this)) source.preStage(time, stage);
  }

  getStage(): number {
    return sourcesOf(this)[0]!.getStage();
  }

  postStage(): void {
    for (const { definition } of sourcesOf(this)) definition.spec.postStage?.();
  }

  suggestTimestep(dt: number): number {
    return Math.min(...sourcesOf(this).map(({ definition }) => definition.spec.suggestTimestep?.(dt) ?? dt));
  }
}

export const partsOf = (operator: Operator): Part[] => operator[MAKEUP].parts();

/** An operator that is there twice, as in `sum(a, scaled(a, 2))`, hears each call once. */
const sourcesOf = (operator: Operator): Source[] => [...new Set(partsOf(operator).map(({ source }) => source))];

/** Whether `whole` is `other`, or was made from it. */
export function contains(whole: Operator, other: Operator): boolean {
  return whole === other || whole[MAKEUP].inputs().some((input) => contains(input, other));
}

export function checkOperator(owner: string, operator: unknown): asserts operator is Operator {
  if (!(operator instanceof Operator))
    throw new BarchanError(
      'invalid-operator',
      `${owner} takes a local operator, not ${describe(operator)}; an object with flags and methods becomes one through defineLocalOperator`,
    );
}

/** Refuses operators that no one space could serve. */
export function checkAlike(operators: readonly Operator[]): void {
  const definitions = operators.flatMap((operator) => partsOf(operator).map(({ definition }) => definition));
  for (const { trial, test } of definitions) {
    checkFits(trial, definitions[0]!.trial);
    checkFits(test, definitions[0]!.test);
  }
}

/** An operator that was defined on a space, and not on a bare shape, may hold data of that space's grid. */
export function checkFits(written: SpaceShape, given: SpaceShape): void {
  if (formatShape(written) !== formatShape(given))
    throw new BarchanError(
      'space-mismatch',
      `an operator on ${formatShape(written)} cannot act on ${formatShape(given)}`,
    );
  if (
    written instanceof FunctionSpace &&
    given instanceof FunctionSpace &&
    (written as FunctionSpace).grid !== (given as FunctionSpace).grid
  )
    throw new BarchanError('space-mismatch', 'the operator was defined on a space on another grid');
}
