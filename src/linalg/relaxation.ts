import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { checkNoOptions } from './checks.js';
import { sparseDot, type CsrMatrix } from './csr-matrix.js';
import { diagonalEntries, matrixPreconditioner, noDiagonal } from './matrix-preconditioner.js';
import type { Preconditioner } from './solver.js';

/**
 * Division by the diagonal. It needs a `CsrMatrix` with no zero there.
 *
 * @example
 * const solver = conjugateGradients({ preconditioner: jacobi() });
 */
export function jacobi(): Preconditioner;
export function jacobi(options?: unknown): Preconditioner {
  checkNoOptions('jacobi', options);
  return matrixPreconditioner('Jacobi', (A) => {
    const inverse = inverseDiagonal('Jacobi', A);
    return {
      apply(residual, out) {
        for (let i = 0; i < out.length; i++) out[i] = inverse[i]! * residual[i]!;
      },
    };
  });
}

/** Options of {@link ssor}. */
export interface SsorOptions {
  /** The factor ω, between 0 and 2. The default, 1, gives symmetric Gauss-Seidel. */
  readonly relaxation?: number | undefined;
}

/**
 * A forward and a backward sweep of successive over-relaxation. It needs a `CsrMatrix` with no zero on the diagonal.
 *
 * @example
 * const solver = conjugateGradients({ preconditioner: ssor({ relaxation: 1.5 }) });
 */
export function ssor(options: SsorOptions = {}): Preconditioner {
  checkOptions('ssor', options, ['relaxation']);
  const { relaxation: omega = 1 } = options;
  if (!(Number.isFinite(omega) && omega > 0 && omega < 2))
    throw new BarchanError('invalid-argument', `relaxation must lie strictly between 0 and 2, not ${describe(omega)}`);
  return matrixPreconditioner('SSOR', (A) => {
    const { rows, rowStart, columnIndex, values } = A;
    const weights = inverseDiagonal('SSOR', A).map((inverse) => omega * inverse);
    const diagonal = diagonalEntries('SSOR', A);
    return {
      // x = (2 − ω)·(D/ω + U)⁻¹·(D/ω)·(D/ω + L)⁻¹·b
      apply(b, x) {
        for (let i = 0; i < rows; i++)
          x[i] = weights[i]! * ((2 - omega) * b[i]! - sparseDot(values, columnIndex, rowStart[i]!, diagonal[i]!, x));
        for (let i = rows - 1; i >= 0; i--)
          x[i]! -= weights[i]! * sparseDot(values, columnIndex, diagonal[i]! + 1, rowStart[i + 1]!, x);
      },
    };
  });
}

function inverseDiagonal(owner: string, A: CsrMatrix): Float64Array {
  const diagonal = A.diagonal();
  if (diagonal.includes(0)) throw noDiagonal(owner, diagonal.indexOf(0));
  return diagonal.map((entry) => 1 / entry);
}
