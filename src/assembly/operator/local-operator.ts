import type { Constraint } from '../../spaces/constraints/constraint.js';
import type { SpaceShape } from '../../spaces/shape.js';
import type { FlagName, JacobianName } from './places.js';

export type Flags = Readonly<Record<FlagName, boolean>>;

/** The flags of a linear operator: `On` are true, `Either` depend on its data, and the others are false. */
export type FlagsWith<On extends FlagName, Either extends FlagName = never> = {
  readonly [Flag in FlagName]: Flag extends Either ? boolean : Flag extends On | 'isLinear' ? true : false;
};

/** What an operator promises of its Jacobian, so that `solve` need not find out. */
export interface OperatorHints {
  readonly symmetric?: boolean | undefined;
  /** xᵀAx ≥ 0 for every x. */
  readonly positiveSemidefinite?: boolean | undefined;
  /** Translations and rotations have no energy, as in elasticity. */
  readonly rigidBodyModes?: boolean | undefined;
}

/** How a time stepper keeps an operator informed. An operator may define any of these. */
export interface TimeHooks {
  /** Sets the time of all later evaluations. */
  setTime: (time: number) => void;
  getTime: () => number;
  /** Before each step, with the time at its start. */
  preStep: (time: number, dt: number, stages: number) => void;
  postStep: () => void;
  /** Before each stage, counted from 1. */
  preStage: (time: number, stage: number) => void;
  getStage: () => number;
  postStage: () => void;
  /** The longest step up to `dt` that is stable. Explicit methods ask after the first stage. */
  suggestTimestep: (dt: number) => number;
}

declare const consumes: unique symbol;

/**
 * A discretisation as it acts on one cell or face. `Lacks` names the Jacobian methods that it would need and does not
 * have. The variance is declared, since compilers differ in what they infer.
 */
export interface LocalOperator<
  in Trial extends SpaceShape,
  out F extends Flags = Flags,
  out Lacks extends JacobianName = never,
  in Test extends SpaceShape = Trial,
> extends Readonly<TimeHooks> {
  readonly flags: F;
  readonly lacks: readonly Lacks[];
  /** Those that it declares; a grid operator imposes them. */
  readonly constraints: readonly Constraint[];
  readonly [consumes]?: (trial: Trial, test: Test) => void;
}
