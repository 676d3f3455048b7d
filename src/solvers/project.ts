import { gridOperator } from '../assembly/grid/grid-operator.js';
import { BarchanError } from '../base/errors.js';
import { checkFinite, checkInteger, checkOptions } from '../base/options.js';
import { runTask, type RunOptions, type Task } from '../base/progress.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { checkTolerance } from '../linalg/checks.js';
import { conjugateGradients } from '../linalg/conjugate-gradients.js';
import type { PreparedSolver } from '../linalg/solver.js';
import { load } from '../operators/load.js';
import { mass } from '../operators/mass.js';
import type { ValueData } from '../spaces/data.js';
import { checkSpace, subspaceAt, type FunctionSpace } from '../spaces/function-space.js';
import { GridFunction } from '../spaces/grid-function.js';
import { reductionsOf } from './reductions.js';

/** Options of {@link project}. */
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
  f: NoInfer<ValueData<T, W>>,
  options?: ProjectOptions,
): GridFunction<D, T, W>;
export function project(space: FunctionSpace, f: unknown, options: ProjectOptions = {}): GridFunction {
  checkSpace('project', space);
  checkOptions('project', options, ['time', 'quadratureOrder', 'tolerance', 'onProgress']);
  const { time = 0, quadratureOrder = 2 * space.degree + 2, tolerance = 1e-13 } = options;
  checkFinite('time', time);
  checkInteger('quadratureOrder', quadratureOrder, 2 * space.degree);
  checkTolerance(tolerance);
  if (f === undefined) throw new BarchanError('invalid-argument', 'project needs the function f to project');
  return runTask(projecting(space, f, { time, quadratureOrder, tolerance }), options);
}

type Settings = Readonly<Record<'time' | 'quadratureOrder' | 'tolerance', number>>;

/** Leaves do not couple. Each is solved alone, so that a small field is as exact as a large one beside it. */
function* projecting(space: FunctionSpace, f: unknown, settings: Settings): Task<GridFunction> {
  const coefficients = yield* momentsOf(space, f, settings);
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

/** ∫ f·v for each shape function v. */
function* momentsOf(space: FunctionSpace, f: unknown, { time, quadratureOrder }: Settings): Task<Float64Array> {
  const source = load(space, { f, quadratureOrder });
  source.setTime(time);
  const residual = new Float64Array(space.size);
  yield* gridOperator(space, source).problem.residual(new Float64Array(space.size), residual);
  return residual.map((entry) => -entry);
}

/** A solver for S M S, where S = diag(M)^(−1/2). Its condition does not depend on the sizes of the cells. */
function* massSolver(
  leaf: FunctionSpace,
  { quadratureOrder }: Settings,
): Task<{ solver: PreparedSolver; scales: Float64Array }> {
  const { problem } = gridOperator(leaf, mass(leaf, { quadratureOrder }));
  const matrix = yield* problem.jacobian(new Float64Array(leaf.size));
  const { distribution, accumulated } = reductionsOf(leaf);
  const scales = accumulated(matrix.diagonal()).map((entry) => 1 / Math.sqrt(entry));
  const { rowStart, columnIndex, values } = matrix;
  for (let row = 0; row < scales.length; row++)
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) values[k]! *= scales[row]! * scales[columnIndex[k]!]!;
  const solver = leaf.grid.partition?.defaultSolver() ?? conjugateGradients();
  const hints = distribution && { distribution, symmetric: true, positiveSemidefinite: true };
  return { solver: yield* solver.prepare(matrix, hints), scales };
}
