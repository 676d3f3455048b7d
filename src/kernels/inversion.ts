import { lines, times } from './compile.js';

/** The cofactor of entry (i, j) of an n × n matrix, n ≤ 3, as signed products of entries. */
function cofactorTerms(n: number, i: number, j: number): { sign: number; factors: [number, number][] }[] {
  if (n === 1) return [{ sign: 1, factors: [] }];
  if (n === 2) return [{ sign: i === j ? 1 : -1, factors: [[1 - i, 1 - j]] }];
  return [1, 2].map((shift) => ({
    sign: shift === 1 ? 1 : -1,
    factors: [
      [(i + 1) % 3, (j + shift) % 3],
      [(i + 2) % 3, (j + 3 - shift) % 3],
    ],
  }));
}

/**
 * Completes the geometry record at `at`, whose J is there. For a curve or a surface, with the metric G = JᵀJ,
 * the determinant is √det G and the inverse is J·G⁻¹.
 */
export function inversionLoops(dim: number, dimWorld: number): (record: Float64Array, at: number) => void {
  const terms = times(dim * dim, (k) => cofactorTerms(dim, Math.floor(k / dim), k % dim));
  const square = new Float64Array(dim * dim);
  const cofactors = new Float64Array(dim * dim);
  return (record, at) => {
    const jacobian = at + 1 + dim * dimWorld;
    for (let i = 0; i < dim; i++)
      for (let j = 0; j < dim; j++) {
        let metric = 0;
        for (let w = 0; w < dimWorld; w++) metric += record[jacobian + w * dim + i]! * record[jacobian + w * dim + j]!;
        square[i * dim + j] = dim === dimWorld ? record[jacobian + i * dim + j]! : metric;
      }
    cofactors.fill(0);
    for (let k = 0; k < dim * dim; k++)
      for (const { sign, factors } of terms[k]!) {
        let product = sign;
        for (const factor of factors) product *= square[factor[0] * dim + factor[1]]!;
        cofactors[k]! += product;
      }
    let determinant = 0;
    for (let j = 0; j < dim; j++) determinant += square[j]! * cofactors[j]!;
    record[at] = dim === dimWorld ? determinant : Math.sqrt(determinant);
    for (let w = 0; w < dimWorld; w++)
      for (let d = 0; d < dim; d++) {
        let entry = 0;
        if (dim === dimWorld) entry = cofactors[w * dim + d]!;
        else for (let e = 0; e < dim; e++) entry += record[jacobian + w * dim + e]! * cofactors[e * dim + d]!;
        record[at + 1 + w * dim + d] = entry / determinant;
      }
  };
}

/** The same as source, from variables `j{w}{d}` into the array `geometry`. `at` is empty or ends in a plus. */
export function inversionSource(dim: number, dimWorld: number, at: string): string {
  const each = (rows: number, line: (i: number, j: number) => string): string =>
    lines(rows, (i) => lines(dim, (j) => line(i, j)));
  const square = (i: number, j: number): string =>
    dim === dimWorld ? `j${i}${j}` : times(dimWorld, (w) => `j${w}${i} * j${w}${j}`).join(' + ');
  const cofactor = (i: number, j: number): string =>
    cofactorTerms(dim, i, j)
      .map(({ sign, factors }) => `${sign < 0 ? '-' : ''} ${factors.map(([r, c]) => `s${r}${c}`).join(' * ') || 1}`)
      .join(' ');
  const inverse = (w: number, d: number): string =>
    dim === dimWorld ? `c${w}${d}` : `(${times(dim, (e) => `j${w}${e} * c${e}${d}`).join(' + ')})`;
  return `
    ${each(dim, (i, j) => `const s${i}${j} = ${square(i, j)};`)}
    ${each(dim, (i, j) => `const c${i}${j} = ${cofactor(i, j)};`)}
    const determinant = ${times(dim, (j) => `s0${j} * c0${j}`).join(' + ')}, reciprocal = 1 / determinant;
    geometry[${at}0] = ${dim === dimWorld ? 'determinant' : 'Math.sqrt(determinant)'};
    ${each(dimWorld, (w, d) => `geometry[${at}${1 + w * dim + d}] = ${inverse(w, d)} * reciprocal;`)}
    ${each(dimWorld, (w, d) => `geometry[${at}${1 + (dimWorld + w) * dim + d}] = j${w}${d};`)}`;
}
