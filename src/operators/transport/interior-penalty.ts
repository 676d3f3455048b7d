import { defineLocalOperator } from '../../assembly/operator/define.js';
import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkPositive } from '../../base/options.js';
import { dot } from '../../geometry/vector.js';
import type { Face, InteriorFace } from '../../spaces/local/types.js';
import type { Equation, WeakBoundary } from './equation.js';
import { faceCoupled } from './face-coupled.js';
import { withFluxes } from './fluxes.js';
import { fluxTerms, volumeTerms, type Terms } from './galerkin.js';
import { NumericalFlux } from './numerical-flux.js';
import { StableStep } from './stable-step.js';

/** The factor θ of the term [u]{K∇v·n}. */
const THETA = { SIPG: -1, NIPG: 1, IIPG: 0 };

/** The weighted interior penalty method with upwinding: on each face, ∫ flux [v] + θ [u]{K∇v·n}. */
export function interiorPenalty(equation: Equation, boundary: WeakBoundary): unknown {
  const { method = 'SIPG', penalty = 3 } = equation.options;
  if (!Object.keys(THETA).includes(method))
    throw new BarchanError('invalid-argument', `method must be "SIPG", "NIPG" or "IIPG", not ${describe(method)}`);
  // NIPG alone is stable with no penalty, from degree 2 up.
  if (method !== 'NIPG' || penalty !== 0) checkPositive('penalty', penalty);
  const theta = THETA[method];
  const { dim, dimWorld, tree, grid } = equation.space;
  const { degree } = tree.data;
  const flux = new NumericalFlux(equation.K, equation.b, dimWorld, penalty * degree * (degree + dim - 1), theta);
  const { inside } = flux;
  const prescribed = fluxTerms(equation, boundary);
  const volume = volumeTerms(equation);
  // A polynomial of degree k can be (k + 1)² times as heavy on a face as a constant of the same mass.
  const stiffness = (degree + 1) ** 2;
  const stable = new StableStep(grid.cellCount, stiffness);

  function gatherSkeleton(ig: InteriorFace): void {
    flux.enter(ig);
    for (const q of ig.quadrature()) {
      flux.moveTo(ig, q);
      stable.add(ig.inside, q.weight * flux.ofInside);
      stable.add(ig.outside, -q.weight * flux.ofOutside);
    }
  }

  function gatherBoundary(ig: Face): void {
    const { dirichlet, neumann, robin } = boundary.at(ig);
    flux.enter(ig);
    for (const q of ig.quadrature()) {
      flux.moveTo(ig, q);
      const carried = neumann ? 0 : Math.max(dot(equation.b.at(q), q.normal), 0);
      stable.add(ig.inside, q.weight * (dirichlet ? flux.ofInside : carried + (robin?.h.at(q) ?? 0)));
    }
  }

  const terms: Terms<'Boundary'> = {
    alphaBoundary(ig, lfsu, x, lfsv, r) {
      if (stable.isGathering) gatherBoundary(ig);
      if (!boundary.at(ig).dirichlet) {
        prescribed.alphaBoundary(ig, lfsu, x, lfsv, r);
        return;
      }
      flux.enter(ig);
      for (const q of ig.quadrature()) {
        flux.moveTo(ig, q);
        const u = lfsu.value(q, x);
        r.addSource(lfsv, q, flux.ofInside * u - dot(inside, lfsu.gradient(q, x)));
        r.addFlux(lfsv, q, inside, theta * u);
      }
    },
    jacobianBoundary(ig, lfsu, x, lfsv, mat) {
      if (!boundary.at(ig).dirichlet) {
        prescribed.jacobianBoundary(ig, lfsu, x, lfsv, mat);
        return;
      }
      flux.enter(ig);
      for (const q of ig.quadrature()) {
        flux.moveTo(ig, q);
        flux.addBlock(q, lfsv, 1, lfsu, 1, mat);
      }
    },
    lambdaBoundary(ig, lfsv, r) {
      const { dirichlet } = boundary.at(ig);
      if (!dirichlet) {
        prescribed.lambdaBoundary(ig, lfsv, r);
        return;
      }
      flux.enter(ig);
      for (const q of ig.quadrature()) {
        flux.moveTo(ig, q);
        const g = dirichlet.at(q);
        r.addSource(lfsv, q, flux.ofOutside * g);
        r.addFlux(lfsv, q, inside, -theta * g);
      }
    },
  };

  const operator = defineLocalOperator(equation.space, {
    ...faceCoupled(equation, boundary),
    // Whether the penalty makes the matrix positive depends on the cells.
    hints: method === 'SIPG' ? { symmetric: equation.hints().symmetric } : {},
    ...volume,
    ...terms,
    ...stable.hooks(),

    alphaVolume(eg, lfsu, x, lfsv, r) {
      volume.alphaVolume(eg, lfsu, x, lfsv, r);
      if (!stable.isGathering || equation.a0.isZero) return;
      for (const q of eg.quadrature()) stable.add(eg, (q.weight * Math.max(equation.a0.at(q), 0)) / stiffness);
    },

    alphaSkeleton(ig, uIn, xIn, vIn, uOut, xOut, vOut, rIn, rOut) {
      if (stable.isGathering) gatherSkeleton(ig);
      flux.addResidual(ig, uIn, xIn, vIn, uOut, xOut, vOut, rIn, rOut);
    },
    jacobianSkeleton(ig, uIn, _xIn, vIn, uOut, _xOut, vOut, inIn, inOut, outIn, outOut) {
      flux.enter(ig);
      for (const q of ig.quadrature()) {
        flux.moveTo(ig, q);
        flux.addBlock(q, vIn, 1, uIn, 1, inIn);
        flux.addBlock(q, vIn, 1, uOut, -1, inOut);
        flux.addBlock(q, vOut, -1, uIn, 1, outIn);
        flux.addBlock(q, vOut, -1, uOut, -1, outOut);
      }
    },
  });
  return withFluxes(operator, equation, { terms });
}
