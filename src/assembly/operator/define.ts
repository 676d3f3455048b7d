import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import { checkSpaceTree } from '../../spaces/function-space.js';
import type { SpaceShape } from '../../spaces/shape.js';
import type { Checked } from '../../toolkit/index.js';
import { definitionOf } from './definition.js';
import type { LocalOperator } from './local-operator.js';
import { Operator } from './operator.js';
import { withOwnMembers } from './own-members.js';
import { Source } from './source.js';
import type { FlagsOf, GivenFlags, Lacking, OwnMembers, Self, Spec, SpecProblem } from './spec.js';

/** One space for trial and test functions, or one for each. */
export type Spaces<Trial, Test> = { readonly trial: Trial; readonly test: Test };

/**
 * The branch that is never taken lets an instance of a class be inferred as itself. Inference through `Spec` alone
 * would take in its private members.
 */
type CheckedSpec<Trial extends SpaceShape, Test extends SpaceShape, Own> = [Own] extends [never]
  ? Own
  : Checked<unknown, SpecProblem<Own>> & Spec<Trial, Test, Own> & ThisType<Self<Own>>;

/**
 * Makes an operator from flags and methods, given as an object or as an instance of a class. Any member of
 * your own, such as `maxSpeed`, can be read and written on the result, and is the one that the methods see in `this`.
 * @example
 * const poisson = defineLocalOperator(space, {
 *   doAlphaVolume: true,
 *   alphaVolume(eg, lfsu, x, lfsv, r) {
 *     for (const q of eg.quadrature()) r.addFlux(lfsv, q, lfsu.gradient(q, x));
 *   },
 *   jacobianVolume(eg, lfsu, x, lfsv, mat) {
 *     for (const q of eg.quadrature()) mat.addLaplace(lfsv, lfsu, q, 1);
 *   },
 * });
 */
export function defineLocalOperator<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  const Own,
  Test extends SpaceTree = T,
>(
  space: SpaceShape<D, T, W> | Spaces<SpaceShape<D, T, W>, SpaceShape<NoInfer<D>, Test, NoInfer<W>>>,
  spec: CheckedSpec<NoInfer<SpaceShape<D, T, W>>, NoInfer<SpaceShape<D, Test, W>>, Own>,
): LocalOperator<SpaceShape<D, T, W>, FlagsOf<GivenFlags<Own>>, Lacking<Own>, SpaceShape<D, Test, W>> & OwnMembers<Own>;
export function defineLocalOperator(space: unknown, spec: unknown): unknown {
  const { trial, test } = trialAndTest(space);
  if (spec instanceof Operator)
    throw new BarchanError('invalid-operator', 'this is a local operator already, and needs no defineLocalOperator');
  const definition = definitionOf(shapeOf(trial), shapeOf(test), spec);
  const part = { source: new Source(definition), definition, factor: 1, restrictions: [], differenceScale: undefined };
  const operator = new Operator({ flags: definition.flags, inputs: () => [], parts: () => [part] });
  return withOwnMembers(operator, definition.spec);
}

export function trialAndTest(space: unknown): Spaces<unknown, unknown> {
  const isPair = typeof space === 'object' && space !== null && 'trial' in space && 'test' in space;
  return isPair ? space : { trial: space, test: space };
}

function shapeOf(space: unknown): SpaceShape {
  const { dim, dimWorld, tree } = (space ?? {}) as Partial<SpaceShape>;
  if (dim === undefined || dimWorld === undefined || tree === undefined)
    throw new BarchanError(
      'invalid-argument',
      `defineLocalOperator takes a space from functionSpace first, not ${describe(space)}`,
    );
  checkSpaceTree(tree);
  return space as SpaceShape;
}
