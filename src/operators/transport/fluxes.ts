/* The flux bu − K∇u of a solution: as a field, and through the boundary. */
import { gridOperator } from '../../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../../assembly/operator/define.js';
import type { Flags, LocalOperator } from '../../assembly/operator/local-operator.js';
import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkOneSelection } from '../../base/options.js';
import { discontinuous, type FiniteElement, type ScalarLeaf } from '../../elements/element.js';
import { dot, type Dim } from '../../geometry/vector.js';
import { kindOfFacet } from '../../grid/census.js';
import { selectEntities, type GridSelection } from '../../grid/selection.js';
import { boundaryConditions } from '../../spaces/boundary-conditions.js';
import { inRoot, type Constraint } from '../../spaces/constraints/constraint.js';
import { dofsOn } from '../../spaces/constraints/dirichlet.js';
import { holdsAnywhere } from '../../spaces/ghost-cells.js';
import type { GridFunction, GridFunctionLike } from '../../spaces/grid-function.js';
import type { Face, LocalScalarSpace, LocalVector, QuadraturePoint } from '../../spaces/local/types.js';
import type { SpaceShape } from '../../spaces/shape.js';
import { power, type Leaf, type Power } from '../../toolkit/index.js';
import { projectOnCells } from '../cell-projection.js';
import { checkNoSelection, functionFor } from '../space-for.js';
import { facesIn, reactionOn, type Supports } from '../supports.js';
import type { Equation, ScalarFunctionSpace } from './equation.js';
import type { Terms } from './galerkin.js';

/** The operator of `diffusion` or `convectionDiffusion`, which also gives the flux bu − K∇u, at its time. */
export interface DiffusionOperator<
  D extends Dim,
  T extends ScalarLeaf,
  W extends Dim = D,
  F extends Flags = Flags,
> extends LocalOperator<SpaceShape<D, T, W>, F> {
  /**
   * The flux as a vector field of the degree of `u`, discontinuous between cells.
   * @example const [qx, qy] = heat.flux(u).at([0.5, 0.5]);
   */
  readonly flux: (u: GridFunction<D, T, W>) => GridFunction<D, Power<Leaf<FiniteElement<'discontinuous'>>, W>, W>;
  /**
   * The total flux out through a part of the boundary, by default through all of it. The parts add up to the whole,
   * which for a steady solution is ∫ f − a0·u. A side with a flux law gives that law's integral for any `u`. On
   * continuous elements a Dirichlet side leaves out what storage and other summands add in the cells next to it.
   * @example const loss = heat.outwardFlux(u, 'fins');
   */
  readonly outwardFlux: (u: GridFunctionLike<D, T, W>, on?: GridSelection<W>) => number;
}

export type Solution = GridFunction<Dim, ScalarLeaf>;

/** What the fluxes need to know of a discretisation. */
interface Method {
  /** For v = 1, these give the outward flux through a face. */
  readonly terms: Terms<'Boundary'>;
  /** Where constraints take the place of those terms. */
  readonly isFixed?: (ig: Face) => boolean;
  /** Where an entry of the boundary list gives those terms. */
  readonly hasLaw?: (ig: Face) => boolean;
  /** For a function that has no gradient. */
  readonly field?: (u: Solution, time: number) => GridFunction;
}

/** Makes a {@link DiffusionOperator} of `operator`. */
export function withFluxes(
  operator: LocalOperator<SpaceShape<Dim, ScalarLeaf>>,
  equation: Equation,
  method: Method,
): unknown {
  const { space } = equation;
  const { isFixed, field = projectedFlux.bind(undefined, equation) } = method;
  return Object.assign(operator, {
    flux(...given: unknown[]): GridFunction {
      checkNoSelection('flux', 'outwardFlux', given);
      return field(functionFor('flux', space, given[0]), operator.getTime());
    },
    outwardFlux(given: unknown, on?: GridSelection, ...surplus: unknown[]): number {
      checkOneSelection('outwardFlux', surplus);
      const u = functionFor('outwardFlux', space, given);
      if (isFixed) checkLeadsOut(space, operator.constraints, on);
      const isChosen = isFixed ? facesIn(space, on) : boundaryFacesIn(space, on);
      const throughFaces = sumOfTerms(equation, method, u, operator.getTime(), isChosen);
      if (!isFixed) return throughFaces;
      return throughFaces - reactionOn('outwardFlux', operator, supportsOf(equation, method), u, on)[0]!;
    },
  });
}

function fluxAt({ K, b }: Equation, q: QuadraturePoint, lfsu: LocalScalarSpace<Dim>, x: LocalVector): number[] {
  const [conductivity, velocity, value, gradient] = [K.at(q), b.at(q), lfsu.value(q, x), lfsu.gradient(q, x)];
  return gradient.map(
    (slope, i) =>
      velocity[i]! * value -
      (typeof conductivity === 'number' ? conductivity * slope : dot(conductivity[i]!, gradient)),
  );
}

function projectedFlux(equation: Equation, u: Solution, time: number): GridFunction {
  const { tree, dimWorld } = equation.space;
  return projectOnCells(u, power(discontinuous(tree.data.degree), dimWorld), time, fluxAt.bind(undefined, equation));
}

function supportsOf(equation: Equation, { isFixed, hasLaw }: Method): Supports {
  return {
    hasLaw,
    directions: (ig) => (isFixed?.(ig) ? [[1]] : []),
    estimate: (_, q, lfsu, x) => [-dot(fluxAt(equation, q, lfsu, x), q.normal)],
  };
}

/** Inside the grid, something leaves only where the function is fixed. Elsewhere the residual would give a false 0. */
function checkLeadsOut(
  space: ScalarFunctionSpace,
  constraints: readonly Constraint[],
  on: GridSelection | undefined,
): void {
  if (on === undefined) return;
  const { grid } = space;
  const inner = selectEntities(grid, on)
    .filter(({ dim }) => dim >= grid.dim - 1)
    .map(({ dim, indices }) => ({
      dim,
      indices: dim === grid.dim ? indices : indices.filter((facet) => kindOfFacet(grid, facet) === 'interior'),
    }));
  const fixed = new Set(constraints.flatMap(({ conditions }) => [...(conditions.fixed?.dofs ?? [])]));
  const { indexOf } = inRoot(space);
  const isFree = dofsOn(space, inner).dofs.some((dof) => !fixed.has(indexOf(dof)));
  if (holdsAnywhere(grid, isFree))
    throw new BarchanError(
      'invalid-argument',
      `outwardFlux needs a part of the boundary, and ${describe(on)} has cells or interior facets that no dirichlet ` +
        'entry fixes. For the flux across those, integrate flux(u) times the normal; for what other constraints ' +
        'supply, use the reaction of the grid operator',
    );
}

/** Unlike `facesIn`, this refuses all but boundary facets. */
function boundaryFacesIn({ grid }: ScalarFunctionSpace, on: GridSelection | undefined): (ig: Face) => boolean {
  if (on === undefined) return () => true;
  const selection = boundaryConditions(grid, [{ on, chosen: true }], { chosen: () => true });
  return (ig) => selection.at(ig).chosen === true;
}

/** The shape functions add up to 1, so the sum over all DOFs is the integral of the flux. */
function sumOfTerms(
  { space, options }: Equation,
  { terms }: Method,
  u: Solution,
  time: number,
  isChosen: (ig: Face) => boolean,
): number {
  const chosen = defineLocalOperator(space, {
    doAlphaBoundary: true,
    quadratureOrder: options.quadratureOrder,
    alphaBoundary(ig, lfsu, x, lfsv, r) {
      if (!isChosen(ig)) return;
      terms.alphaBoundary(ig, lfsu, x, lfsv, r);
      terms.lambdaBoundary(ig, lfsv, r);
    },
  });
  chosen.setTime(time);
  return gridOperator(space, chosen).reaction(u);
}
