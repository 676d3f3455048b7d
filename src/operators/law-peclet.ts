/* Near a state, ∇·flux = source carries each leaf with b = ∂flux/∂u − ∂source/∂∇u, against K = −∂flux/∂∇u. */
import type { Review, Solved } from '../assembly/operator/review.js';
import { dot } from '../geometry/vector.js';
import { partOf, type GridFunction } from '../spaces/grid-function.js';
import type { QuadraturePoint } from '../spaces/local/types.js';
import { findOscillation, type Transport } from './oscillation.js';
import type { CheckedLaw } from './point-law.js';

/** A few digits of the derivatives are enough. */
const RELATIVE_STEP = 1e-6;

export interface Laws {
  readonly flux: CheckedLaw | undefined;
  readonly source: CheckedLaw | undefined;
}

export function pecletReview(laws: Laws, scale: number): Review {
  return { code: 'high-peclet', mayStabilise: true, find: (solved) => findInLeaves(laws, scale, solved) };
}

function findInLeaves(laws: Laws, scale: number, solved: Solved): string | undefined {
  const { u } = solved;
  for (const [leaf, { path }] of u.space.leaves.entries()) {
    const message = findOscillation(
      {
        subject: `the solution of pointwise${path.length > 0 ? ` in the child [${path.join(', ')}]` : ''}`,
        cure: 'Refine the grid there, or add diffusion along the flow to the flux',
        at: (q) => transportAt(laws, scale, u, leaf, q),
      },
      { ...solved, u: path.length > 0 ? partOf(u, path) : u },
    );
    if (message) return message;
  }
  return undefined;
}

function transportAt(
  { flux, source }: Laws,
  scale: number,
  u: GridFunction,
  leaf: number,
  q: QuadraturePoint,
): Transport {
  const { dimWorld } = u.space;
  const { value, gradient } = (flux ?? source)!;
  const state = new Float64Array(value.count + gradient.count);
  value.pack(u.at(q), state, 0);
  gradient.pack(u.gradientAt(q), state, value.count);
  const axes = Array.from({ length: dimWorld }, (_, w) => w);
  const slope = value.count + leaf * dimWorld;
  const ofFlux = (entry: number): number[] => {
    const column = flux && derivativeOf(flux, q, state, entry, scale);
    return axes.map((w) => column?.[leaf * dimWorld + w] ?? 0);
  };
  const ofSource = (entry: number): number => (source && derivativeOf(source, q, state, entry, scale)?.[leaf]) ?? 0;
  return {
    velocity: ofFlux(leaf).map((entry, w) => entry - ofSource(slope + w)),
    diffusivity: (direction) =>
      -dot(
        direction,
        axes.map((w) => dot(direction, ofFlux(slope + w))),
      ),
  };
}

/** By one entry of the state, if the law is defined there. Its last call is at the state itself, in case it keeps notes. */
function derivativeOf(
  law: CheckedLaw,
  q: QuadraturePoint,
  state: Float64Array,
  entry: number,
  scale: number,
): Float64Array | undefined {
  const [moved, there, here] = [state.slice(), new Float64Array(law.result.count), new Float64Array(law.result.count)];
  const step = (state[entry]! < 0 ? -RELATIVE_STEP : RELATIVE_STEP) * Math.max(Math.abs(state[entry]!), scale);
  moved[entry]! += step;
  if (!law.tryToEvaluate(q, moved, there) || !law.tryToEvaluate(q, state, here)) return undefined;
  return there.map((result, i) => (result - here[i]!) / step);
}
