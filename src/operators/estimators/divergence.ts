/* ∇·(bu − K∇u) within a cell. By the product rule it needs the derivatives of b and K, which data do not come with. */
import { dot, type Dim, type Vec } from '../../geometry/vector.js';
import { cellMaps } from '../../grid/cell-maps.js';
import type { Tensor } from '../../spaces/coefficient.js';
import type { LocalVector, QuadraturePoint, LocalScalarSpace } from '../../spaces/local/types.js';
import type { Equation } from '../transport/equation.js';
import { localPosition } from './estimator.js';

/** Of central differences, in reference coordinates: small enough to stay in the cell at any quadrature point. */
const STEP = 1e-5;

type Divergence = (q: QuadraturePoint, lfsu: LocalScalarSpace<Dim>, x: LocalVector) => number;

const entryOf = (K: Tensor<Dim>, i: number, j: number): number => (typeof K !== 'number' ? K[i]![j]! : i === j ? K : 0);

/** (bu − K∇u)·direction */
export function fluxAlong(
  direction: ArrayLike<number>,
  b: Vec<Dim>,
  K: Tensor<Dim>,
  u: number,
  gradient: Vec<Dim>,
): number {
  let flux = 0;
  for (let i = 0; i < gradient.length; i++) {
    flux += direction[i]! * b[i]! * u;
    for (let j = 0; j < gradient.length; j++) flux -= direction[i]! * entryOf(K, i, j) * gradient[j]!;
  }
  return flux;
}

export function fluxDivergence(equation: Equation): Divergence {
  const { K, b } = equation;
  const ofData = K.mayChange || b.mayChange ? divergenceOfData(equation) : undefined;
  return (q, lfsu, x) => {
    const [gradient, hessian, tensor] = [lfsu.gradient(q, x), lfsu.hessian(q, x), K.at(q)];
    let divergence = dot(b.at(q), gradient);
    for (let i = 0; i < gradient.length; i++)
      for (let j = 0; j < gradient.length; j++) divergence -= entryOf(tensor, i, j) * hessian[i]![j]!;
    return ofData ? divergence + ofData(q, lfsu, x) : divergence;
  };
}

/** (∇·b) u − (∇·K)·∇u: the divergence of the flux with u and ∇u held fixed. */
function divergenceOfData({ space: { grid }, K, b }: Equation): Divergence {
  const { dim, dimWorld } = grid;
  const mapOf = cellMaps(grid.data);
  const shifted = new WeakMap<object, number[][]>();
  const axes = Array.from({ length: dim }, () => new Float64Array(dimWorld));
  return (q, lfsu, x) => {
    const local = localPosition(q);
    let neighbours = shifted.get(local);
    if (!neighbours) shifted.set(local, (neighbours = neighboursOf(local)));
    const map = mapOf(q.cell.index).evaluate(local);
    // ∇·F = Σ ∇ξ_d · ∂F/∂ξ_d
    axes.forEach((axis, d) => axis.forEach((_, w) => (axis[w] = map.inverseTransposed[w * dim + d]!)));
    const [u, gradient] = [lfsu.value(q, x), lfsu.gradient(q, x)];
    const fluxAt = (d: number, at: number[]): number => {
      const point = { local: at, position: map.evaluate(at).position };
      return fluxAlong(axes[d]!, b.checkedAt(point, q.cell), K.checkedAt(point, q.cell), u, gradient);
    };
    let difference = 0;
    for (let d = 0; d < dim; d++) difference += fluxAt(d, neighbours[2 * d]!) - fluxAt(d, neighbours[2 * d + 1]!);
    return difference / (2 * STEP);
  };
}

/** A step forwards and a step back along each axis. */
const neighboursOf = (local: readonly number[]): number[][] =>
  local.flatMap((_, d) => [STEP, -STEP].map((step) => local.map((value, e) => (e === d ? value + step : value))));
