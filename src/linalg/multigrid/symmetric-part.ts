import { CsrMatrix, findEntry } from '../csr-matrix.js';
import { isLoneRow } from '../linear-system.js';

/** What an unsymmetric matrix is coarsened by. */
export interface SymmetricPart {
  /** (A + Aᵀ)/2 on the pattern of A. */
  readonly S: CsrMatrix;
  /** For each row, Σ|aᵢⱼ − aⱼᵢ| / Σ|aᵢⱼ + aⱼᵢ| off the diagonal: 0 for diffusion, and 1 for upwinded transport. */
  readonly skewness: Float64Array;
}

/** Couplings to constrained unknowns are left out, since their rows say nothing of the operator. */
export function symmetricPart(A: CsrMatrix): SymmetricPart {
  const { rows, rowStart, columnIndex, values } = A;
  const S = new CsrMatrix(A, values.slice());
  const skewness = new Float64Array(rows);
  const isLone = new Uint8Array(rows).map((_, i) => Number(isLoneRow(A, i)));
  for (let i = 0; i < rows; i++) {
    let skew = 0;
    let symmetric = 0;
    for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++) {
      const j = columnIndex[k]!;
      if (j === i || isLone[i] === 1 || isLone[j] === 1) continue;
      const entry = findEntry(A, j, i);
      const mirrored = entry < 0 ? 0 : values[entry]!;
      S.values[k] = (values[k]! + mirrored) / 2;
      skew += Math.abs(values[k]! - mirrored);
      symmetric += Math.abs(values[k]! + mirrored);
    }
    skewness[i] = skew === 0 ? 0 : skew / symmetric;
  }
  return { S, skewness };
}
