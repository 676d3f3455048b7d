import type { FlagsWith } from '../assembly/operator/local-operator.js';
import { checkOptions } from '../base/options.js';
import type { Dim } from '../geometry/vector.js';
import { boundaryConditions } from '../spaces/boundary-conditions.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { checkLeafSpace, type SpaceFor, type LagrangeLeaf } from './space-for.js';
import { continuous } from './transport/continuous.js';
import { Equation, type DiffusionOptions } from './transport/equation.js';
import type { DiffusionOperator } from './transport/fluxes.js';

/**
 * −∇·(K∇u) + a0·u = f, with continuous elements. For discontinuous ones, see `convectionDiffusion`.
 * @example diffusion(space, { K: 52, boundary: [{ on: 'hot', dirichlet: 100 }] })
 */
export function diffusion<D extends Dim, T extends LagrangeLeaf, W extends Dim, Given = T>(
  space: SpaceFor<
    FunctionSpace<D, T, W>,
    Given,
    'diffusion needs a space of one lagrange(k); for several components, use pointwise'
  >,
  options?: DiffusionOptions<NoInfer<W>>,
): DiffusionOperator<
  D,
  T,
  W,
  FlagsWith<'doPatternVolume' | 'doAlphaVolume' | 'doLambdaVolume' | 'doLambdaBoundary', 'doAlphaBoundary'>
>;
export function diffusion(space: FunctionSpace<Dim, LagrangeLeaf>, options: DiffusionOptions = {}): unknown {
  checkLeafSpace('diffusion', space, 'lagrange');
  checkOptions('diffusion', options, ['K', 'a0', 'f', 'boundary', 'quadratureOrder']);
  const equation = new Equation(space, options);
  const { boundary = [] } = options;
  const kinds = { dirichlet: space, neumann: equation.scalar('neumann'), robin: equation.robin };
  return continuous(equation, boundaryConditions(space.grid, boundary, kinds));
}
