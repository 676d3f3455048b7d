import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkFinite } from '../../base/options.js';
import type { Grid } from '../../grid/grid.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import { FunctionSpace } from '../../spaces/function-space.js';
import { formatShape, type SpaceShape } from '../../spaces/shape.js';
import type { Definition } from './definition.js';
import type { Flags, TimeHooks } from './local-operator.js';
import type { JacobianName } from './places.js';

/** Gives the cells of a grid on which an operator acts. */
export type Restriction = (grid: Grid) => Int32Array;

/** One summand. However operators are combined, the result is a list of these, and each is assembled on its own. */
export interface Part {
  readonly source: DefinedOperator;
  readonly factor: number;
  /** It acts on the cells that all of these give. */
  readonly restrictions: readonly Restriction[];
  /** Set where missing Jacobian methods are to be differences: the typical size of a coefficient. */
  readonly differenceScale: number | undefined;
}

/** The run time of `LocalOperator`. Its time hooks go to the operators that it was made from. */
export abstract class Operator implements TimeHooks {
  abstract readonly flags: Flags;
  /** The operators that it was made from. */
  protected abstract get inputs(): readonly Operator[];
  abstract parts(): Part[];

  get lacks(): JacobianName[] {
    const parts = this.parts().filter(({ differenceScale }) => differenceScale === undefined);
    return [...new Set(parts.flatMap(({ source }) => source.definition.lacks))];
  }

  get describedAs(): string {
    return 'a local operator';
  }

  get constraints(): Constraint[] {
    return this.parts().flatMap(({ source }) => source.definition.constraints);
  }

  /** An operator that is there twice, as in `sum(a, scaled(a, 2))`, hears each call once. */
  private get sources(): DefinedOperator[] {
    return [...new Set(this.parts().map(({ source }) => source))];
  }

  /** Whether it is `other`, or was made from it. */
  contains(other: Operator): boolean {
    return this === other || this.inputs.some((input) => input.contains(other));
  }

  setTime(time: number): void {
    for (const source of this.sources) source.setTime(time);
  }

  getTime(): number {
    return this.inputs[0]!.getTime();
  }

  preStep(time: number, dt: number, stages: number): void {
    for (const source of this.sources) source.preStep(time, dt, stages);
  }

  postStep(): void {
    for (const source of this.sources) source.postStep();
  }

  preStage(time: number, stage: number): void {
    for (const source of this.sources) source.preStage(time, stage);
  }

  getStage(): number {
    return this.inputs[0]!.getStage();
  }

  postStage(): void {
    for (const source of this.sources) source.postStage();
  }

  suggestTimestep(dt: number): number {
    return Math.min(...this.sources.map((source) => source.suggestTimestep(dt)));
  }
}

/** What `defineLocalOperator` returns. It keeps the time and the stage, whichever hooks the user wrote. */
export class DefinedOperator extends Operator {
  readonly flags: Flags;
  protected readonly inputs = [];
  private time = 0;
  private stage = 0;

  constructor(readonly definition: Definition) {
    super();
    this.flags = definition.flags;
  }

  parts(): Part[] {
    return [{ source: this, factor: 1, restrictions: [], differenceScale: undefined }];
  }

  override setTime(time: number): void {
    checkFinite('the time', time);
    this.time = time;
    this.definition.spec.setTime?.(time);
  }

  override getTime(): number {
    return this.definition.spec.getTime?.() ?? this.time;
  }

  override preStep(time: number, dt: number, stages: number): void {
    this.definition.spec.preStep?.(time, dt, stages);
  }

  override postStep(): void {
    this.definition.spec.postStep?.();
  }

  override preStage(time: number, stage: number): void {
    this.stage = stage;
    this.definition.spec.preStage?.(time, stage);
  }

  override getStage(): number {
    return this.definition.spec.getStage?.() ?? this.stage;
  }

  override postStage(): void {
    this.definition.spec.postStage?.();
  }

  override suggestTimestep(dt: number): number {
    return this.definition.spec.suggestTimestep?.(dt) ?? dt;
  }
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
  const definitions = operators.flatMap((operator) => operator.parts().map(({ source }) => source.definition));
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
