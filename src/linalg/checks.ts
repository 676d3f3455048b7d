import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkInteger, checkOptions, checkPositive } from '../base/options.js';
import { CsrMatrix } from './csr-matrix.js';
import { SolverError } from './solver-error.js';
import type { LinearMap, LinearSolveOptions, SolverHints } from './solver.js';
import { checkVector, firstNonFinite } from './vectors.js';

/** Refuses a map that is not square or not finite, and hints that do not fit it. */
export function checkSystem(owner: string, A: LinearMap, hints: SolverHints): void {
  if (!hasMethod(A, 'apply'))
    throw new BarchanError(
      'invalid-argument',
      `${owner} needs a matrix or { rows, columns, apply }, not ${describe(A)}`,
    );
  checkInteger('rows', A.rows, 0);
  if (A.rows !== A.columns)
    throw new BarchanError('invalid-argument', `${owner} needs a square matrix, not ${A.rows} × ${A.columns}`);
  if ((hints as SolverHints | null)?.distribution)
    throw new BarchanError(
      'unsupported',
      `${owner} does not work on a distributed grid; leave solver out, or give petsc() from 'barchan/mpi'`,
    );
  if (A instanceof CsrMatrix) checkFiniteEntries(A);
  checkOptions(`${owner}'s prepare`, hints, ['symmetric', 'positiveDefinite', 'nodes', 'nearNullSpace', 'nullSpace']);
  const { nodes } = hints;
  if (nodes !== undefined && !(nodes instanceof Int32Array && nodes.length === A.rows && nodes.every((n) => n >= 0)))
    throw new BarchanError('invalid-argument', `nodes must be an Int32Array of ${A.rows} node numbers, none negative`);
  checkVectors('nearNullSpace', hints.nearNullSpace, A.rows);
  checkVectors('nullSpace', hints.nullSpace, A.rows);
}

/** Refuses bad arguments of a prepared solver's `solve`. */
export function checkSolveArguments(A: LinearMap, b: Float64Array, x: Float64Array, options: LinearSolveOptions): void {
  checkOptions('solve', options, ['tolerance']);
  checkPositive('tolerance', options.tolerance);
  checkFiniteVector('the right-hand side', b, A.rows);
  checkFiniteVector('the start', x, A.rows);
  if (b === x) throw new BarchanError('invalid-argument', 'b and x are one array; give x an array of its own');
}

/** The map as a matrix, for a method that reads entries. */
export function requireEntries(owner: string, A: LinearMap): CsrMatrix {
  if (A instanceof CsrMatrix) return A;
  throw new BarchanError(
    'unsupported',
    `${owner} needs the entries of a CsrMatrix, but was given a matrix-free map. ` +
      'Assemble the matrix, or use a method that only applies the map',
  );
}

export function checkFiniteVector(name: string, vector: Float64Array, length: number): void {
  checkVector(name, vector, length);
  const i = firstNonFinite(vector);
  if (i >= 0)
    throw new SolverError('not-finite', `Entry ${i} of ${name} is ${vector[i]!}; check the data it comes from`);
}

export function hasMethod(value: unknown, name: string): boolean {
  return typeof value === 'object' && value !== null && typeof Reflect.get(value, name) === 'function';
}

function checkVectors(name: string, vectors: readonly Float64Array[] | undefined, length: number): void {
  if (vectors === undefined) return;
  if (!Array.isArray(vectors))
    throw new BarchanError('invalid-argument', `${name} must be a list of Float64Arrays, not ${describe(vectors)}`);
  vectors.forEach((vector: Float64Array, i) => {
    checkFiniteVector(`${name}[${i}]`, vector, length);
  });
}

function checkFiniteEntries({ rowStart, columnIndex, values }: CsrMatrix): void {
  const entry = firstNonFinite(values);
  if (entry < 0) return;
  const row = rowStart.findIndex((start) => start > entry) - 1;
  throw new SolverError(
    'not-finite',
    `Entry (${row}, ${columnIndex[entry]!}) of the matrix is ${values[entry]!}; check the coefficients it comes from`,
  );
}
