import { checkGridOperator, type GridOperator, type MissingJacobian } from '../../assembly/grid/grid-operator.js';
import type { JacobianName } from '../../assembly/operator/places.js';
import { checkOptions } from '../../base/options.js';
import type { AsyncRunOptions, RunOptions } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import { checkSameSpace } from '../../spaces/function-space.js';
import { coefficientsOf, type GridFunctionLike } from '../../spaces/grid-function.js';
import type { Checked } from '../../toolkit/index.js';
import { checkCancellable } from '../refusals.js';
import type { NeededKind } from '../solve.js';
import { STATIONARY_OPTIONS, type StationaryOptions } from '../stationary-solver.js';
import { Clock, SPAN_OPTIONS, type TimeSpan } from './clock.js';
import { NewmarkMethod, weightsOf, type SecondOrderScheme, type SecondOrderStep } from './newmark.js';
import { SecondOrderSystem } from './second-order-system.js';
import { asyncStepsOf, stepsOf } from './steps.js';

/** Options of {@link secondOrderSteps}. Those of `solve` apply to each step. */
export interface SecondOrderStepsOptions<D extends Dim = Dim, T extends SpaceTree = SpaceTree, W extends Dim = D>
  extends TimeSpan, StationaryOptions, RunOptions {
  /** The state at the start, zero by default. It is left unchanged. */
  readonly initial?: GridFunctionLike<D, T, W> | undefined;
  /** du/dt at the start, zero by default. */
  readonly initialVelocity?: GridFunctionLike<D, T, W> | undefined;
  /** `'newmark'` by default. */
  readonly scheme?: SecondOrderScheme | undefined;
}

/** Central differences need no Jacobian of R0. Whether `beta` is 0 shows at run time. */
interface Terms<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  L0 extends JacobianName,
  L extends JacobianName,
  S,
  Free,
> {
  readonly R0: Checked<
    GridOperator<D, T, W, L0>,
    [S] extends ['centralDifferences' | object] ? never : MissingJacobian<L0, NeededKind<Free>>
  >;
  readonly R1?: Term<D, T, W, L, Free> | undefined;
  readonly R2: Term<D, T, W, L, Free>;
}

type Term<D extends Dim, T extends SpaceTree, W extends Dim, L extends JacobianName, Free> = Checked<
  GridOperator<NoInfer<D>, NoInfer<T>, NoInfer<W>, L>,
  MissingJacobian<L, NeededKind<Free>>
>;

interface Choices<S, Free> {
  readonly scheme?: S | undefined;
  readonly matrixFree?: Free | undefined;
}

/**
 * The steps of R0(u) + d/dt R1(u) + d²/dt² R2(u) = 0. `R1` may be left out, and the constraints of all three hold.
 * @example
 * const terms = { R0: gridOperator(space, body), R2: gridOperator(space, mass(space)) };
 * for (const { time, u } of secondOrderSteps(terms, { initial, dt: 0.01, end: 1 })) show(time, u);
 */
export function secondOrderSteps<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  R0Lacks extends JacobianName = never,
  Lacks extends JacobianName = never,
  S extends SecondOrderScheme = 'newmark',
  Free extends boolean = false,
>(
  terms: Terms<D, T, W, R0Lacks, Lacks, NoInfer<S>, NoInfer<Free>>,
  options: SecondOrderStepsOptions<NoInfer<D>, NoInfer<T>, NoInfer<W>> & Choices<S, Free>,
): Generator<SecondOrderStep<D, T, W>, void, void>;
export function secondOrderSteps(terms: unknown, options: SecondOrderStepsOptions): Generator<SecondOrderStep> {
  checkOptions('secondOrderSteps', options, OPTIONS);
  return stepsOf(methodOf('secondOrderSteps', terms, options), options);
}

/** As {@link secondOrderSteps}, for `for await`. It lets the event loop run and can be cancelled, within a step too. */
export function secondOrderStepsAsync<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  R0Lacks extends JacobianName = never,
  Lacks extends JacobianName = never,
  S extends SecondOrderScheme = 'newmark',
  Free extends boolean = false,
>(
  terms: Terms<D, T, W, R0Lacks, Lacks, NoInfer<S>, NoInfer<Free>>,
  options: SecondOrderStepsOptions<NoInfer<D>, NoInfer<T>, NoInfer<W>> & AsyncRunOptions & Choices<S, Free>,
): AsyncGenerator<SecondOrderStep<D, T, W>, void, void>;
export function secondOrderStepsAsync(
  terms: unknown,
  options: SecondOrderStepsOptions & AsyncRunOptions,
): AsyncGenerator<SecondOrderStep> {
  checkOptions('secondOrderStepsAsync', options, [...OPTIONS, 'signal']);
  return asyncStepsOf(methodOf('secondOrderStepsAsync', terms, options), options);
}

const OPTIONS = [...SPAN_OPTIONS, 'initial', 'initialVelocity', 'scheme', ...STATIONARY_OPTIONS, 'onProgress'];

function methodOf(owner: string, terms: unknown, options: SecondOrderStepsOptions): NewmarkMethod {
  checkOptions(`The first argument of ${owner}`, terms, ['R0', 'R1', 'R2']);
  const { R0, R1, R2 } = terms as Record<string, unknown>;
  checkGridOperator(`R0 of ${owner}`, R0);
  const { space } = R0;
  checkCancellable(space, options);
  const problemOf = (name: string, term: unknown) => {
    checkGridOperator(`${name} of ${owner}`, term);
    checkSameSpace(name, term.space, space);
    checkSameSpace(`the test space of ${name}`, term.testSpace, space);
    return term.problem;
  };
  const vector = (name: 'initial' | 'initialVelocity'): Float64Array =>
    options[name] === undefined ? new Float64Array(space.size) : coefficientsOf(name, options[name], space).slice();
  const { scheme = 'newmark' } = options;
  const system = new SecondOrderSystem(
    problemOf('R0', R0),
    R1 === undefined ? undefined : problemOf('R1', R1),
    problemOf('R2', R2),
    options,
  );
  const initial = { x: vector('initial'), v: vector('initialVelocity') };
  return new NewmarkMethod(system, weightsOf(scheme), new Clock(options), initial, options);
}
