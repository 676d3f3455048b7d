import { defineLocalOperator } from '../../assembly/operator/define.js';
import { LOAD_KIND, loadKindOf } from '../../assembly/operator/load-kind.js';
import type { LocalOperator, TimeHooks, FlagsWith } from '../../assembly/operator/local-operator.js';
import type { OperatorMethods } from '../../assembly/operator/methods.js';
import { REVIEW } from '../../assembly/operator/review.js';
import { fullPattern } from '../../assembly/operator/stand-ins.js';
import { COUPLES, SIMPLEX_DEGREE } from '../../assembly/operator/structure.js';
import { checkBoolean, checkOneSelection, checkOptions } from '../../base/options.js';
import type { Dim, Vec } from '../../geometry/vector.js';
import type { GridSelection } from '../../grid/selection.js';
import { boundaryConditions, type BoundaryEntry } from '../../spaces/boundary-conditions.js';
import type { Data } from '../../spaces/data.js';
import { zeroMean } from '../../spaces/constraints/zero-mean.js';
import { subspace, type FunctionSpace } from '../../spaces/function-space.js';
import type { GridFunctionLike } from '../../spaces/grid-function.js';
import type { SpaceShape } from '../../spaces/shape.js';
import { Accounts, type SolvedProblem } from '../account.js';
import { degreeOfStiffness } from '../simplex-degree.js';
import type { SpaceFor } from '../space-for.js';
import { fluidOn, type Fluid } from './fluid.js';
import { forceOn } from './force.js';
import { pecletReview } from './peclet.js';
import { checkFlowSpace, type FlowSpace, type FlowTree } from './taylor-hood.js';

type VectorData<D extends Dim> = Data<Vec<D>, D> | 0;

interface BoundaryKinds<D extends Dim> {
  dirichlet: VectorData<D>;
  traction: VectorData<D>;
  neumann: VectorData<D>;
  pressure: Data<number, D>;
}

/** What {@link stokes} takes. */
export interface StokesOptions<D extends Dim = Dim> {
  /** The dynamic viscosity: positive, and 1 by default. */
  readonly mu?: Data<number, D> | undefined;
  /** The force on a unit volume, 0 by default. */
  readonly f?: VectorData<D> | undefined;
  /** The stress σ is μ∇u − pI for `'gradient'`, the default, and μ(∇u + ∇uᵀ) − pI for `'symmetric'`. */
  readonly viscousForm?: 'gradient' | 'symmetric' | undefined;
  /**
   * `dirichlet` is the velocity, `traction` is σn, and `pressure` p is the traction −p n. `neumann` is the outward flux
   * of momentum, −σn. With no entry, σn = 0.
   */
  readonly boundary?: readonly BoundaryEntry<BoundaryKinds<D>, D>[] | undefined;
  /** Whether an enclosed flow gets a pressure of zero mean; true by default. */
  readonly zeroMeanPressure?: boolean | undefined;
  /** The polynomial degree that is integrated exactly; by default 2k on affine cells. */
  readonly quadratureOrder?: number | undefined;
}

/** What {@link navierStokes} takes. */
export interface NavierStokesOptions<D extends Dim = Dim> extends StokesOptions<D> {
  /** The density, 1 by default. It must not be negative. */
  readonly rho?: Data<number, D> | undefined;
}

type LinearFlags = FlagsWith<'doPatternVolume' | 'doAlphaVolume' | 'doLambdaVolume' | 'doLambdaBoundary'>;
type FlowFlags<IsLinear extends boolean> = {
  readonly [Flag in keyof LinearFlags]: Flag extends 'isLinear' ? IsLinear : LinearFlags[Flag];
};

/** The operator of {@link stokes}, which is linear, or of {@link navierStokes}. */
export interface FlowOperator<
  D extends Dim,
  T extends FlowTree<Dim>,
  IsLinear extends boolean = boolean,
> extends LocalOperator<SpaceShape<D, T>, FlowFlags<IsLinear>> {
  /**
   * The force that the fluid exerts on a part of the boundary, by default on all of it. In place of the solution, give
   * the step in a time step, and `{ problem, u }` in a `sum`.
   */
  readonly force: (solution: GridFunctionLike<D, T> | SolvedProblem<D>, on?: GridSelection<D>) => Vec<D>;
}

const KNOWN = ['mu', 'f', 'viscousForm', 'boundary', 'zeroMeanPressure', 'quadratureOrder'];

/**
 * Creeping flow: −∇·σ = f and ∇·u = 0.
 * @example stokes(flow, { mu: 0.1, boundary: [{ on: 'walls', dirichlet: 0 }, { on: 'inlet', pressure: 1 }] })
 */
export function stokes<D extends Dim, T extends FlowTree<D>, Given = T>(
  space: SpaceFor<
    FunctionSpace<D, T, NoInfer<D>>,
    Given,
    `stokes needs a velocity and a pressure, as in taylorHood(${D}), on this grid`
  >,
  options?: StokesOptions<NoInfer<D>>,
): FlowOperator<D, T, true>;
export function stokes(space: FlowSpace, options: StokesOptions = {}): unknown {
  checkFlowSpace('stokes', space);
  checkOptions('stokes', options, KNOWN);
  const fluid = fluidOn(space, { ...options, rho: 0 });
  const operator = defineLocalOperator(space, {
    ...sharedMembers(space, fluid, options),
    hints: { symmetric: true },
    constantJacobian: !fluid.mu.mayChange,
    [LOAD_KIND]: loadKindOf(options),
    // A pressure of lower degree than the velocity is no more than a gradient of that.
    [SIMPLEX_DEGREE]:
      space.leaves.at(-1)!.element.degree < space.degree
        ? degreeOfStiffness(space.degree, fluid.f, fluid.mu.mayChange)
        : undefined,
    jacobianApplyVolume(eg, lfsu, z, lfsv, y) {
      fluid.addStokes(eg, lfsu, z, lfsv, y);
    },
  });
  return withForce(operator, space, fluid, options);
}

/**
 * Incompressible flow: ρ(u·∇)u − ∇·σ = f and ∇·u = 0.
 * @example navierStokes(flow, { mu: 0.01, boundary: [{ on: 'y1', dirichlet: [1, 0] }, { on: 'walls', dirichlet: 0 }] })
 */
export function navierStokes<D extends Dim, T extends FlowTree<D>, Given = T>(
  space: SpaceFor<
    FunctionSpace<D, T, NoInfer<D>>,
    Given,
    `navierStokes needs a velocity and a pressure, as in taylorHood(${D}), on this grid`
  >,
  options?: NavierStokesOptions<NoInfer<D>>,
): FlowOperator<D, T, false>;
export function navierStokes(space: FlowSpace, options: NavierStokesOptions = {}): unknown {
  checkFlowSpace('navierStokes', space);
  checkOptions('navierStokes', options, ['rho', ...KNOWN]);
  const { rho = 1 } = options;
  const fluid = fluidOn(space, { ...options, rho });
  const operator = defineLocalOperator(space, {
    ...sharedMembers(space, fluid, options),
    [REVIEW]: pecletReview(fluid),
    isLinear: false,
    jacobianApplyVolume(eg, lfsu, x, z, lfsv, y) {
      fluid.addStokes(eg, lfsu, z, lfsv, y);
      fluid.addConvection(eg, lfsu, x, z, lfsv, y);
      fluid.addConvection(eg, lfsu, z, x, lfsv, y);
    },
  });
  return withForce(operator, space, fluid, options);
}

function sharedMembers(space: FlowSpace, fluid: Fluid, options: StokesOptions) {
  const { grid } = space;
  const { boundary: list = [], zeroMeanPressure = true, quadratureOrder } = options;
  checkBoolean('zeroMeanPressure', zeroMeanPressure);
  const velocity = subspace(space, [0]);
  const boundary = boundaryConditions(grid, list, {
    dirichlet: velocity,
    traction: 'vector',
    neumann: 'vector',
    pressure: 'scalar',
  });
  const means = zeroMeanPressure ? [zeroMean(subspace(space, [1]), { ifEnclosed: velocity })] : [];
  const isPressure = (leaf: number): boolean => leaf === grid.dim;
  const couples = (row: number, column: number): boolean =>
    isPressure(row) || isPressure(column) ? row !== column : row === column || fluid.isSymmetric || !fluid.rho.isZero;
  const methods: Pick<
    OperatorMethods<FlowSpace>,
    'alphaVolume' | 'jacobianVolume' | 'lambdaVolume' | 'lambdaBoundary'
  > = {
    // Unlike a closure's, the optimised code of a bound method serves every operator.
    alphaVolume: fluid.rho.isZero ? fluid.addStokes.bind(fluid) : fluid.addNavierStokes.bind(fluid),
    jacobianVolume: fluid.addJacobian.bind(fluid),
    lambdaVolume: fluid.addLoad.bind(fluid),
    lambdaBoundary(ig, lfsv, r) {
      const { traction, neumann, pressure } = boundary.at(ig);
      if (traction) for (const q of ig.quadrature()) r.addSource(lfsv.child(0), q, traction.at(q), -1);
      if (neumann) for (const q of ig.quadrature()) r.addSource(lfsv.child(0), q, neumann.at(q));
      if (pressure) for (const q of ig.quadrature()) r.addSource(lfsv.child(0), q, q.normal, pressure.at(q));
    },
  };
  return {
    doPatternVolume: true,
    doAlphaVolume: true,
    doLambdaVolume: true,
    doLambdaBoundary: true,
    constraints: [...boundary.constraints, ...means],
    quadratureOrder,
    patternVolume: fullPattern,
    [COUPLES]: couples,
    ...methods,
  } as const;
}

function withForce(operator: TimeHooks, space: FlowSpace, fluid: Fluid, { quadratureOrder }: StokesOptions): unknown {
  const accounts = new Accounts('force', space, operator);
  const force = (solution: unknown, on?: GridSelection, ...surplus: unknown[]): number[] => {
    checkOneSelection('force', surplus);
    return accounts.open(solution, (account) => forceOn(space, fluid, account, { on, quadratureOrder }));
  };
  return Object.assign(operator, { force });
}
