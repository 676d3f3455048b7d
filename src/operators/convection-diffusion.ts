import type { FlagsWith } from '../assembly/operator/local-operator.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { ScalarLeaf } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { boundaryConditions } from '../spaces/boundary-conditions.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { formatTree } from '../spaces/shape.js';
import { checkLeafSpace, type SpaceFor } from './space-for.js';
import { continuous } from './transport/continuous.js';
import { Equation, type ConvectionDiffusionOptions, type ScalarFunctionSpace } from './transport/equation.js';
import { finiteVolumes } from './transport/finite-volumes.js';
import type { DiffusionOperator } from './transport/fluxes.js';
import { interiorPenalty } from './transport/interior-penalty.js';

type Always = 'doPatternVolume' | 'doAlphaVolume' | 'doLambdaVolume' | 'doLambdaBoundary';
type OfFaces = 'doPatternSkeleton' | 'doAlphaSkeleton' | 'doAlphaBoundary';

type FlagsOfFamily<Family> = [Family] extends ['lagrange']
  ? FlagsWith<Always, 'doAlphaBoundary'>
  : [Family] extends ['discontinuous']
    ? FlagsWith<Always | OfFaces>
    : FlagsWith<Always, OfFaces>;

const OPTIONS = ['K', 'b', 'a0', 'f', 'boundary', 'method', 'penalty', 'quadratureOrder'];

/**
 * ∇·(bu − K∇u) + a0·u = f. The space chooses the discretisation: continuous on `lagrange(k)`, interior penalty with
 * upwinding on `discontinuous(k)`, and cell-centred finite volumes on `discontinuous(0)`.
 * @example
 * convectionDiffusion(space, { K: 0.01, b: [1, 0], boundary: [{ on: 'x0', dirichlet: 1 }, { on: 'x1', outflow: 0 }] })
 */
export function convectionDiffusion<D extends Dim, T extends ScalarLeaf, W extends Dim, Given = T>(
  space: SpaceFor<
    FunctionSpace<D, T, W>,
    Given,
    'convectionDiffusion needs a space of one lagrange(k) or discontinuous(k)'
  >,
  options?: ConvectionDiffusionOptions<NoInfer<W>>,
): DiffusionOperator<D, T, W, FlagsOfFamily<T['data']['family']>>;
export function convectionDiffusion(space: ScalarFunctionSpace, options: ConvectionDiffusionOptions = {}): unknown {
  checkArguments(space, options);
  const equation = new Equation(space, options);
  const { grid, tree } = space;
  const { boundary: list = [] } = options;
  const fluxes = { neumann: equation.scalar('neumann'), outflow: equation.scalar('outflow'), robin: equation.robin };
  if (tree.data.family === 'lagrange')
    return continuous(equation, boundaryConditions(grid, list, { dirichlet: space, ...fluxes }));
  const boundary = boundaryConditions(grid, list, { dirichlet: equation.scalar('dirichlet'), ...fluxes });
  return tree.data.degree === 0 ? finiteVolumes(equation, boundary) : interiorPenalty(equation, boundary);
}

function checkArguments(space: ScalarFunctionSpace, options: ConvectionDiffusionOptions): void {
  checkLeafSpace('convectionDiffusion', space, 'lagrange', 'discontinuous');
  checkOptions('convectionDiffusion', options, OPTIONS);
  const { tree } = space;
  const hasPenalty = tree.data.family === 'discontinuous' && tree.data.degree > 0;
  if (!hasPenalty && (options.method !== undefined || options.penalty !== undefined))
    throw new BarchanError(
      'invalid-argument',
      `method and penalty are for discontinuous elements from degree 1 up; leave them out on ${formatTree(tree)}`,
    );
}
