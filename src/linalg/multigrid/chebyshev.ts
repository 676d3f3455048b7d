/*
 * The smoother for large symmetric matrices: steps of block Jacobi whose weights make a Chebyshev polynomial. Unlike a
 * sweep of Gauss-Seidel, a step may take its rows in any order, so it runs on threads.
 */
import { memo } from '../../base/memo.js';
import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import { gather, identity, scatter, submatrix } from '../packed/locality.js';
import { PackedMatrix } from '../packed/packed-matrix.js';
import { arrange } from '../packed/tiles.js';
import { packedTripleProduct } from '../packed/triple-product.js';
import type { PreparedPreconditioner } from '../solver.js';
import type { Level } from './level.js';
import { prolongate, restrict, type Smoother, type Transfer } from './smoother.js';
import { spectrumOf, type Pair } from './spectrum.js';

const LANCZOS_STEPS = 10;
/** The part of the spectrum that is damped, over the estimate of its upper end. No error grows below their sum. */
const USUAL = { pairs: 1, from: 0.15, to: 1.1 };
/** Elements of high degree spread their spectrum widely, and need more steps to reach as far down. */
const WIDE = { pairs: 2, from: 0.04, to: 1.1 };
const WIDE_FROM = 4;
/** A block that is more nearly singular than this is replaced by its diagonal. */
const LEAST_DETERMINANT = 1e-8;

export interface PackedSmoother extends Smoother {
  readonly matrix: PackedMatrix;
  /** About the largest eigenvalue of D⁻¹A. */
  readonly largest: number;
  through(P: Transfer, below: PreparedPreconditioner): PreparedPreconditioner;
}

/** `order` lists the unknowns node by node. */
export function* chebyshev(level: Level, order: Int32Array, nodeOf: Int32Array): Task<PackedSmoother> {
  const matrix = yield* PackedMatrix.of(level.A, arrange(level.A, order, nodeOf));
  const { rows } = matrix.arrangement;
  invertBlocks(level, matrix);
  const { largest } = yield* spectrumOf(blockJacobiPair(level, matrix), LANCZOS_STEPS);
  const steps = weights(largest < WIDE_FROM ? USUAL : WIDE, largest);
  const known = new WeakMap<CsrMatrix, CsrMatrix>();
  const inOrder = (P: CsrMatrix): CsrMatrix => memo(known, P, () => submatrix(P, rows, identity(P.columns)));

  function through(P: Transfer, below: PreparedPreconditioner): PreparedPreconditioner {
    const [coarseResidual, correction] = [new Float64Array(P.columns), new Float64Array(P.columns)];
    return {
      apply(b, x) {
        gather(b, rows, matrix.vector('b'));
        smooth(matrix, steps, true);
        matrix.run('residual', 'x', 'y');
        P.restrict(matrix.vector('y'), coarseResidual);
        below.apply(coarseResidual, correction);
        P.prolongate(correction, matrix.vector('x'));
        smooth(matrix, steps, false);
        scatter(matrix.vector('x'), rows, x);
      },
    };
  }

  return {
    matrix,
    largest,
    through,
    tripleProduct: (P) => packedTripleProduct(matrix, inOrder(P)),
    around: (P, below) => through(transferOf(inOrder(P)), below),
  };
}

function transferOf(P: CsrMatrix): Transfer {
  return { columns: P.columns, restrict: restrict.bind(undefined, P), prolongate: prolongate.bind(undefined, P) };
}

/** The reciprocals of the polynomial's roots, in pairs that mirror each other. */
function weights({ pairs, from, to }: typeof USUAL, largest: number): (readonly [number, number])[] {
  return Array.from({ length: pairs }, (_, k) => {
    const offset = (to - from) * Math.cos((Math.PI * (2 * k + 1)) / (4 * pairs));
    return [2 / (largest * (to + from + offset)), 2 / (largest * (to + from - offset))];
  });
}

function smooth(matrix: PackedMatrix, steps: ReturnType<typeof weights>, startsAtZero: boolean): void {
  steps.forEach(([first, second], k) => {
    matrix.run(startsAtZero && k === 0 ? 'scale' : 'relax', 'x', 'y', first);
    matrix.run('relax', 'y', 'x', second);
  });
}

function blockJacobiPair({ inverseDiagonal }: Level, matrix: PackedMatrix): Pair {
  return {
    multiply(x, out) {
      matrix.vector('x').set(x);
      matrix.run('product', 'x', 'y');
      out.set(matrix.vector('y'));
    },
    solve(x, out) {
      matrix.vector('b').set(x);
      matrix.run('scale', 'x', 'y');
      out.set(matrix.vector('y'));
    },
    inverseDiagonal: gather(inverseDiagonal, matrix.arrangement.rows),
  };
}

/** Each block is scaled to a unit diagonal, filled up to three rows, and inverted by its cofactors. */
function invertBlocks({ A, inverseDiagonal }: Level, { arrangement: { size, rows }, inverse }: PackedMatrix): void {
  gather(inverseDiagonal, rows, inverse);
  if (size === 1) return;
  const scale = inverse.slice(0, rows.length).map(Math.sqrt);
  const coupling = (first: number, i: number, j: number): number => {
    const factor = j < size ? scale[first + i]! * scale[first + j]! : 0;
    return factor === 0 ? 0 : factor * A.get(rows[first + i]!, rows[first + j]!);
  };
  for (let first = 0; first < rows.length; first += size) {
    let [a, b, c] = [coupling(first, 0, 1), coupling(first, 0, 2), coupling(first, 1, 2)];
    let determinant = 1 + 2 * a * b * c - a * a - b * b - c * c;
    if (!(determinant > LEAST_DETERMINANT && a * a < 1)) [a, b, c, determinant] = [0, 0, 0, 1];
    const cofactors = [
      1 - c * c,
      b * c - a,
      a * c - b,
      b * c - a,
      1 - b * b,
      a * b - c,
      a * c - b,
      a * b - c,
      1 - a * a,
    ];
    for (let j = 0; j < size; j++)
      for (let i = 0; i < size; i++)
        inverse[size * (first + j) + i] = (scale[first + i]! * scale[first + j]! * cofactors[3 * j + i]!) / determinant;
  }
}
