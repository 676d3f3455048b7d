import type { Constraint } from '../../spaces/constraints/constraint.js';
import type { SpaceShape } from '../../spaces/shape.js';
import type { FlagName, JacobianName } from './places.js';

/** Which terms an operator has and how they are assembled, such as `doAlphaVolume` and `isLinear`. */
export type Flags = Readonly<Record<FlagName, boolean>>;

/** The flags of a linear operator: `On` are true, `Either` depend on its data, and the others are false. */
export type FlagsWith<On extends FlagName, Either extends FlagName = never> = {
  readonly [Flag in FlagName]: Flag extends Either ? boolean : Flag extends On | 'isLinear' ? true : false;
};

/** What an operator promises of its Jacobian, so that `solve` need not find out. */
export interface OperatorHints {
  /** A = Aᵀ. Like the others, false by default. */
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
  /** The time that was set last; 0 at first. */
  getTime: () => number;
  /** Before each step, with the time at its start. */
  preStep: (time: number, dt: number, stages: number) => void;
  /** After each step. */
  postStep: () => void;
  /** Before each stage, counted from 1. */
  preStage: (time: number, stage: number) => void;
  /** The stage of the last `preStage`; 0 at first. */
  getStage: () => number;
  /** After each stage. */
  postStage: () => void;
  /** The longest step up to `dt` that is stable. Explicit methods ask after the first stage. */
  suggestTimestep: (dt: number) => number;
}

/* Keys that exist for the compiler alone. No one else can supply them, so an operator may gain members later. */
declare const writtenFor: unique symbol;
declare const actsOn: unique symbol;

/** All that an operator needs of a space, whether the space or only its shape was named. */
type ShapeOf<S extends SpaceShape> = SpaceShape<S['dim'], S['tree'], S['dimWorld']>;

/**
 * A discretisation as it acts on one cell or face; `defineLocalOperator` makes one. `Trial` and `Test` are the types
 * of its spaces, or their `SpaceShape`s. `Lacks` names the Jacobian methods that it would need and does not have.
 * @example const heat: LocalOperator<typeof space> = diffusion(space, { K: 1 });
 */
export interface LocalOperator<
  // The variance is declared, since compilers differ in what they infer.
  in Trial extends SpaceShape,
  out F extends Flags = Flags,
  out Lacks extends JacobianName = never,
  in Test extends SpaceShape = Trial,
> extends Readonly<TimeHooks> {
  /** Every flag, with its default where the definition left it out. */
  readonly flags: F;
  /** The Jacobian methods that its flags call for and that it does not have. */
  readonly lacks: readonly Lacks[];
  /** Those that it declares; a grid operator imposes them. */
  readonly constraints: readonly Constraint[];
  readonly [writtenFor]: (trial: Trial, test: Test) => void;
  readonly [actsOn]: (trial: ShapeOf<Trial>, test: ShapeOf<Test>) => void;
}

/**
 * A local operator as a parameter. Two `LocalOperator`s are compared by their type arguments, which tells a space
 * from its shape; this is compared member by member, which does not.
 */
export interface OperatorFor<
  Trial extends SpaceShape,
  F extends Flags,
  Lacks extends JacobianName,
  Test extends SpaceShape,
> {
  readonly flags: F;
  readonly lacks: readonly Lacks[];
  readonly [actsOn]: (trial: ShapeOf<Trial>, test: ShapeOf<Test>) => void;
}

/** An operator on these spaces, or on wider or narrower types of them: a method is compared in both directions. */
export interface Summand<Trial extends SpaceShape, Test extends SpaceShape> {
  readonly flags: Flags;
  readonly lacks: readonly JacobianName[];
  [actsOn](trial: ShapeOf<Trial>, test: ShapeOf<Test>): void;
}

/** The spaces on which all of these operators act. */
export type SharedSpaces<Operators extends readonly unknown[]> = Operators extends readonly {
  readonly [writtenFor]: (trial: infer Trial, test: infer Test) => void;
}[]
  ? { trial: Trial; test: Test }
  : { trial: unknown; test: unknown };
