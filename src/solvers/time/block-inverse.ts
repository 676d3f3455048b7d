import { LuDecomposition, Matrix } from 'ml-matrix';
import type { Task } from '../../base/progress.js';
import { CsrMatrix } from '../../linalg/csr-matrix.js';
import { SolverError } from '../../linalg/solver-error.js';
import type { LinearMap, LinearSolver, PreparedSolver, SolverHints } from '../../linalg/solver.js';
import { norm } from '../../linalg/vectors.js';

/** Above this, a block is no cell's, or its dense inverse is dearer than sparse factors. */
const LARGEST_BLOCK = 256;
const BLOCKS_BETWEEN_PAUSES = 1024;

/** Inverts a matrix of small independent blocks, such as a DG mass matrix. Any other goes to `fallback`. */
export class BlockInverse implements LinearSolver {
  readonly name = 'the inverse of each cell';

  constructor(private readonly fallback: LinearSolver) {}

  *prepare(A: LinearMap, hints?: SolverHints): Task<PreparedSolver> {
    const inverse = A instanceof CsrMatrix && !hints?.nullSpace?.length ? yield* inverseOf(A) : undefined;
    if (!inverse) return yield* this.fallback.prepare(A, hints);
    return {
      *solve(b, x) {
        yield;
        inverse.apply(b, x);
        return { iterations: 0, history: [norm(b)] };
      },
    };
  }
}

/** For each unknown, the ascending list of those that nonzero entries connect it with. */
function blocksOf({ rows, rowStart, columnIndex, values }: CsrMatrix): number[][] | undefined {
  const blocks = Array.from({ length: rows }, (_, row) => [row]);
  for (let row = 0; row < rows; row++)
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++) {
      const [own, other] = [blocks[row]!, blocks[columnIndex[k]!]!];
      if (values[k] === 0 || own === other) continue;
      if (own.push(...other) > LARGEST_BLOCK) return undefined;
      own.sort((a, b) => a - b);
      for (const member of other) blocks[member] = own;
    }
  return blocks;
}

function* inverseOf(A: CsrMatrix): Task<CsrMatrix | undefined> {
  const blocks = blocksOf(A);
  if (!blocks) return undefined;
  const { rows } = A;
  const rowStart = new Int32Array(rows + 1);
  blocks.forEach(({ length }, row) => (rowStart[row + 1] = rowStart[row]! + length));
  const [columnIndex, values] = [new Int32Array(rowStart[rows]!), new Float64Array(rowStart[rows]!)];
  let count = 0;
  for (const block of new Set(blocks)) {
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
