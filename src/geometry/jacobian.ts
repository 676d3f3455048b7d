/* A Jacobian has the entry ∂x_w/∂ξ_d at [w * dim + d]. */

/** Signed where the matrix is square, and √det(JᵀJ) elsewhere. */
export function determinantOf(j: Float64Array, dim: number, dimWorld: number): number {
  if (dim === 3) return j[0]! * cofactor(j, 0, 0) + j[1]! * cofactor(j, 0, 1) + j[2]! * cofactor(j, 0, 2);
  if (dim === dimWorld) return dim === 1 ? j[0]! : j[0]! * j[3]! - j[1]! * j[2]!;
  let square = 0;
  for (let w = 0; w < dimWorld; w++) square += directionOf(j, dim, w) ** 2;
  return Math.sqrt(square);
}

/** Component `w` of a curve's tangent, or of the normal of a surface in space. Its length is the determinant. */
export function directionOf(j: Float64Array, dim: number, w: number): number {
  if (dim === 1) return j[w]!;
  const a = 2 * ((w + 1) % 3);
  const b = 2 * ((w + 2) % 3);
  return j[a]! * j[b + 1]! - j[b]! * j[a + 1]!;
}

/** Writes J⁻ᵀ, or J(JᵀJ)⁻¹ for a curve or a surface, and returns the determinant. */
export function invertTransposed(j: Float64Array, dim: number, dimWorld: number, out: Float64Array): number {
  const determinant = determinantOf(j, dim, dimWorld);
  if (dim === 3) {
    for (let w = 0; w < 3; w++) for (let d = 0; d < 3; d++) out[3 * w + d] = cofactor(j, w, d) / determinant;
  } else if (dim === 1) {
    for (let w = 0; w < dimWorld; w++) out[w] = j[w]! / determinant / determinant;
  } else if (dimWorld === 2) {
    for (let k = 0; k < 4; k++) out[k] = (k === 0 || k === 3 ? j[3 - k]! : -j[3 - k]!) / determinant;
  } else {
    // With the tangents a, b and the unit normal n, the columns are b × n and n × a over the determinant.
    for (let w = 0; w < 3; w++) {
      const p = (w + 1) % 3;
      const q = (w + 2) % 3;
      const np = directionOf(j, 2, p) / determinant;
      const nq = directionOf(j, 2, q) / determinant;
      out[2 * w] = (j[2 * p + 1]! * nq - j[2 * q + 1]! * np) / determinant;
      out[2 * w + 1] = (np * j[2 * q]! - nq * j[2 * p]!) / determinant;
    }
  }
  return determinant;
}

function cofactor(j: Float64Array, row: number, column: number): number {
  const a = 3 * ((row + 1) % 3);
  const b = 3 * ((row + 2) % 3);
  const p = (column + 1) % 3;
  const q = (column + 2) % 3;
  return j[a + p]! * j[b + q]! - j[a + q]! * j[b + p]!;
}
