/* The flux bu − K∇u of a solution: as a field, and through the boundary. */
import type { Flags, LocalOperator } from '../../assembly/operator/local-operator.js';
import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkOneSelection } from '../../base/options.js';
import { discontinuous, type FiniteElement, type ScalarLeaf } from '../../elements/element.js';
import { dot, type Dim } from '../../geometry/vector.js';
import { kindOfFacet } from '../../grid/census.js';
import { selectEntities, type GridSelection } from '../../grid/selection.js';
import { addScaled } from '../../linalg/vectors.js';
import { boundaryConditions } from '../../spaces/boundary-conditions.js';
import { dofsOn } from '../../spaces/constraints/dirichlet.js';
import { sumsByLeaf } from '../../spaces/dof-sums.js';
import { holdsAnywhere } from '../../spaces/ghost-cells.js';
import type { GridFunction, GridFunctionLike } from '../../spaces/grid-function.js';
import type { Face, LocalScalarSpace, LocalVector, QuadraturePoint } from '../../spaces/local/types.js';
import type { SpaceShape } from '../../spaces/shape.js';
import { power, type Leaf, type Power } from '../../toolkit/index.js';
import { Accounts, type Account, type FaceTest, type SolvedProblem } from '../account.js';
import { projectOnCells } from '../cell-projection.js';
import { checkNoSelection, functionFor } from '../space-for.js';
import { facesIn, supplyOn, type Supports } from '../supports.js';
import type { Equation, ScalarFunctionSpace } from './equation.js';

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
   * which for a steady solution is ∫ f − a0·u. A side with a flux law gives that law's integral for any `u`. In
   * place of `u`, give the step in a time step, and `{ problem, u }` in a `sum` or under constraints of the grid operator.
   * @example const loss = heat.outwardFlux(u, 'fins');
   */
  readonly outwardFlux: (u: GridFunctionLike<D, T, W> | SolvedProblem<D, W>, on?: GridSelection<W>) => number;
}

/** Boundary terms that are below this share of their load have cancelled. */
const CANCELLED = 1e-6;

export type Solution = GridFunction<Dim, ScalarLeaf>;

/** What the fluxes need to know of a discretisation. */
interface Method {
  readonly terms?: unknown;
  /** Where constraints take the place of the boundary terms, which for v = 1 give the outward flux through a face. */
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
  method: Method = {},
): unknown {
  const { space } = equation;
  const { isFixed, field = projectedFlux.bind(undefined, equation) } = method;
  const accounts = new Accounts('outwardFlux', space, operator);
  return Object.assign(operator, {
    flux(...given: unknown[]): GridFunction {
      checkNoSelection('flux', 'outwardFlux', given);
      return field(functionFor('flux', space, given[0]), operator.getTime());
    },
    outwardFlux(given: unknown, on?: GridSelection, ...surplus: unknown[]): number {
      checkOneSelection('outwardFlux', surplus);
      return accounts.open(given, (account) => {
        if (isFixed) checkLeadsOut(space, account.isConstrained, on);
        const { shares, cancelled } = throughFaces(account, isFixed ? facesIn(space, on) : boundaryFacesIn(space, on));
        const supply = isFixed && supplyOn(space, account, supportsOf(equation, method), on);
        if (supply) {
          addScaled(shares, -1, supply.shares);
          supply.held.forEach((mark, dof) => (cancelled[dof] ||= mark));
        }
        account.review(on, cancelled, shares, supply?.isIncomplete);
        // The shape functions add up to 1, so the sum over all DOFs is the integral of the flux.
        return sumsByLeaf(space, (dof) => shares[dof]!)[0]!;
      });
    },
  });
}

/** The laws and numerical fluxes by node, which are right for any function, with marks where their terms cancel. */
function throughFaces(account: Account, isChosen: FaceTest): { shares: Float64Array; cancelled: Float64Array } {
  const shares = account.boundaryTerms(isChosen);
  const loads = account.boundaryLoads(isChosen);
  return { shares, cancelled: shares.map((share, dof) => Number(Math.abs(share) < CANCELLED * Math.abs(loads[dof]!))) };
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
function checkLeadsOut(space: ScalarFunctionSpace, isConstrained: Float64Array, on: GridSelection | undefined): void {
  if (on === undefined) return;
  const { grid } = space;
  const inner = selectEntities(grid, on)
    .filter(({ dim }) => dim >= grid.dim - 1)
    .map(({ dim, indices }) => ({
      dim,
      indices: dim === grid.dim ? indices : indices.filter((facet) => kindOfFacet(grid, facet) === 'interior'),
    }));
  const isFree = dofsOn(space, inner).dofs.some((dof) => !isConstrained[dof]);
  if (holdsAnywhere(grid, isFree))
    throw new BarchanError(
      'invalid-argument',
      `outwardFlux needs a part of the boundary, and ${describe(on)} has cells or interior facets that no dirichlet ` +
        'entry fixes. For the flux across those, integrate flux(u) times the normal; for what other constraints ' +
        'supply, call outwardFlux({ problem, u }, on) with the grid operator',
    );
}

/** Unlike `facesIn`, this refuses all but boundary facets. */
function boundaryFacesIn({ grid }: ScalarFunctionSpace, on: GridSelection | undefined): (ig: Face) => boolean {
  if (on === undefined) return () => true;
  const selection = boundaryConditions(grid, [{ on, chosen: true }], { chosen: () => true });
  return (ig) => selection.at(ig).chosen === true;
}
