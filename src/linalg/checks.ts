import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkBoolean, checkInteger, checkOptions, checkPositive } from '../base/options.js';
import { CsrMatrix } from './csr-matrix.js';
import { SolverError } from './solver-error.js';
import type { LinearMap, PreparedSolveOptions, SolverHints } from './solver.js';
import { checkApart, checkVector, firstNonFinite } from './vectors.js';

/** Refuses a map that is not square or not finite, and hints that do not fit it. */
export function checkSystem(owner: string, A: LinearMap, hints: SolverHints): void {
  if (!hasMethod(A, 'apply'))
    throw new BarchanError(
      'invalid-argument',
      `${owner} needs a CsrMatrix or { rows, columns, apply }, not ${describe(A)}`,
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
  checkHintNames(owner, hints);
  checkPromise('symmetric', hints.symmetric);
  checkPromise('positiveSemidefinite', hints.positiveSemidefinite);
  const { nodes } = hints;
  const isNode = (node: number): boolean => node >= 0 && node < A.rows;
  if (nodes !== undefined && !(nodes instanceof Int32Array && nodes.length === A.rows && nodes.every(isNode)))
    throw new BarchanError(
      'invalid-argument',
      `nodes must be an Int32Array of ${A.rows} node numbers, from 0 to ${A.rows - 1}`,
    );
  checkVectors('nearNullSpace', hints.nearNullSpace, A.rows);
  checkVectors('nullSpace', hints.nullSpace, A.rows);
}

const HINTS = ['symmetric', 'positiveSemidefinite', 'nodes', 'nearNullSpace', 'nullSpace'];
const OWN_HINTS = ['distribution', 'fields', 'positions', 'linearPart', 'expectedSolves', 'mayBeRough'] as const;

/** Refuses a misspelt hint. Some are ours alone, so the message does not offer them. */
export function checkHintNames(owner: string, hints: SolverHints): void {
  const ours = OWN_HINTS.filter((name) => (hints as SolverHints | null)?.[name]);
  checkOptions(`${owner}'s hints`, hints, [...HINTS, ...ours]);
}

/** Refuses bad arguments of a prepared solver's `solve`. */
export function checkSolveArguments(
  A: LinearMap,
  b: Float64Array,
  x: Float64Array,
  options: PreparedSolveOptions,
): void {
  checkOptions('solve', options, ['tolerance']);
  checkTolerance(options.tolerance);
  checkFiniteVector('the right-hand side', b, A.rows);
  checkFiniteVector('the start', x, A.rows);
  checkApart('b', b, 'x', x);
}

/** A factor by which a residual must fall. With 1 or more, any start would pass for the solution. */
export function checkTolerance(tolerance: number): void {
  checkPositive('tolerance', tolerance);
  if (tolerance >= 1) throw new BarchanError('invalid-argument', `tolerance must be below 1, not ${tolerance}`);
}

/** Refuses what cannot be a solver or a preconditioner, such as the function that makes one. */
export function checkPreparable(name: string, value: unknown, example: string): void {
  if (!hasMethod(value, 'prepare'))
    throw new BarchanError(
      'invalid-argument',
      `${name} must be an object with a prepare method, such as ${example}, not ${describe(value)}`,
    );
}

/** For a function without options, which would otherwise ignore them without a word. */
export function checkNoOptions(owner: string, options: unknown): void {
  if (options !== undefined) throw new BarchanError('invalid-argument', `${owner} takes no options`);
}

/** Applies a user's map. One that returns its result in a new array would seem to be zero. */
export function applyChecked(
  name: string,
  map: { apply(x: Float64Array, out: Float64Array): unknown },
  x: Float64Array,
  out: Float64Array,
): void {
  const returned = map.apply(x, out);
  if (returned !== out && (Array.isArray(returned) || ArrayBuffer.isView(returned) || returned instanceof Promise))
    throw new BarchanError(
      'invalid-argument',
      `${name}'s apply(x, out) must write its result to out at once, but it returned ${describe(returned)}`,
    );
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

function checkPromise(name: string, value: unknown): void {
  if (value !== undefined) checkBoolean(name, value);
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
