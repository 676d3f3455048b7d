import type { JacobianName } from '../../assembly/operator/places.js';
import { checkOptions } from '../../base/options.js';
import type { AsyncRunOptions } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import { namedOperators } from '../named-operators.js';
import type { LaterOperand, Operand, UnsolvableUnless } from '../operand.js';
import { checkCancellable } from '../refusals.js';
import { startOf, type Start } from '../start.js';
import { Clock } from './clock.js';
import { NewmarkMethod, weightsOf, type SecondOrderScheme, type SecondOrderStep } from './newmark.js';
import { SecondOrderSystem } from './second-order-system.js';
import { STEPPING_OPTIONS, type Choices, type SteppingOptions } from './stepping-options.js';
import { asyncStepsOf, stepsOf } from './steps.js';

/** Options of {@link secondOrderSteps}. Those of `solve` apply to each step. */
export interface SecondOrderStepsOptions<
  D extends Dim = Dim,
  T extends SpaceTree = SpaceTree,
  W extends Dim = D,
> extends SteppingOptions<D, T, W> {
  /** du/dt at the start, in any form that `initial` takes; zero by default. */
  readonly initialVelocity?: Start<D, T, W> | undefined;
  /** `'newmark'` by default. */
  readonly scheme?: SecondOrderScheme | undefined;
}

/** The parts of R0(u) + d/dt R1(u) + d²/dt² R2(u) = 0. */
interface Terms<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  L0 extends JacobianName,
  L extends JacobianName,
  Local,
  S,
  Free,
> {
  readonly R0: Operand<D, T, W, L0, Local, UnsolvableUnless<'centralDifferences', S, L0, Free>>;
  readonly R1?: LaterOperand<D, T, W, L, Local, Free> | undefined;
  readonly R2: LaterOperand<D, T, W, L, Local, Free>;
}

/**
 * The steps of R0(u) + d/dt R1(u) + d²/dt² R2(u) = 0. `R1` may be left out, and the constraints of all three hold.
 * @example
 * const operators = { R0: gridOperator(space, diffusion(space)), R2: gridOperator(space, mass(space)) };
 * for (const { time, u } of secondOrderSteps(operators, { initial, dt: 0.01, end: 1 })) show(time, u);
 */
export function secondOrderSteps<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  R0Lacks extends JacobianName = never,
  Lacks extends JacobianName = never,
  S extends SecondOrderScheme = 'newmark',
  Free extends boolean = false,
  Local = never,
>(
  operators: Terms<D, T, W, R0Lacks, Lacks, Local, NoInfer<S>, NoInfer<Free>>,
  options: NoInfer<SecondOrderStepsOptions<D, T, W>> & Choices<S, Free>,
): Generator<SecondOrderStep<D, T, W>, void, void>;
export function secondOrderSteps(operators: unknown, options: SecondOrderStepsOptions): Generator<SecondOrderStep> {
  return stepsOf(methodOf('secondOrderSteps', operators, options, OPTIONS), options);
}

/**
 * As {@link secondOrderSteps}, but it lets the event loop run and can be cancelled, within a step too.
 * @example
 * const operators = { R0: stiffness, R2: inertia };
 * for await (const { time, u } of secondOrderStepsAsync(operators, { dt: 0.01, end: 1, signal })) show(time, u);
 */
export function secondOrderStepsAsync<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  R0Lacks extends JacobianName = never,
  Lacks extends JacobianName = never,
  S extends SecondOrderScheme = 'newmark',
  Free extends boolean = false,
  Local = never,
>(
  operators: Terms<D, T, W, R0Lacks, Lacks, Local, NoInfer<S>, NoInfer<Free>>,
  options: NoInfer<SecondOrderStepsOptions<D, T, W>> & AsyncRunOptions & Choices<S, Free>,
): AsyncGenerator<SecondOrderStep<D, T, W>, void, void>;
export function secondOrderStepsAsync(
  operators: unknown,
  options: SecondOrderStepsOptions & AsyncRunOptions,
): AsyncGenerator<SecondOrderStep> {
  return asyncStepsOf(methodOf('secondOrderStepsAsync', operators, options, [...OPTIONS, 'signal']), options);
}

const OPTIONS = [...STEPPING_OPTIONS, 'initialVelocity'];

function methodOf(owner: string, operators: unknown, options: SecondOrderStepsOptions, known: string[]): NewmarkMethod {
  const { R0, R1, R2 } = namedOperators(owner, operators, ['R0', 'R1', 'R2'], ['R1']);
  checkOptions(owner, options, known);
  const { space } = R0;
  checkCancellable(space, options);
  const { scheme = 'newmark' } = options;
  const system = new SecondOrderSystem(R0.problem, R1?.problem, R2.problem, { ...options });
  const clock = new Clock(options);
  const initial = {
    x: startOf('initial', options.initial, space, clock.time),
    v: startOf('initialVelocity', options.initialVelocity, space, clock.time),
  };
  return new NewmarkMethod(system, weightsOf(scheme), clock, initial, options);
}
