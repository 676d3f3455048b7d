/** The update works on square tiles of this side, so a front has room for TILE − 1 more rows and columns of zeros. */
export const TILE = 4;

/** Copies rows `last` to `size` of columns `first` to `last`, in the order in which {@link updateColumns} reads them. */
export function packPanel(
  F: Float64Array,
  stride: number,
  size: number,
  first: number,
  last: number,
  panel: Float64Array,
): void {
  for (let i = last, next = 0; i < size; i += TILE)
    for (let k = first, at = i + first * stride; k < last; k++, at += stride, next += TILE) {
      panel[next] = F[at]!;
      panel[next + 1] = F[at + 1]!;
      panel[next + 2] = F[at + 2]!;
      panel[next + 3] = F[at + 3]!;
    }
}

/**
 * F₂₂ ← F₂₂ − L₂₁·U₁₂ for the pivots `first` to `last`, in TILE columns from `column` and the rows from `last` on.
 * The sums of a tile stay in registers. `| 0` spares the checks for integer overflow.
 */
export function updateColumns(
  F: Float64Array,
  stride: number,
  size: number,
  first: number,
  last: number,
  column: number,
  panel: Float64Array,
): void {
  const from = (column * stride + first) | 0;
  const to = (column * stride + last) | 0;
  const second = (2 * stride) | 0;
  const third = (3 * stride) | 0;
  for (let i = 0, next = 0; i < size - last; i += TILE) {
    // prettier-ignore
    let a0 = 0, a1 = 0, a2 = 0, a3 = 0, b0 = 0, b1 = 0, b2 = 0, b3 = 0,
        c0 = 0, c1 = 0, c2 = 0, c3 = 0, d0 = 0, d1 = 0, d2 = 0, d3 = 0;
    // prettier-ignore
    for (let k = from; k < to; k = (k + 1) | 0, next = (next + TILE) | 0) {
      const l0 = panel[next]!, l1 = panel[(next + 1) | 0]!, l2 = panel[(next + 2) | 0]!, l3 = panel[(next + 3) | 0]!;
      const a = F[k]!;
      a0 += l0 * a; a1 += l1 * a; a2 += l2 * a; a3 += l3 * a;
      const b = F[(k + stride) | 0]!;
      b0 += l0 * b; b1 += l1 * b; b2 += l2 * b; b3 += l3 * b;
      const c = F[(k + second) | 0]!;
      c0 += l0 * c; c1 += l1 * c; c2 += l2 * c; c3 += l3 * c;
      const d = F[(k + third) | 0]!;
      d0 += l0 * d; d1 += l1 * d; d2 += l2 * d; d3 += l3 * d;
    }
    subtractFour(F, to + i, a0, a1, a2, a3);
    subtractFour(F, to + i + stride, b0, b1, b2, b3);
    subtractFour(F, to + i + second, c0, c1, c2, c3);
    subtractFour(F, to + i + third, d0, d1, d2, d3);
  }
}

function subtractFour(F: Float64Array, at: number, a: number, b: number, c: number, d: number): void {
  F[at]! -= a;
  F[at + 1]! -= b;
  F[at + 2]! -= c;
  F[at + 3]! -= d;
}

/** Column j ← column j − F[k, j]·column k, in the rows after k and before `end`. */
export function eliminateFromColumn(F: Float64Array, stride: number, k: number, j: number, end: number): void {
  const factor = F[k + j * stride]!;
  if (factor === 0) return;
  const shift = ((j - k) * stride) | 0;
  for (let at = k * stride + k + 1, to = k * stride + end; at < to; at++) F[(at + shift) | 0]! -= factor * F[at]!;
}
