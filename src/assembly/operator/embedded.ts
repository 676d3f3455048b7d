import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import { checkSpace, isSameSpace, pathOf, rootOf, startsWith, subspaceAt } from '../../spaces/function-space.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import type { SpaceShape } from '../../spaces/shape.js';
import type { Checked, Child, Invalid, PathProblem, PathStep } from '../../toolkit/index.js';
import type { Definition } from './definition.js';
import type { Flags, LocalOperator, OperatorFor } from './local-operator.js';
import { checkFits, Operator, partsOf, type Part } from './operator.js';
import type { JacobianName } from './places.js';

/** A lone step is let in, so that `PathProblem` can refuse it in a sentence. */
type Steps = readonly PathStep[] | PathStep;
type Subtree<T extends SpaceTree, P extends Steps> = Extract<Child<T, P>, SpaceTree>;

type ShapeAt<D extends Dim, T extends SpaceTree, W extends Dim, P extends Steps> = NoInfer<
  SpaceShape<D, Subtree<T, P>, W>
>;

/**
 * An operator for a part of a tree, as one on the whole space. `operatorOn` is called once, with `subspace(space, path)`.
 * The result reads and writes that part alone, and the constraints of the operator must lie within it.
 * @example
 * const spreading = sum(
 *   embedded(species, ['a'], (a) => diffusion(a, { K: 1, boundary: [{ dirichlet: 0 }] })),
 *   embedded(species, ['b'], (b) => diffusion(b, { K: 10 })),
 * );
 */
export function embedded<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  const P extends Steps,
  F extends Flags,
  Lacks extends JacobianName = never,
>(
  space: FunctionSpace<D, T, W>,
  path: Checked<P, PathProblem<T, P>>,
  operatorOn: (
    part: NoInfer<FunctionSpace<D, Subtree<T, P>, W>>,
  ) =>
    | Invalid<'the operator must be defined for the part of the tree that the path names'>
    | OperatorFor<ShapeAt<D, T, W, P>, F, Lacks, ShapeAt<D, T, W, P>>,
): LocalOperator<SpaceShape<D, T, W>, F, Lacks>;
export function embedded(space: unknown, path: unknown, operatorOn: unknown): unknown {
  checkSpace('embedded', space);
  const part = subspaceAt(space, path as readonly PathStep[]);
  if (typeof operatorOn !== 'function')
    throw new BarchanError(
      'invalid-argument',
      `embedded takes a function such as (part) => diffusion(part) last, not ${describe(operatorOn)}`,
    );
  const input = (operatorOn as (part: FunctionSpace) => unknown)(part);
  if (!(input instanceof Operator))
    throw new BarchanError(
      'invalid-operator',
      `the function given to embedded must return a local operator, not ${describe(input)}`,
    );

  // The parts are asked for anew at each evaluation, and the assembler knows a definition by its identity.
  const known = new WeakMap<Definition, Definition>();
  const parts = (): Part[] =>
    partsOf(input).map((summand) => ({
      ...summand,
      definition: memo(known, summand.definition, () => onWhole(summand.definition, part, space)),
    }));
  // A wrong operator is refused here, and not in the first assembly.
  parts();
  return new Operator({ flags: input.flags, inputs: () => [input], parts });
}

function onWhole(definition: Definition, part: FunctionSpace, whole: FunctionSpace): Definition {
  checkFits(definition.trial, part);
  checkFits(definition.test, part);
  for (const constraint of definition.constraints) checkWithin(constraint, part);
  const { hints } = definition;
  return {
    ...definition,
    trial: whole,
    test: whole,
    path: [...pathOf(part).slice(pathOf(whole).length), ...definition.path],
    // Zero rows and columns keep a matrix symmetric and semidefinite, but the whole is no longer a displacement.
    hints: { ...hints, rigidBodyModes: hints.rigidBodyModes && part.leaves.length === whole.leaves.length },
  };
}

function checkWithin({ space, path }: Constraint, part: FunctionSpace): void {
  const isOfRoot = isSameSpace(space, rootOf(part));
  if (isOfRoot && startsWith(path, pathOf(part))) return;
  throw new BarchanError(
    'space-mismatch',
    `the embedded operator has a constraint on ${isOfRoot ? 'another part of the space' : 'another space'}; ` +
      'make the operator on the subspace that embedded gives to its function',
  );
}
