import { LuDecomposition, Matrix } from 'ml-matrix';
import type { Task } from '../../base/progress.js';
import { together } from '../../base/together.js';
import { CsrMatrix } from '../../linalg/csr-matrix.js';
import { SolverError } from '../../linalg/solver-error.js';
import type { LinearMap, LinearSolver, PreparedSolver, SolverHints } from '../../linalg/solver.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import { defaultSolver } from '../automatic-solver.js';
import { reductionsOf, type Reductions } from '../reductions.js';

/** Above this, a block is no cell's, or its dense inverse is dearer than sparse factors. */
const LARGEST_BLOCK = 256;
const BLOCKS_BETWEEN_PAUSES = 1024;

/** The solver for a mass on `space`, where the automatic choice is not the best. */
export function massSolver(space: FunctionSpace): LinearSolver | undefined {
  const isCellwise = space.leaves.every(({ element }) => element.family === 'discontinuous');
  return isCellwise ? new BlockInverse(defaultSolver(space), reductionsOf(space)) : undefined;
}

/** Inverts a matrix of small independent blocks, such as a DG mass matrix. Any other goes to `fallback`. */
class BlockInverse implements LinearSolver {
  readonly name = 'the inverse of each cell';

  constructor(
    private readonly fallback: LinearSolver,
    private readonly reductions: Reductions,
  ) {}

  *prepare(A: LinearMap, hints?: SolverHints): Task<PreparedSolver> {
    if (!(A instanceof CsrMatrix) || hints?.nullSpace?.length) return yield* this.fallback.prepare(A, hints);
    const { distribution, anywhere, norm } = this.reductions;
    const isOwned = (dof: number): boolean => distribution?.isOwned[dof] !== 0;
    const blocks = blocksOf(A, isOwned);
    if (anywhere(!blocks)) return yield* this.fallback.prepare(A, hints);
    const inverse = yield* together(distribution?.communicator, inverseOf(A, blocks!));
    return {
      *solve(b, x) {
        yield;
        inverse.apply(b, x);
        distribution?.synchronise(x);
        return { iterations: 0, history: [norm(b)] };
      },
    };
  }
}

/** For each unknown, the ascending list of those that nonzero entries connect it with; empty if another process owns it. */
function blocksOf(
  { rows, rowStart, columnIndex, values }: CsrMatrix,
  isOwned: (dof: number) => boolean,
): number[][] | undefined {
  const blocks = Array.from({ length: rows }, (_, row) => (isOwned(row) ? [row] : []));
  for (let row = 0; row < rows; row++)
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      const [own, other] = [blocks[row]!, blocks[columnIndex[k]!]!];
      if (values[k] === 0 || own === other) continue;
      if (own.length === 0 || other.length === 0) return undefined;
      if (own.push(...other) > LARGEST_BLOCK) return undefined;
      own.sort((a, b) => a - b);
      for (const member of other) blocks[member] = own;
    }
  return blocks;
}

function* inverseOf(A: CsrMatrix, blocks: readonly number[][]): Task<CsrMatrix> {
  const { rows } = A;
  const rowStart = new Int32Array(rows + 1);
  blocks.forEach(({ length }, row) => (rowStart[row + 1] = rowStart[row]! + length));
  const [columnIndex, values] = [new Int32Array(rowStart[rows]!), new Float64Array(rowStart[rows]!)];
  let count = 0;
  for (const block of new Set(blocks)) {
    if (block.length === 0) continue;
    const dense = invert(block.map((i) => block.map((j) => A.get(i, j))));
    block.forEach((row, i) => {
      columnIndex.set(block, rowStart[row]);
      values.set(dense[i]!, rowStart[row]);
    });
    if (++count % BLOCKS_BETWEEN_PAUSES === 0) yield;
  }
  return new CsrMatrix({ rows, columns: rows, rowStart, columnIndex }, values);
}

function invert(block: number[][]): number[][] {
  const factors = new LuDecomposition(block);
  const pivots = factors.upperTriangularMatrix.diag().map(Math.abs);
  if (!(Math.min(...pivots) > block.length * Number.EPSILON * Math.max(...pivots)))
    throw new SolverError('singular', 'The mass of a cell is singular; take an implicit scheme, or give it a density');
  return factors.solve(Matrix.eye(block.length)).to2DArray();
}
