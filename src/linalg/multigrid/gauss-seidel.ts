/* The smoother for small and for unsymmetric matrices: a sweep forward before the correction, and one back after it. */
import { sparseDot, type CsrMatrix } from '../csr-matrix.js';
import type { PreparedPreconditioner } from '../solver.js';
import type { Level } from './level.js';
import { prolongate, type Smoother } from './smoother.js';

export function gaussSeidel(level: Level): Smoother {
  return {
    matrix: level.A,
    around(P, below) {
      const [coarseResidual, correction] = [new Float64Array(P.columns), new Float64Array(P.columns)];
      return {
        apply(b, x) {
          sweepForwardFromZero(level, b, x);
          restrictResidual(level, P, x, coarseResidual);
          below.apply(coarseResidual, correction);
          prolongate(P, correction, x);
          sweepBackward(level, b, x);
        },
      };
    },
  };
}

/** For a level that cannot be coarsened. */
export function sweepsAlone(level: Level): PreparedPreconditioner {
  return {
    apply(b, x) {
      sweepForwardFromZero(level, b, x);
      sweepBackward(level, b, x);
    },
  };
}

/** x ← (L + D)⁻¹·b, a forward sweep from x = 0. */
function sweepForwardFromZero({ A, lowerEnd, inverseDiagonal }: Level, b: Float64Array, x: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = A;
  for (let i = 0; i < rows; i++)
    x[i] = (b[i]! - sparseDot(values, columnIndex, rowStart[i]!, lowerEnd[i]!, x)) * inverseDiagonal[i]!;
}

/** x ← x + (D + U)⁻¹·(b − A·x), a backward sweep. */
function sweepBackward({ A, inverseDiagonal }: Level, b: Float64Array, x: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = A;
  for (let i = rows - 1; i >= 0; i--)
    x[i]! += (b[i]! - sparseDot(values, columnIndex, rowStart[i]!, rowStart[i + 1]!, x)) * inverseDiagonal[i]!;
}

/** coarse ← Pᵀ·(b − A·x) just after {@link sweepForwardFromZero}, when b − A·x = −U·x. */
function restrictResidual({ A, lowerEnd }: Level, P: CsrMatrix, x: Float64Array, coarse: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = A;
  const { rowStart: startP, columnIndex: columnP, values: valueP } = P;
  coarse.fill(0);
  for (let i = 0, p = 0; i < rows; i++) {
    const residual = -sparseDot(values, columnIndex, lowerEnd[i]! + 1, rowStart[i + 1]!, x);
    for (const end = startP[i + 1]!; p < end; p++) coarse[columnP[p]!]! += valueP[p]! * residual;
  }
}
