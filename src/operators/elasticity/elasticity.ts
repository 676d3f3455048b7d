import { defineLocalOperator } from '../../assembly/operator/define.js';
import { LOAD_KIND, loadKindOf } from '../../assembly/operator/load-kind.js';
import type { LocalOperator, FlagsWith } from '../../assembly/operator/local-operator.js';
import type { LocalSpaceOf } from '../../assembly/operator/methods.js';
import { REVIEW } from '../../assembly/operator/review.js';
import { fullPattern } from '../../assembly/operator/stand-ins.js';
import { SIMPLEX_DEGREE } from '../../assembly/operator/structure.js';
import type { LocalMatrix, LocalResidual } from '../../assembly/terms/types.js';
import { BarchanError } from '../../base/errors.js';
import { checkOptions } from '../../base/options.js';
import type { FiniteElement } from '../../elements/element.js';
import { zeroMatrix, type Dim, type Vec } from '../../geometry/vector.js';
import type { GridSelection } from '../../grid/selection.js';
import { coefficient, type Coefficient } from '../../spaces/coefficient.js';
import type { Data } from '../../spaces/data.js';
import { checkSpace, type FunctionSpace } from '../../spaces/function-space.js';
import type { GridFunction, GridFunctionLike } from '../../spaces/grid-function.js';
import type { Cell, LocalVector, QuadraturePoint } from '../../spaces/local/types.js';
import { formatShape, type SpaceShape } from '../../spaces/shape.js';
import type { Leaf, Power } from '../../toolkit/index.js';
import type { SolvedProblem } from '../account.js';
import { degreeOfStiffness } from '../simplex-degree.js';
import { checkNoSelection, functionFor, type SpaceFor } from '../space-for.js';
import { elasticBoundary, type DisplacementSpace, type DisplacementTree, type ElasticBoundary } from './boundary.js';
import { withPointLoads } from './forces.js';
import { lockingReview } from './locking.js';
import { hooke, materialOf, type Material, type MaterialOptions } from './material.js';
import { reactionOf } from './reaction.js';
import { stressOf, vonMisesOf } from './stress.js';

/** A material, by `E` and `nu` or by `lambda` and `mu`, with its loads and supports. */
export type ElasticityOptions<W extends Dim = Dim> = MaterialOptions<W> & {
  /** The force on a unit of volume, 0 by default. */
  readonly f?: Data<Vec<W>, W> | 0 | undefined;
  /**
   * `dirichlet` fixes the displacement, any of `ux`, `uy` and `uz` components of it, and `roller` its normal part, to
   * zero. `traction` is σn, and `pressure` p is the traction −p n. `force` is a total, constant or a function of
   * time, which is spread evenly over facets or shared equally among points. The rest of the boundary is free.
   * @example elasticity(functionSpace(grid, power(lagrange(2), 2)), { E: 1, nu: 0, boundary: [{ on: 'tip', force: (t) => [0, -t] }] })
   */
  readonly boundary?: ElasticBoundary<W> | undefined;
  /** The polynomial degree that is integrated exactly; by default 2k on affine cells. */
  readonly quadratureOrder?: number | undefined;
};

/** The operator of {@link elasticity}, which also gives stresses and reactions, at its time. */
export interface ElasticityOperator<D extends Dim, T extends DisplacementTree<number>> extends LocalOperator<
  SpaceShape<D, T, D>,
  FlagsWith<'doPatternVolume' | 'doAlphaVolume' | 'doLambdaVolume' | 'doLambdaBoundary'>
> {
  /** The stress of the displacement `u`: 3 × 3 in every dimension, and discontinuous between cells. */
  readonly stress: (
    u: GridFunction<D, T, D>,
  ) => GridFunction<D, Power<Power<Leaf<FiniteElement<'discontinuous'>>, 3>, 3>, D>;
  /** The von Mises stress of the displacement `u`, from all of {@link stress}. */
  readonly vonMises: (u: GridFunction<D, T, D>) => GridFunction<D, Leaf<FiniteElement<'discontinuous'>>, D>;
  /**
   * The force that the supports exert on the body, on a selection of any dimension and by default
   * everywhere. The parts add up to the whole: supported faces divide the force of a node that they share, and a point
   * support counts for its own group. In place of `u`, give the step in a time step, and `{ problem, u }` in a `sum` or
   * under constraints of the grid operator.
   * @example const [fx, fy] = body.reaction(displacement, 'wall');
   */
  readonly reaction: (u: GridFunctionLike<D, T, D> | SolvedProblem<D>, on?: GridSelection<D>) => Vec<D>;
}

/**
 * Linear isotropic elasticity, −∇·σ = f with σ = λ (∇·u) I + μ (∇u + ∇uᵀ), on `power(lagrange(k), dim)`.
 * @example
 * const displacements = functionSpace(grid, power(lagrange(2), 2));
 * elasticity(displacements, { E: 210e9, nu: 0.3, boundary: [{ on: 'wall', dirichlet: 0 }, { on: 'top', pressure: 1e5 }] });
 */
export function elasticity<D extends Dim, T extends DisplacementTree<D>, Given = T>(
  space: SpaceFor<
    FunctionSpace<D, T, NoInfer<D>>,
    Given,
    `elasticity needs a space of power(lagrange(k), ${D}) on this grid`
  >,
  options: ElasticityOptions<NoInfer<D>>,
): ElasticityOperator<D, T>;
export function elasticity(space: unknown, options: unknown): unknown {
  checkDisplacements(space);
  return elasticityOn(space, options as ElasticityOptions);
}

function elasticityOn(space: DisplacementSpace, options: ElasticityOptions): unknown {
  checkOptions('elasticity', options, ['E', 'nu', 'lambda', 'mu', 'plane', 'f', 'boundary', 'quadratureOrder']);
  const { grid, dim } = space;
  const { f: force = 0, boundary: list = [] } = options;
  const material = materialOf(grid, options);
  const f = coefficient(grid, 'f', 'vector', force);
  const boundary = elasticBoundary(space, list, options.quadratureOrder);

  const operator = defineLocalOperator(space, {
    doPatternVolume: true,
    doAlphaVolume: true,
    doLambdaVolume: true,
    doLambdaBoundary: true,
    constraints: boundary.constraints,
    constantJacobian: !material.mayChange,
    [LOAD_KIND]: loadKindOf(options),
    hints: { symmetric: true, positiveSemidefinite: true, rigidBodyModes: true },
    quadratureOrder: options.quadratureOrder,
    [REVIEW]: lockingReview(space, material),
    [SIMPLEX_DEGREE]: degreeOfStiffness(space.degree, f, material.mayChange),
    patternVolume: fullPattern,

    // Unlike a closure's, the optimised code of a bound function serves every operator.
    alphaVolume: addStress.bind(undefined, material.uniform ?? material.at, zeroMatrix(dim, dim)),
    jacobianVolume: addStiffness.bind(undefined, material.uniform ?? material.at),
    lambdaVolume: withPointLoads(addLoad.bind(undefined, f), boundary.pointLoads),
    lambdaBoundary(ig, lfsv, r) {
      const { traction, pressure } = boundary.at(ig);
      if (traction) for (const q of ig.quadrature()) r.addSource(lfsv, q, traction.at(q), -1);
      if (pressure) for (const q of ig.quadrature()) r.addSource(lfsv, q, q.normal, pressure.at(q));
    },
  });
  const stress = (owner: string, given: unknown[]) => {
    checkNoSelection(owner, 'reaction', given);
    return stressOf(material, functionFor(owner, space, given[0]), operator.getTime());
  };
  return Object.assign(operator, {
    stress: (...given: unknown[]) => stress('stress', given),
    vonMises: (...given: unknown[]) => vonMisesOf(stress('vonMises', given)),
    reaction: reactionOf(space, operator, material, boundary),
  });
}

type Local = LocalSpaceOf<DisplacementSpace>;
type Lame = NonNullable<Material['uniform' | 'at']>;

const lameAt = (lame: Lame, q: QuadraturePoint): ReturnType<Material['at']> =>
  typeof lame === 'function' ? lame(q) : lame;

function addStress(
  lame: Lame,
  sigma: number[][],
  eg: Cell,
  lfsu: Local,
  x: LocalVector,
  lfsv: Local,
  r: LocalResidual,
): void {
  for (const q of eg.quadrature()) {
    hooke(lfsu.gradient(q, x), lameAt(lame, q), sigma);
    r.addFlux(lfsv, q, sigma);
  }
}

function addStiffness(lame: Lame, eg: Cell, lfsu: Local, _x: LocalVector, lfsv: Local, mat: LocalMatrix): void {
  for (const q of eg.quadrature()) {
    const { lambda, mu } = lameAt(lame, q);
    mat.addElasticity(lfsv, lfsu, q, lambda, mu);
  }
}

function addLoad(f: Coefficient<Vec<Dim>>, eg: Cell, lfsv: Local, r: LocalResidual): void {
  if (!f.isZero) for (const q of eg.quadrature()) r.addSource(lfsv, q, f.at(q), -1);
}

function checkDisplacements(space: unknown): asserts space is DisplacementSpace {
  checkSpace('elasticity', space);
  const { tree, dim, dimWorld } = space;
  if (dim !== dimWorld)
    throw new BarchanError('unsupported', `elasticity needs a grid that fills its world, not ${formatShape(space)}`);
  const component = tree.kind === 'power' && tree.degree === dim ? tree.child : undefined;
  if (component?.kind !== 'leaf' || component.data.family !== 'lagrange')
    throw new BarchanError('space-mismatch', `elasticity needs power(lagrange(k), ${dim}), not ${formatShape(space)}`);
}
