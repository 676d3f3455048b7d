import type { LocalOperator } from '../assembly/operator/local-operator.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { FiniteElement } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { boundaryConditions } from '../spaces/boundary-conditions.js';
import { checkSpace, type FunctionSpace } from '../spaces/function-space.js';
import { formatTree, type SpaceShape } from '../spaces/shape.js';
import type { Leaf } from '../toolkit/index.js';
import { continuous, type ContinuousFlags } from './transport/continuous.js';
import { Equation, type DiffusionOptions } from './transport/equation.js';

type LagrangeLeaf = Leaf<FiniteElement<'lagrange'>>;

/**
 * −∇·(K∇u) + a0·u = f, with continuous elements. For discontinuous ones, see `convectionDiffusion`.
 * @example diffusion(space, { K: 52, boundary: [{ on: 'hot', dirichlet: 100 }] })
 */
export function diffusion<D extends Dim, T extends LagrangeLeaf, W extends Dim>(
  space: FunctionSpace<D, T, W>,
  options?: DiffusionOptions<NoInfer<W>>,
): LocalOperator<SpaceShape<D, T, W>, ContinuousFlags>;
export function diffusion(space: FunctionSpace<Dim, LagrangeLeaf>, options: DiffusionOptions = {}): unknown {
  checkSpace('diffusion', space);
  checkOptions('diffusion', options, ['K', 'a0', 'f', 'boundary', 'quadratureOrder']);
  if (space.tree.data?.family !== 'lagrange')
    throw new BarchanError('space-mismatch', `diffusion needs a lagrange space, not ${formatTree(space.tree)}`);
  const equation = new Equation(space, options);
  const { boundary = [] } = options;
  const kinds = { dirichlet: space, neumann: equation.scalar('neumann'), robin: equation.robin };
  return continuous(equation, boundaryConditions(space.grid, boundary, kinds));
}
