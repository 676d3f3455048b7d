import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { checkInteger } from '../base/options.js';
import { pyramidBasis } from './pyramid-basis.js';
import { referenceCell, type ReferenceCell, type CellShape } from './reference-cell.js';

/** The highest degree of a nodal basis. Past it, equispaced nodes lose too many digits. */
export const MAX_DEGREE = 10;
/** Enough for curved cells. The basis comes from monomials, which lose digits fast. */
const MAX_PYRAMID_DEGREE = 3;

/** Functions on a reference cell, each 1 at its own node and 0 at the others. */
export interface NodalBasis {
  readonly size: number;
  /** Equispaced. The corners come first, in their order; then the rest, with the first coordinate running fastest. */
  readonly nodes: readonly (readonly number[])[];
  /** Writes `values[i]` and `gradients[i * dim + d]`. */
  readonly evaluate: (local: ArrayLike<number>, values: Float64Array, gradients: Float64Array) => void;
  /** Writes the second derivatives to `out[(i * dim + a) * dim + b]`. */
  readonly hessians: (local: ArrayLike<number>, out: Float64Array) => void;
}

const bases = new Map<string, NodalBasis>();

/** Pk on a simplex, Qk on a cube, their product on a prism, and rational functions on a pyramid. */
export function nodalBasis(shape: CellShape, degree: number): NodalBasis {
  checkInteger('the degree', degree, 0, MAX_DEGREE);
  return memo(bases, `${shape} ${degree}`, () => {
    const cell = referenceCell(shape);
    if (degree === 0 || cell.dim === 0) return constantBasis(cell);
    if (shape !== 'pyramid') return productBasis(cell, degree);
    if (degree === 1) return { size: 5, nodes: cell.vertices, evaluate: evaluatePyramid, hessians: pyramidHessians };
    if (degree <= MAX_PYRAMID_DEGREE) return pyramidBasis(latticePoints(cell, degree), degree);
    throw new BarchanError(
      'unsupported',
      `a pyramid has shape functions up to degree ${MAX_PYRAMID_DEGREE}, not ${degree}; lower the degree, or mesh without pyramids`,
    );
  });
}

/** The points of `cell` whose coordinates are multiples of 1/divisions, the corners first. */
export function latticePoints(cell: ReferenceCell, divisions: number): number[][] {
  const side = divisions + 1;
  const all = Array.from({ length: side ** cell.dim }, (_, n) =>
    cell.centre.map((_, d) => (Math.floor(n / side ** d) % side) / divisions),
  );
  const isInside = (x: number[]): boolean =>
    cell.facets.every((corners, f) => {
      const origin = cell.vertices[corners[0]!]!;
      return cell.facetNormals[f]!.reduce((height, n, d) => height + n * (x[d]! - origin[d]!), 0) < 0.1 / divisions;
    });
  return [...cell.vertices.map((x) => [...x]), ...all.filter((x) => !x.every(Number.isInteger) && isInside(x))];
}

function constantBasis(cell: ReferenceCell): NodalBasis {
  return {
    size: 1,
    nodes: [cell.centre],
    evaluate(_, values, gradients) {
      values[0] = 1;
      gradients.fill(0, 0, cell.dim);
    },
    hessians: (_, out) => out.fill(0, 0, cell.dim ** 2),
  };
}

/**
 * The cell is a product of simplices. With all their barycentric coordinates λⱼ, the node at λⱼ = mⱼ/k has the
 * function Πⱼ R(mⱼ, kλⱼ), where R(m, t) = t(t − 1)…(t − m + 1)/m!.
 */
function productBasis(cell: ReferenceCell, degree: number): NodalBasis {
  const { dim } = cell;
  const axes = cell.centre.map((_, d) => d);
  const simplices = cell.isSimplex ? [axes] : cell.shape === 'prism' ? [[0, 1], [2]] : axes.map((d) => [d]);
  // λⱼ = constant + slope·x: first the coordinates themselves, then 1 − Σx of each simplex.
  const lambdas = [
    ...axes.map((axis) => ({ constant: 0, slope: axes.map((d) => Number(d === axis)) })),
    ...simplices.map((own) => ({ constant: 1, slope: axes.map((d) => (own.includes(d) ? -1 : 0)) })),
  ];
  const count = lambdas.length;
  const slopes = Float64Array.from(lambdas.flatMap(({ slope }) => slope));
  const lambdaAt = (j: number, x: ArrayLike<number>): number => {
    let lambda = lambdas[j]!.constant;
    for (let d = 0; d < dim; d++) lambda += slopes[j * dim + d]! * x[d]!;
    return lambda;
  };

  const nodes = latticePoints(cell, degree);
  const stride = degree + 1;
  const factors = Int32Array.from(
    nodes.flatMap((x) => lambdas.map((_, j) => j * stride + Math.round(degree * lambdaAt(j, x)))),
  );
  const r = new Float64Array(count * stride).fill(1);
  const rSlope = new Float64Array(count * stride);

  const evaluate: NodalBasis['evaluate'] = (local, values, gradients) => {
    for (let j = 0; j < count; j++) {
      const t = degree * lambdaAt(j, local);
      for (let m = 0, at = j * stride; m < degree; m++, at++) {
        r[at + 1] = (r[at]! * (t - m)) / (m + 1);
        rSlope[at + 1] = (rSlope[at]! * (t - m) + r[at]! * degree) / (m + 1);
      }
    }
    for (let i = 0; i < nodes.length; i++) {
      let value = 1;
      for (let d = 0; d < dim; d++) gradients[i * dim + d] = 0;
      for (let j = 0; j < count; j++) {
        const at = factors[i * count + j]!;
        for (let d = 0; d < dim; d++)
          gradients[i * dim + d] = gradients[i * dim + d]! * r[at]! + value * rSlope[at]! * slopes[j * dim + d]!;
        value *= r[at]!;
      }
      values[i] = value;
    }
  };

  // The product rule, one linear factor (kλⱼ − m)/(m + 1) at a time.
  const hessians: NodalBasis['hessians'] = (local, out) => {
    out.fill(0, 0, nodes.length * dim * dim);
    for (let i = 0; i < nodes.length; i++) {
      let value = 1;
      const gradient = axes.map(() => 0);
      for (let j = 0; j < count; j++)
        for (let m = 0; m < factors[i * count + j]! % stride; m++) {
          const factor = (degree * lambdaAt(j, local) - m) / (m + 1);
          const slope = lambdas[j]!.slope.map((entry) => (degree * entry) / (m + 1));
          for (const a of axes)
            for (const b of axes) {
              const at = (i * dim + a) * dim + b;
              out[at] = out[at]! * factor + gradient[a]! * slope[b]! + gradient[b]! * slope[a]!;
            }
          for (const a of axes) gradient[a] = gradient[a]! * factor + value * slope[a]!;
          value *= factor;
        }
    }
  };
  return { size: nodes.length, nodes, evaluate, hessians };
}

/** Linear functions and xy/(1 − z). That has no gradient at the apex, and gets its limit along the cell's axis. */
function evaluatePyramid(local: ArrayLike<number>, values: Float64Array, gradients: Float64Array): void {
  const x = local[0]!;
  const y = local[1]!;
  const z = local[2]!;
  const isApex = Math.abs(1 - z) <= 4 * Number.EPSILON;
  const u = isApex ? 0.5 : x / (1 - z);
  const v = isApex ? 0.5 : y / (1 - z);
  const put = (i: number, value: number, dx: number, dy: number, dz: number): void => {
    values[i] = value;
    gradients[3 * i] = dx;
    gradients[3 * i + 1] = dy;
    gradients[3 * i + 2] = dz;
  };
  put(0, 1 - x - y - z + x * v, v - 1, u - 1, u * v - 1);
  put(1, x - x * v, 1 - v, -u, -u * v);
  put(2, x * v, v, u, u * v);
  put(3, y - x * v, -v, 1 - u, -u * v);
  put(4, z, 0, 0, 1);
}

/** Only xy/(1 − z) bends. Its second derivatives have no limit at the apex, where no quadrature point lies. */
function pyramidHessians(local: ArrayLike<number>, out: Float64Array): void {
  const t = 1 / (1 - local[2]!);
  const [u, v] = [local[0]! * t, local[1]! * t];
  const hessian = [0, 1, v, 1, 0, u, v, u, 2 * u * v];
  out.set([1, -1, 1, -1, 0].flatMap((sign) => hessian.map((entry) => sign * t * entry)));
}
