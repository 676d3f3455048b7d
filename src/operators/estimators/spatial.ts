import { defineLocalOperator } from '../../assembly/operator/define.js';
import { checkOptions } from '../../base/options.js';
import { dot, type Dim } from '../../geometry/vector.js';
import { boundaryConditions } from '../../spaces/boundary-conditions.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import type { Cell, Face, FacePoint, LocalVector, LocalScalarSpace } from '../../spaces/local/types.js';
import { checkLeafSpace, type SpaceFor, type LagrangeLeaf } from '../space-for.js';
import { Equation, type ConvectionDiffusionOptions, type FluxCondition } from '../transport/equation.js';
import { fluxAlong, fluxDivergence } from './divergence.js';
import { constantsOn, type Estimator } from './estimator.js';

/** The data of the equation, as `diffusion` or `convectionDiffusion` took them. */
export type SpatialEstimatorOptions<W extends Dim = Dim> = Omit<ConvectionDiffusionOptions<W>, 'method' | 'penalty'>;

/**
 * The residual estimator of the error in H1 for ∇·(bu − K∇u) + a0·u = f on continuous elements: the residual of the
 * equation in each cell, the jumps of the flux, and the misses of the flux conditions.
 * @example errorIndicators(spatialEstimator(space, { f: 1, boundary: [{ dirichlet: 0 }] }), u)
 */
export function spatialEstimator<D extends Dim, T extends LagrangeLeaf, W extends Dim, Given = T>(
  space: SpaceFor<FunctionSpace<D, T, W>, Given, 'spatialEstimator needs a space of one lagrange(k)'>,
  options?: SpatialEstimatorOptions<NoInfer<W>>,
): Estimator<D, T, W>;
export function spatialEstimator(
  space: FunctionSpace<Dim, LagrangeLeaf>,
  options: SpatialEstimatorOptions = {},
): unknown {
  checkLeafSpace('spatialEstimator', space, 'lagrange');
  checkOptions('spatialEstimator', options, ['K', 'b', 'a0', 'f', 'boundary', 'quadratureOrder']);
  const equation = new Equation(space, options);
  const { K, b, a0, f } = equation;
  const divergence = fluxDivergence(equation);
  const { boundary: list = [] } = options;
  const boundary = boundaryConditions(space.grid, list, {
    dirichlet: space,
    neumann: equation.scalar('neumann'),
    outflow: equation.scalar('outflow'),
    robin: equation.robin,
  });
  const fixed = new Set(boundary.entries.filter(({ neumann, outflow, robin }) => !(neumann ?? outflow ?? robin)));
  const isFixed = (ig: Face): boolean => fixed.has(boundary.at(ig));

  const normalFlux = (q: FacePoint, side: Cell, lfsu: LocalScalarSpace<Dim>, x: LocalVector): number =>
    fluxAlong(q.normal, b.at(q, side), K.at(q, side), lfsu.value(q, x), lfsu.gradient(q, x));

  function prescribedFlux({ neumann, outflow, robin }: FluxCondition, q: FacePoint, u: number): number {
    const byDiffusion = robin ? robin.h.at(q) * (u - robin.ambient.at(q)) : outflow?.at(q);
    return byDiffusion === undefined ? (neumann?.at(q) ?? 0) : byDiffusion + dot(b.at(q), q.normal) * u;
  }

  return defineLocalOperator(
    { trial: space, test: constantsOn(space.grid) },
    {
      isLinear: false,
      doAlphaVolume: true,
      doAlphaSkeleton: true,
      doAlphaBoundary: true,
      quadratureOrder: options.quadratureOrder,
      alphaVolume(eg, lfsu, x, lfsv, r) {
        let square = 0;
        for (const q of eg.quadrature())
          square += q.weight * (f.at(q) - divergence(q, lfsu, x) - a0.at(q) * lfsu.value(q, x)) ** 2;
        r.accumulate(lfsv, 0, eg.diameter ** 2 * square);
      },
      alphaSkeleton(ig, uIn, xIn, vIn, uOut, xOut, vOut, rIn, rOut) {
        if (isFixed(ig)) return;
        let square = 0;
        for (const q of ig.quadrature())
          square += q.weight * (normalFlux(q, ig.inside, uIn, xIn) - normalFlux(q, ig.outside, uOut, xOut)) ** 2;
        const share = (Math.max(ig.inside.diameter, ig.outside.diameter) * square) / 4;
        rIn.accumulate(vIn, 0, share);
        rOut.accumulate(vOut, 0, share);
      },
      alphaBoundary(ig, lfsu, x, lfsv, r) {
        if (isFixed(ig)) return;
        const condition = boundary.at(ig);
        let square = 0;
        for (const q of ig.quadrature())
          square +=
            q.weight * (prescribedFlux(condition, q, lfsu.value(q, x)) - normalFlux(q, ig.inside, lfsu, x)) ** 2;
        r.accumulate(lfsv, 0, ig.inside.diameter * square);
      },
    },
  );
}
