import { defineLocalOperator } from '../assembly/operator/define.js';
import { LOAD_KIND, loadKindOf } from '../assembly/operator/load-kind.js';
import type { FlagsWith, LocalOperator } from '../assembly/operator/local-operator.js';
import { checkOptions } from '../base/options.js';
import type { ScalarLeaf, SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { boundaryConditions, type BoundaryEntry } from '../spaces/boundary-conditions.js';
import { coefficient } from '../spaces/coefficient.js';
import type { ValueData } from '../spaces/data.js';
import { checkSpace, type FunctionSpace } from '../spaces/function-space.js';
import type { SpaceShape } from '../spaces/shape.js';
import { addSources, type AnyNode, type AnyTreeSpace } from './leaves.js';

/** What {@link load} takes, on the tree `T`. */
export interface LoadOptions<T, W extends Dim> {
  /** The source, with a value for each leaf. 0 by default. */
  readonly f?: ValueData<T, W> | undefined;
  /** `neumann` is the outward flux, with a value for each leaf. */
  readonly boundary?: readonly BoundaryEntry<{ neumann: ValueData<T, W> }, W>[] | undefined;
  /** The polynomial degree that is integrated exactly; by default 2k on affine cells. */
  readonly quadratureOrder?: number | undefined;
}

/**
 * −∫ f·v + ∮ neumann·v, on any tree: added to another operator, it puts f on the right-hand side.
 * @example sum(mass(space), load(space, { f: ([x, y]) => x * y }))
 */
export function load<D extends Dim, T extends SpaceTree, W extends Dim>(
  space: FunctionSpace<D, T, W>,
  options: LoadOptions<NoInfer<T>, NoInfer<W>>,
): LocalOperator<SpaceShape<D, T, W>, FlagsWith<'doLambdaVolume', 'doLambdaBoundary'>>;
export function load(space: AnyTreeSpace, given: unknown): unknown {
  checkSpace('load', space);
  checkOptions('load', given, ['f', 'boundary', 'quadratureOrder']);
  const { f: source = 0, boundary: list = [], quadratureOrder } = given as LoadOptions<ScalarLeaf, Dim>;
  const { grid, tree } = space;
  const f = coefficient(grid, 'f', tree, source);
  const boundary = boundaryConditions(grid, list, { neumann: tree });

  return defineLocalOperator(space, {
    doLambdaVolume: true,
    doLambdaBoundary: list.length > 0,
    constantJacobian: true,
    [LOAD_KIND]: loadKindOf(given as LoadOptions<ScalarLeaf, Dim>),
    hints: { symmetric: true, positiveSemidefinite: true },
    quadratureOrder,

    lambdaVolume(eg, lfsv, r) {
      if (!f.isZero) for (const q of eg.quadrature()) addSources(r, lfsv as AnyNode, q, f.at(q), -1);
    },
    lambdaBoundary(ig, lfsv, r) {
      const { neumann } = boundary.at(ig);
      if (neumann) for (const q of ig.quadrature()) addSources(r, lfsv as AnyNode, q, neumann.at(q), 1);
    },
  });
}
