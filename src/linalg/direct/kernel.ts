import { LuDecomposition, Matrix } from 'ml-matrix';
import { sparseDot, type CsrMatrix } from '../csr-matrix.js';
import { addScaled, projectOut } from '../vectors.js';

/** Overwrites `out` with the solution for b, and leaves b unchanged. */
export type Inverse = (b: Float64Array, out: Float64Array) => void;

/** An unknown for each vector of the kernel, such that holding them all at zero leaves no kernel. */
export function choosePins(kernel: readonly Float64Array[]): number[] {
  const vectors = kernel.map((vector) => vector.slice());
  return vectors.map((vector, index) => {
    let pin = 0;
    for (let i = 1; i < vector.length; i++) if (Math.abs(vector[i]!) > Math.abs(vector[pin]!)) pin = i;
    for (const later of vectors.slice(index + 1)) addScaled(later, -later[pin]! / vector[pin]!, vector);
    return pin;
  });
}

/**
 * Solves A·x = b − K·λ with x orthogonal to the kernel K, given the inverse with the pins held at zero. The pins' own
 * equations settle λ, so Aᵀ may have another kernel than A. There is no such inverse if they fail to.
 */
export function inverseBesideKernel(
  A: CsrMatrix,
  kernel: readonly Float64Array[],
  pins: readonly number[],
  pinnedInverse: Inverse,
): Inverse | undefined {
  const solveForDefects = (b: Float64Array, x: Float64Array): number[] => {
    pinnedInverse(b, x);
    return pins.map((i) => b[i]! - sparseDot(A.values, A.columnIndex, A.rowStart[i]!, A.rowStart[i + 1]!, x));
  };
  const responses = kernel.map(() => new Float64Array(A.rows));
  const defects = new LuDecomposition(new Matrix(kernel.map((v, i) => solveForDefects(v, responses[i]!))).transpose());
  if (defects.isSingular()) return undefined;
  return (b, out) => {
    const lambda = defects.solve(Matrix.columnVector(solveForDefects(b, out)));
    responses.forEach((response, i) => {
      addScaled(out, -lambda.get(i, 0), response);
    });
    projectOut(out, kernel);
  };
}
