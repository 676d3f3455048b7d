import { gridOperator } from '../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../assembly/operator/define.js';
import { fromJacobian } from '../assembly/operator/stand-ins.js';
import { checkFinite, checkInteger, checkOptions, checkPositive } from '../base/options.js';
import { runTask, type RunOptions, type Task } from '../base/progress.js';
import type { ScalarLeaf, SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { conjugateGradients } from '../linalg/conjugate-gradients.js';
import type { PreparedSolver } from '../linalg/solver.js';
import { CheckedData } from '../spaces/checked-data.js';
import type { Data } from '../spaces/data.js';
import { checkSpace, subspaceAt, type FunctionSpace } from '../spaces/function-space.js';
import { GridFunction } from '../spaces/grid-function.js';
import type { LocalNode, LocalScalarSpace } from '../spaces/local/types.js';
import type { ValueOf } from '../spaces/shape.js';
import { treeShape } from '../spaces/value-shape.js';
import { reductionsOf } from './reductions.js';

export interface ProjectOptions extends RunOptions {
  /** At which the data are taken, 0 by default. */
  readonly time?: number | undefined;
  /** 2k + 2 by default, for the highest degree k in the space, and at least 2k. */
  readonly quadratureOrder?: number | undefined;
  /** The factor by which the residual must fall in each leaf, 1e-13 by default. */
  readonly tolerance?: number | undefined;
}

/**
 * The function of `space` that is nearest to `f` in the L2 norm.
 * @example project(functionSpace(grid, discontinuous(0)), u) // the mean of u on each cell
 */
export function project<D extends Dim, T extends SpaceTree, W extends Dim>(
  space: FunctionSpace<D, T, W>,
  f: NoInfer<Data<ValueOf<T, W>, W> | 0>,
  options?: ProjectOptions,
): GridFunction<D, T, W>;
export function project(space: FunctionSpace, f: unknown, options: ProjectOptions = {}): GridFunction {
  checkSpace('project', space);
  checkOptions('project', options, ['time', 'quadratureOrder', 'tolerance', 'onProgress']);
  const { time = 0, quadratureOrder = 2 * space.degree + 2, tolerance = 1e-13 } = options;
  checkFinite('time', time);
  checkInteger('quadratureOrder', quadratureOrder, 2 * space.degree);
  checkPositive('tolerance', tolerance);
  const data = new CheckedData(space.grid, 'the function to project', treeShape(space.tree, space.dimWorld), f);
  return runTask(projecting(space, data, { time, quadratureOrder, tolerance }), options);
}

type Settings = Readonly<Record<'time' | 'quadratureOrder' | 'tolerance', number>>;

/** Leaves do not couple. Each is solved alone, so that a small field is as exact as a large one beside it. */
function* projecting(space: FunctionSpace, data: CheckedData, settings: Settings): Task<GridFunction> {
  const coefficients = yield* momentsOf(space, data, settings);
  for (const numbering of new Set(space.leaves.map((leaf) => leaf.numbering))) {
    const leaves = space.leaves.filter((leaf) => leaf.numbering === numbering);
    const { solver, scales } = yield* massSolver(subspaceAt(space, leaves[0]!.path), settings);
    for (const { indices } of leaves) {
      const moments = scales.map((scale, i) => scale * coefficients[indices[i]!]!);
      const scaled = new Float64Array(scales.length);
      yield* solver.solve(moments, scaled, { tolerance: settings.tolerance });
      indices.forEach((index, i) => (coefficients[index] = scales[i]! * scaled[i]!));
    }
  }
  return new GridFunction(space, coefficients);
}

/** The terms below are the same calls for leaves of every family, so one family's type stands for all. */
const asScalar = (space: FunctionSpace): FunctionSpace<Dim, ScalarLeaf> => space as FunctionSpace<Dim, ScalarLeaf>;

/** ∫ f·v for each shape function v. */
function* momentsOf(space: FunctionSpace, data: CheckedData, { time, quadratureOrder }: Settings): Task<Float64Array> {
  const load = defineLocalOperator(asScalar(space), {
    doLambdaVolume: true,
    quadratureOrder,
    lambdaVolume(eg, lfsv, r) {
      for (const q of eg.quadrature()) forEachLeaf(lfsv, data.at(q), (leaf, value) => r.addSource(leaf, q, value));
    },
  });
  load.setTime(time);
  const moments = new Float64Array(space.size);
  yield* gridOperator(asScalar(space), load).problem.residual(new Float64Array(space.size), moments);
  return moments;
}

function forEachLeaf(
  node: LocalNode,
  value: unknown,
  visit: (leaf: LocalScalarSpace<Dim>, value: number) => void,
): void {
  const { children } = node as LocalNode & { readonly children: readonly LocalNode[] };
  if (children.length === 0) visit(node as LocalScalarSpace<Dim>, value as number);
  for (let c = 0; c < children.length; c++) forEachLeaf(children[c]!, (value as unknown[])[c], visit);
}

/** A solver for S M S, where S = diag(M)^(−1/2). Its condition does not depend on the sizes of the cells. */
function* massSolver(
  leaf: FunctionSpace,
  { quadratureOrder }: Settings,
): Task<{ solver: PreparedSolver; scales: Float64Array }> {
  const mass = defineLocalOperator(asScalar(leaf), {
    doAlphaVolume: true,
    quadratureOrder,
    alphaVolume: fromJacobian,
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      for (const q of eg.quadrature()) mat.addMass(lfsv, lfsu, q, 1);
    },
  });
  const matrix = yield* gridOperator(asScalar(leaf), mass).problem.jacobian(new Float64Array(leaf.size));
  const { distribution, accumulated } = reductionsOf(leaf);
  const scales = accumulated(matrix.diagonal()).map((entry) => 1 / Math.sqrt(entry));
  const { rowStart, columnIndex, values } = matrix;
  for (let row = 0; row < scales.length; row++)
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) values[k]! *= scales[row]! * scales[columnIndex[k]!]!;
  const solver = leaf.grid.partition?.defaultSolver() ?? conjugateGradients();
  const hints = distribution && { distribution, symmetric: true, positiveSemidefinite: true };
  return { solver: yield* solver.prepare(matrix, hints), scales };
}
