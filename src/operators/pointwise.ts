import { defineLocalOperator } from '../assembly/operator/define.js';
import type { LocalOperator } from '../assembly/operator/local-operator.js';
import type { FlagsOf } from '../assembly/operator/spec.js';
import { HAS_NO_FLUX, REVIEW } from '../assembly/operator/review.js';
import { fullPattern } from '../assembly/operator/stand-ins.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions, checkPositive } from '../base/options.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim, Vec } from '../geometry/vector.js';
import { boundaryConditions, type BoundaryEntry } from '../spaces/boundary-conditions.js';
import type { OfPlaceAndTime, ValueData } from '../spaces/data.js';
import { checkSpace, type FunctionSpace } from '../spaces/function-space.js';
import type { FacePoint, QuadraturePoint } from '../spaces/local/types.js';
import { formatTree, type ByPlaceOrName, type GradientOf, type SpaceShape, type ValueOf } from '../spaces/shape.js';
import type { Composite, Power } from '../toolkit/index.js';
import { pecletReview } from './law-peclet.js';
import { termsOf, type LawTerms } from './law-terms.js';
import { addSources, type AnyNode } from './leaves.js';
import { CheckedLaw } from './point-law.js';
import type { SpaceFor, LagrangeLeaf } from './space-for.js';

type PointwiseTree = LagrangeLeaf | Power<PointwiseTree, number> | Composite<readonly PointwiseTree[]>;

/* What laws return: a number or a vector for each leaf, and named children also as an object. */
type Values<T, W extends Dim> = ValueOf<T, W> | ByPlaceOrName<T, number, never>;
type Fluxes<T, W extends Dim> = GradientOf<T, W> | ByPlaceOrName<T, Vec<W>, never>;

/** No value has this type. It has the compiler read the lists that a law returns as tuples, with no `as const`. */
type TupleHint = readonly [TupleHint, ...TupleHint[]] | { readonly [name: string]: TupleHint; readonly '~none': never };

type State<T, W extends Dim> = [x: Vec<W>, u: ValueOf<T, W>, gradU: GradientOf<T, W>];

/**
 * A function of (x, u, ∇u), alone or with its derivative in the direction (du, ∇du). The last argument is the
 * quadrature point, which has the cell and its time, and at which coefficients and grid functions can be taken.
 */
export type PointLaw<T, W extends Dim, Result, Point = QuadraturePoint<W>> =
  | ((...args: [...State<T, W>, q: Point]) => Result | TupleHint)
  | {
      /** The law itself. */
      readonly value: (...args: [...State<T, W>, q: Point]) => Result | TupleHint;
      /** Its change in the direction (du, ∇du). */
      readonly derivative: (
        ...args: [...State<T, W>, du: ValueOf<T, W>, gradDu: GradientOf<T, W>, q: Point]
      ) => Result | TupleHint;
    };

interface BoundaryKinds<T, W extends Dim> {
  dirichlet: ValueData<T, W> | OfPlaceAndTime<TupleHint, W>;
  neumann: ValueData<T, W> | OfPlaceAndTime<TupleHint, W>;
  normalFlux: PointLaw<T, W, Values<T, W>, FacePoint<W>>;
}

/** What {@link pointwise} takes, on the tree `T`. It needs a flux, a source or both. */
export interface PointwiseOptions<T, W extends Dim, Linear extends boolean = boolean> {
  /** Such as −K∇u, with a vector for each leaf. */
  readonly flux?: PointLaw<T, W, Fluxes<T, W>> | undefined;
  /** The right-hand side, with a value for each leaf. */
  readonly source?: PointLaw<T, W, Values<T, W>> | undefined;
  /** `neumann` is the outward flux as data, and `normalFlux` as a law. It is zero where no entry says otherwise. */
  readonly boundary?: readonly BoundaryEntry<BoundaryKinds<T, W>, W>[] | undefined;
  /** Promises that every law is affine in (u, ∇u). False by default. */
  readonly isLinear?: Linear | undefined;
  /** Differences step by 6e-6 of an entry of u or ∇u, or of `scale` where that is larger. It is 1 by default. */
  readonly scale?: number | undefined;
  /** The polynomial degree that is integrated exactly; by default 2k on affine cells. */
  readonly quadratureOrder?: number | undefined;
}

/**
 * ∇·flux = source, on any tree of `lagrange` leaves. A law gets u and ∇u nested as the tree is, and may return named
 * children as an object. One with no derivative is differenced at each point.
 * @example
 * pointwise(space, {
 *   flux: (x, u, [ux, uy]) => [-(1 + u * u) * ux, -(1 + u * u) * uy],
 *   source: () => 1,
 *   boundary: [{ dirichlet: 0 }],
 * });
 * @example pointwise(species, { source: (x, [a, b]) => ({ a: -a * b, b: a * b }) })
 */
export function pointwise<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  Linear extends boolean = false,
  // The test of the tree. As a constraint on T, it would have the compiler expand the types of the laws without end.
  Fitting extends PointwiseTree = PointwiseTree,
>(
  space: SpaceFor<FunctionSpace<D, Fitting, W>, T, 'pointwise needs a space whose leaves are all lagrange(k)'>,
  options: PointwiseOptions<NoInfer<T>, NoInfer<W>, Linear>,
): LocalOperator<
  SpaceShape<D, T, W>,
  FlagsOf<{
    doPatternVolume: true;
    doAlphaVolume: true;
    doAlphaBoundary: boolean;
    doLambdaBoundary: boolean;
    isLinear: NoInfer<Linear>;
  }>
>;
// The tree is known at run time only, so a leaf's type stands for all.
export function pointwise(space: FunctionSpace<Dim, LagrangeLeaf>, given: unknown): unknown {
  checkTree(space);
  checkOptions('pointwise', given, ['flux', 'source', 'boundary', 'isLinear', 'scale', 'quadratureOrder']);
  const options = given as PointwiseOptions<LagrangeLeaf, Dim>;
  const { boundary: list = [], isLinear = false, scale = 1 } = options;
  checkPositive('scale', scale);
  if (options.flux === undefined && options.source === undefined)
    throw new BarchanError('invalid-argument', 'pointwise needs a flux, a source or both');
  const checked = (name: string, law: unknown): CheckedLaw =>
    new CheckedLaw(space, name, name === 'flux' ? 'gradient' : 'value', law);
  const terms = (law: CheckedLaw, sign: number): LawTerms => termsOf(space, law, sign, { isLinear, scale });
  const [flux, source] = (['flux', 'source'] as const).map((name) =>
    options[name] === undefined ? undefined : checked(name, options[name]),
  );
  const laws = [flux, source].flatMap((law) => (law ? terms(law, -1) : []));
  const boundary = boundaryConditions(space.grid, list as [], {
    dirichlet: space,
    neumann: space.tree,
    normalFlux: (law: unknown) => terms(checked('normalFlux', law), 1),
  });

  // The residual is −∫ flux·∇v − ∫ source·v + ∮ (flux·n) v.
  return defineLocalOperator(space, {
    [HAS_NO_FLUX]: options.flux === undefined,
    [REVIEW]: pecletReview({ flux, source }, scale),
    doPatternVolume: true,
    doAlphaVolume: true,
    doAlphaBoundary: boundary.entries.some(({ normalFlux }) => normalFlux),
    doLambdaBoundary: boundary.entries.some(({ neumann }) => neumann),
    isLinear,
    constraints: boundary.constraints,
    quadratureOrder: options.quadratureOrder,
    patternVolume: fullPattern,

    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const law of laws) law.addResidual(eg.quadrature(), lfsu, x, lfsv, r);
    },
    jacobianVolume(eg, lfsu, x, lfsv, mat) {
      for (const law of laws) law.addJacobian(eg.quadrature(), lfsu, x, lfsv, mat);
    },

    alphaBoundary(ig, lfsu, x, lfsv, r) {
      boundary.at(ig).normalFlux?.addResidual(ig.quadrature(), lfsu, x, lfsv, r);
    },
    jacobianBoundary(ig, lfsu, x, lfsv, mat) {
      boundary.at(ig).normalFlux?.addJacobian(ig.quadrature(), lfsu, x, lfsv, mat);
    },
    lambdaBoundary(ig, lfsv, r) {
      const { neumann } = boundary.at(ig);
      if (neumann) for (const q of ig.quadrature()) addSources(r, lfsv as AnyNode, q, neumann.at(q), 1);
    },
  });
}

function checkTree(space: unknown): void {
  checkSpace('pointwise', space);
  if (space.leaves.some(({ element }) => element.family !== 'lagrange'))
    throw new BarchanError(
      'space-mismatch',
      `pointwise needs a tree of lagrange leaves, not ${formatTree(space.tree)}; use defineLocalOperator`,
    );
}
