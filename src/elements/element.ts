import { checkInteger } from '../base/options.js';
import { MAX_DEGREE } from '../geometry/nodal-basis.js';
import { leaf, type Composite, type Leaf, type Power } from '../toolkit/index.js';

export type ScalarFamily = 'lagrange' | 'discontinuous';
export type Family = ScalarFamily | 'nedelec' | 'raviartThomas';

/** What a leaf of a space tree holds. It names shape functions for every shape of cell. */
export interface FiniteElement<F extends Family = Family, K extends number = number> {
  readonly family: F;
  readonly degree: K;
}

/** A leaf whose functions have one number at each point. */
export type ScalarLeaf = Leaf<FiniteElement<ScalarFamily>>;

/** A toolkit tree whose leaves are finite elements. */
export type SpaceTree = Leaf<FiniteElement> | Power<SpaceTree, number> | Composite<readonly SpaceTree[]>;

export const isFiniteElement = (value: unknown): value is FiniteElement =>
  typeof value === 'object' && value !== null && 'family' in value && 'degree' in value;

export const isScalar = ({ family }: FiniteElement): boolean => family === 'lagrange' || family === 'discontinuous';

function element<F extends Family, K extends number>(
  family: F,
  degree: K,
  lowest: number,
  highest: number,
): Leaf<FiniteElement<F, K>> {
  checkInteger(`the degree of ${family}`, degree, lowest, highest);
  return leaf(Object.freeze({ family, degree }));
}

/** Continuous functions of degree `k`: Pk on simplices and Qk on cubes, with equispaced nodes. */
export function lagrange<K extends number>(k: K): Leaf<FiniteElement<'lagrange', K>> {
  return element('lagrange', k, 1, MAX_DEGREE);
}

/** The shape functions of {@link lagrange} with no continuity between cells. Degree 0 is one value a cell. */
export function discontinuous<K extends number>(k: K): Leaf<FiniteElement<'discontinuous', K>> {
  return element('discontinuous', k, 0, MAX_DEGREE);
}

/** Lowest-order edge elements of the first kind. A coefficient is the integral of the field along an edge. */
export function nedelec(k: 1): Leaf<FiniteElement<'nedelec', 1>> {
  return element('nedelec', k, 1, 1);
}

/** Lowest-order Raviart-Thomas elements. A coefficient is the flux through a facet. */
export function raviartThomas(k: 1): Leaf<FiniteElement<'raviartThomas', 1>> {
  return element('raviartThomas', k, 1, 1);
}
