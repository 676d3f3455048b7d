import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { CsrMatrix } from '../linalg/csr-matrix.js';
import { firstNonFinite } from '../linalg/vectors.js';
import { joinChunks } from './bytes.js';

/**
 * The bytes of a Matrix Market file, for SciPy, MATLAB or Julia: a matrix with its stored entries, or a vector as one
 * dense column. Every value is read back exactly; NaN and infinities are refused.
 *
 * @example
 * const bytes = toMatrixMarket(problem.jacobian(u));
 */
export function toMatrixMarket(data: CsrMatrix | Float64Array): Uint8Array<ArrayBuffer> {
  if (!(data instanceof CsrMatrix || data instanceof Float64Array))
    throw new BarchanError(
      'invalid-argument',
      `A Matrix Market file holds a CsrMatrix or a Float64Array, not ${describe(data)}`,
    );
  const values = data instanceof CsrMatrix ? data.values : data;
  const bad = firstNonFinite(values);
  if (bad >= 0)
    throw new BarchanError('not-finite', `Value ${bad} is ${values[bad]!}, which a Matrix Market file cannot hold`);
  return encode(data instanceof CsrMatrix ? matrixLines(data) : vectorLines(data));
}

function* matrixLines({ rows, columns, rowStart, columnIndex, values }: CsrMatrix): Iterable<string> {
  yield '%%MatrixMarket matrix coordinate real general';
  yield `${rows} ${columns} ${values.length}`;
  for (let i = 0; i < rows; i++)
    for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++) yield `${i + 1} ${columnIndex[k]! + 1} ${values[k]!}`;
}

function* vectorLines(vector: Float64Array): Iterable<string> {
  yield '%%MatrixMarket matrix array real general';
  yield `${vector.length} 1`;
  for (const value of vector) yield String(value);
}

const CHUNK_LENGTH = 2 ** 16;

/** In chunks, since a large matrix is longer than a string may be. */
function encode(lines: Iterable<string>): Uint8Array<ArrayBuffer> {
  const encoder = new TextEncoder();
  const chunks: Uint8Array[] = [];
  let text = '';
  for (const line of lines) {
    text += `${line}\n`;
    if (text.length < CHUNK_LENGTH) continue;
    chunks.push(encoder.encode(text));
    text = '';
  }
  return joinChunks([...chunks, text]);
}
