/* ∇·(bu − K∇u) within a cell. By the product rule it needs the derivatives of b and K. */
import { dot, type Dim, type Vec } from '../../geometry/vector.js';
import type { Tensor } from '../../spaces/data.js';
import type { LocalVector, QuadraturePoint, LocalScalarSpace } from '../../spaces/local/types.js';
import type { Equation } from '../transport/equation.js';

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
function divergenceOfData({ K, b }: Equation): Divergence {
  return (q, lfsu, x) => {
    const [u, gradient] = [lfsu.value(q, x), lfsu.gradient(q, x)];
    let divergence = 0;
    if (b.mayChange) b.partialsAt(q).forEach((partial, i) => (divergence += partial[i]! * u));
    if (K.mayChange)
      K.partialsAt(q).forEach((partial, i) => {
        for (let j = 0; j < gradient.length; j++) divergence -= entryOf(partial, i, j) * gradient[j]!;
      });
    return divergence;
  };
}
