import { checkInteger } from '../base/options.js';
import { MAX_DEGREE } from '../geometry/nodal-basis.js';
import { leaf, type Composite, type Leaf, type Power } from '../toolkit/index.js';

export type ScalarFamily = 'lagrange' | 'discontinuous';
export type Family = ScalarFamily | 'nedelec' | 'raviartThomas';

/** What a leaf of a space tree holds. It names shape functions for every shape of cell. */
export interface FiniteElement<F extends Family = Family, K extends number = number> {
  /** The name of the function that made it. */
  readonly family: F;
  /** The argument of that function. */
  readonly degree: K;
}

/** A leaf whose functions have one number at each point. */
export type ScalarLeaf = Leaf<FiniteElement<ScalarFamily>>;

/** A toolkit tree whose leaves are finite elements. */
export type SpaceTree = Leaf<FiniteElement> | Power<SpaceTree, number> | Composite<readonly SpaceTree[]>;

const DEGREES: Readonly<Record<Family, readonly [lowest: number, highest: number]>> = {
  lagrange: [1, MAX_DEGREE],
  discontinuous: [0, MAX_DEGREE],
  nedelec: [1, 1],
  raviartThomas: [1, 1],
};

/** Whether `value` names an element that exists. Anyone can write an object of the type. */
export function isFiniteElement(value: unknown): value is FiniteElement {
  if (typeof value !== 'object' || value === null) return false;
  const { family, degree } = value as FiniteElement;
  if (!Object.hasOwn(DEGREES, family)) return false;
  const [lowest, highest] = DEGREES[family];
  return Number.isInteger(degree) && degree >= lowest && degree <= highest;
}

export const isScalar = ({ family }: FiniteElement): boolean => family === 'lagrange' || family === 'discontinuous';

function element<F extends Family, K extends number>(family: F, degree: K): Leaf<FiniteElement<F, K>> {
  const [lowest, highest] = DEGREES[family];
  checkInteger(`the degree of ${family}`, degree, lowest, highest);
  return leaf(Object.freeze({ family, degree }));
}

/**
 * Continuous functions of degree `k`, from 1 to 10 (on pyramids to 3): Pk on simplices and Qk on cubes, with
 * equispaced nodes.
 * @example functionSpace(grid, lagrange(2))
 */
export function lagrange<K extends number>(k: K): Leaf<FiniteElement<'lagrange', K>> {
  return element('lagrange', k);
}

/**
 * The shape functions of {@link lagrange} with no continuity between cells. Degree 0 is one value a cell.
 * @example functionSpace(grid, discontinuous(0))
 */
export function discontinuous<K extends number>(k: K): Leaf<FiniteElement<'discontinuous', K>> {
  return element('discontinuous', k);
}

/**
 * Lowest-order edge elements of the first kind, on triangles, quadrilaterals, tetrahedra and hexahedra. A coefficient
 * is the integral of the field along an edge.
 * @example functionSpace(grid, nedelec(1))
 */
export function nedelec(k: 1): Leaf<FiniteElement<'nedelec', 1>> {
  return element('nedelec', k);
}

/**
 * Lowest-order Raviart-Thomas elements, on all cells but prisms and pyramids. A coefficient is the flux through a facet.
 * @example functionSpace(grid, composite(raviartThomas(1), discontinuous(0)))
 */
export function raviartThomas(k: 1): Leaf<FiniteElement<'raviartThomas', 1>> {
  return element('raviartThomas', k);
}
