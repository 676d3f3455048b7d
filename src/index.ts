/**
 * The finite element framework and the toolkit, for Node or a browser.
 * @module barchan
 */
export * from './toolkit/index.js';

export {
  runTask,
  runTaskAsync,
  type AsyncRunOptions,
  type Progress,
  type RunOptions,
  type Task,
} from './base/progress.js';
export { BarchanWarning, setWarningHandler, type WarningCode, type WarningHandler } from './base/warnings.js';
export type { CellShape } from './geometry/reference-cell.js';
export { dot, zeroMatrix, zeroVector, type Dim, type Mat, type Vec, type VecOf } from './geometry/vector.js';

export { toMatrixMarket } from './io/matrix-market.js';
export { bicgstab } from './linalg/bicgstab.js';
export { conjugateGradients } from './linalg/conjugate-gradients.js';
export { CsrMatrix, type SparsityPattern } from './linalg/csr-matrix.js';
export { directSolver } from './linalg/direct/direct-solver.js';
export { setThreads } from './linalg/engine/threads.js';
export { gmres, type GmresOptions } from './linalg/gmres.js';
export { ilu0 } from './linalg/ilu.js';
export type { IterativeSolverOptions } from './linalg/iterative-solver.js';
export { minres } from './linalg/minres.js';
export { multigrid } from './linalg/multigrid/multigrid.js';
export { jacobi, ssor, type SsorOptions } from './linalg/relaxation.js';
export { solveLinear, type SolveLinearOptions } from './linalg/solve-linear.js';
export { SolverError, type SolverFailure } from './linalg/solver-error.js';
export type {
  LinearMap,
  LinearSolver,
  LinearSolveResult,
  Preconditioner,
  PreparedPreconditioner,
  PreparedSolveOptions,
  PreparedSolver,
  SolverHints,
} from './linalg/solver.js';

export {
  discontinuous,
  lagrange,
  nedelec,
  raviartThomas,
  type FiniteElement,
  type ScalarLeaf,
  type SpaceTree,
} from './elements/element.js';

export { createGrid, type CreateGridOptions, type GroupMembers } from './grid/create.js';
export type { DimOf } from './grid/dim-of.js';
export type { Grid, GridGroup } from './grid/grid.js';
export { markDorfler } from './grid/refine/dorfler.js';
export { refine } from './grid/refine/refine.js';
export { renumber } from './grid/renumber.js';
export type { GridSelection } from './grid/selection.js';
export { structuredGrid, type StructuredGridOptions } from './grid/structured.js';
export { withGroups, type GroupSelection } from './grid/with-groups.js';

export {
  boundaryConditions,
  type BoundaryCondition,
  type BoundaryConditions,
  type BoundaryEntry,
} from './spaces/boundary-conditions.js';
export { coefficient, type Coefficient } from './spaces/coefficient.js';
export { atCellCentres, type AtCellCentres, type Data, type Tensor } from './spaces/data.js';
export { affine, type AffineEquation } from './spaces/constraints/affine.js';
export type { Constraint } from './spaces/constraints/constraint.js';
export { dirichlet, type DirichletOptions } from './spaces/constraints/dirichlet.js';
export { periodic, type PeriodicOptions } from './spaces/constraints/periodic.js';
export { zeroMean, type ZeroMeanOptions } from './spaces/constraints/zero-mean.js';
export { DOFIndex, type EntityIndex, type MaxDepth } from './spaces/dof-index.js';
export { coefficientIndex, dofIndices } from './spaces/dof-lookup.js';
export { extrema, type Extrema, type ExtremaOptions } from './spaces/extrema.js';
export { facetSet, type FacetSet } from './spaces/facet-set.js';
export { functionSpace, subspace, type FunctionSpace } from './spaces/function-space.js';
export { gridFunction, type GridFunctionLike, type GridFunction } from './spaces/grid-function.js';
export { h1SeminormError, h1Seminorm, integrate, l2Error, l2Norm } from './spaces/integrals.js';
export { interpolate, type InterpolateOptions } from './spaces/interpolate.js';
export type {
  Cell,
  LocalCompositeSpace,
  LocalEdgeSpace,
  Face,
  FacePoint,
  LocalFluxSpace,
  InteriorFace,
  LocalNode,
  LocalSpace,
  LocalVector,
  LocalPowerSpace,
  QuadraturePoint,
  LocalScalarSpace,
  LocalVectorSpace,
} from './spaces/local/types.js';
export { ordered, type Ordering } from './spaces/ordering.js';
export type { IntegralOptions } from './spaces/region.js';
export type { GradientOf, SpaceShape, ValueOf } from './spaces/shape.js';
export { transfer } from './spaces/transfer.js';

export { checkJacobian, type CheckJacobianOptions } from './assembly/grid/check-jacobian.js';
export { gridOperator, type GridOperator, type GridOperatorOptions } from './assembly/grid/grid-operator.js';
export { restricted, withNumericalJacobian, type NumericalJacobianOptions } from './assembly/operator/adapters.js';
export { defineLocalOperator } from './assembly/operator/define.js';
export { embedded } from './assembly/operator/embedded.js';
export type { Flags, FlagsWith, LocalOperator, OperatorHints, TimeHooks } from './assembly/operator/local-operator.js';
export type { LocalSpaceOf, OperatorMethods } from './assembly/operator/methods.js';
export type { JacobianName } from './assembly/operator/places.js';
export { scaled, type ScaledOperator } from './assembly/operator/scaled.js';
export type { FlagsOf } from './assembly/operator/spec.js';
export { fromJacobian, fullPattern } from './assembly/operator/stand-ins.js';
export { sum, type SumFlags } from './assembly/operator/sum.js';
export type { LocalMatrix, LocalPattern, LocalResidual } from './assembly/terms/types.js';

export { parseGmsh, type GmshOptions } from './io/gmsh/parse-gmsh.js';
export type { SvgOptions } from './io/svg/options.js';
export { toSvg } from './io/svg/to-svg.js';
export type { VtuFields } from './io/vtk/content.js';
export type { VtuOptions } from './io/vtk/options.js';
export { toVtu } from './io/vtk/to-vtu.js';

export type { SolvedProblem } from './operators/account.js';
export { convectionDiffusion } from './operators/convection-diffusion.js';
export type { LagrangeLeaf } from './operators/space-for.js';
export { diffusion } from './operators/diffusion.js';
export { load, type LoadOptions } from './operators/load.js';
export { mass, type MassOptions } from './operators/mass.js';
export type { ConvectionDiffusionOptions, DiffusionOptions, Robin } from './operators/transport/equation.js';
export type { DiffusionOperator } from './operators/transport/fluxes.js';
export { elasticity, type ElasticityOperator, type ElasticityOptions } from './operators/elasticity/elasticity.js';
export {
  navierStokes,
  stokes,
  type FlowOperator,
  type NavierStokesOptions,
  type StokesOptions,
} from './operators/flow/stokes.js';
export { taylorHood, type FlowTree, type TaylorHood } from './operators/flow/taylor-hood.js';
export { pointwise, type PointLaw, type PointwiseOptions } from './operators/pointwise.js';
export { vectorWave, type VectorWaveOperators, type VectorWaveOptions } from './operators/vector-wave.js';

export { eigenpairs, eigenpairsAsync, type Eigenpair, type EigenpairsOptions } from './solvers/eigenpairs.js';
export { project, type ProjectOptions } from './solvers/project.js';
export { solve, solveAsync, type SolveOptions } from './solvers/solve.js';
export type { TimeScheme, SchemeTable } from './solvers/time/schemes.js';
export type { TimeStep } from './solvers/time/steps.js';
export { timeSteps, timeStepsAsync, type TimeStepsOptions } from './solvers/time/time-steps.js';

export type { Estimator } from './operators/estimators/estimator.js';
export { spatialEstimator, type SpatialEstimatorOptions } from './operators/estimators/spatial.js';
export { temporalEstimator, type TemporalEstimatorOptions } from './operators/estimators/temporal.js';
export { errorIndicators } from './solvers/error-indicators.js';
export type { SecondOrderScheme, SecondOrderStep } from './solvers/time/newmark.js';
export {
  secondOrderSteps,
  secondOrderStepsAsync,
  type SecondOrderStepsOptions,
} from './solvers/time/second-order-steps.js';
