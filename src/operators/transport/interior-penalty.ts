import { defineLocalOperator } from '../../assembly/operator/define.js';
import { fullPattern } from '../../assembly/operator/stand-ins.js';
import { BarchanError } from '../../base/errors.js';
import { checkPositive, describe } from '../../base/options.js';
import { dot, zeroVector, type Dim } from '../../geometry/vector.js';
import type { Face, FacePoint } from '../../spaces/local/types.js';
import { conormal, inSeries, type Equation, type WeakBoundary } from './equation.js';
import { fluxTerms, volumeTerms } from './galerkin.js';
import { StableStep } from './stable-step.js';

/** The factor θ of the term [u]{K∇v·n}. */
const THETA = { SIPG: -1, NIPG: 1, IIPG: 0 };

/**
 * The numerical flux at one point of a face:
 * ofInside · u⁻ + ofOutside · u⁺ − inside·∇u⁻ − outside·∇u⁺. On the boundary u⁺ is the Dirichlet value.
 */
class NumericalFlux {
  /** ω Kᵀn on each side. The weights ω favour the side that conducts less, which keeps jumps in K harmless. */
  readonly inside: number[];
  readonly outside: number[];
  /** The penalty and the upwind part of b·n. */
  ofInside = NaN;
  ofOutside = NaN;
  /** α k(k + d − 1) / h */
  private scale = NaN;
  private readonly penalty: number;

  constructor(
    private readonly equation: Equation,
    alpha: number,
  ) {
    const { dim, dimWorld, tree } = equation.space;
    this.penalty = alpha * tree.data.degree * (tree.data.degree + dim - 1);
    this.inside = zeroVector<Dim>(dimWorld);
    this.outside = zeroVector<Dim>(dimWorld);
  }

  enter(ig: Face): void {
    this.scale = (this.penalty * ig.measure) / Math.min(ig.inside.measure, ig.outside?.measure ?? Infinity);
  }

  moveTo(ig: Face, q: FacePoint): void {
    const { inside, outside } = this;
    const { K, b } = this.equation;
    const { normal } = q;
    let conductivity = conormal(K.at(q), normal, inside);
    if (ig.outside) {
      const beyond = conormal(K.at(q, ig.outside), normal, outside);
      const weight = conductivity === beyond ? 0.5 : beyond / (conductivity + beyond);
      for (let w = 0; w < inside.length; w++) {
        inside[w]! *= weight;
        outside[w]! *= 1 - weight;
      }
      conductivity = 2 * inSeries(conductivity, beyond);
    }
    const sigma = this.scale * conductivity;
    const speed = b.isZero ? 0 : dot(b.at(q), normal);
    this.ofInside = Math.max(speed, 0) + sigma;
    this.ofOutside = Math.min(speed, 0) - sigma;
  }
}

/** The weighted interior penalty method with upwinding: on each face, ∫ flux [v] + θ [u]{K∇v·n}. */
export function interiorPenalty(equation: Equation, boundary: WeakBoundary): unknown {
  const { method = 'SIPG', penalty = 3, quadratureOrder } = equation.options;
  if (!Object.hasOwn(THETA, method))
    throw new BarchanError('invalid-argument', `method must be "SIPG", "NIPG" or "IIPG", not ${describe(method)}`);
  // NIPG alone is stable with no penalty, from degree 2 up.
  if (method !== 'NIPG' || penalty !== 0) checkPositive('penalty', penalty);
  const theta = THETA[method];
  const flux = new NumericalFlux(equation, penalty);
  const { inside, outside } = flux;
  const prescribed = fluxTerms(equation, boundary);
  const volume = volumeTerms(equation);
  // A polynomial of degree k can be (k + 1)² times as heavy on a face as a constant of the same mass.
  const stiffness = (equation.space.degree + 1) ** 2;
  const stable = new StableStep(equation.space.grid.cellCount, stiffness);

  function gatherBoundary(ig: Face): void {
    const { dirichlet, neumann, robin } = boundary.at(ig);
    flux.enter(ig);
    for (const q of ig.quadrature()) {
      flux.moveTo(ig, q);
      const carried = neumann ? 0 : Math.max(dot(equation.b.at(q), q.normal), 0);
      stable.add(ig.inside, q.weight * (dirichlet ? flux.ofInside : carried + (robin?.h.at(q) ?? 0)));
    }
  }

  return defineLocalOperator(equation.space, {
    doPatternVolume: true,
    doPatternSkeleton: true,
    doAlphaVolume: true,
    doLambdaVolume: true,
    doAlphaSkeleton: true,
    doAlphaBoundary: true,
    doLambdaBoundary: true,
    constantJacobian: equation.hasConstantJacobian(boundary),
    // Whether the penalty makes the matrix positive depends on the cells.
    hints: method === 'SIPG' ? { symmetric: equation.hints().symmetric } : {},
    quadratureOrder,
    patternVolume: fullPattern,
    patternSkeleton: fullPattern,
    ...volume,
    ...stable.hooks(),

    alphaVolume(eg, lfsu, x, lfsv, r) {
      volume.alphaVolume(eg, lfsu, x, lfsv, r);
      if (!stable.isGathering || equation.a0.isZero) return;
      for (const q of eg.quadrature()) stable.add(eg, (q.weight * Math.max(equation.a0.at(q), 0)) / stiffness);
    },

    alphaSkeleton(ig, uIn, xIn, vIn, uOut, xOut, vOut, rIn, rOut) {
      flux.enter(ig);
      for (const q of ig.quadrature()) {
        flux.moveTo(ig, q);
        stable.add(ig.inside, q.weight * flux.ofInside);
        stable.add(ig.outside, -q.weight * flux.ofOutside);
        const here = uIn.value(q, xIn);
        const there = uOut.value(q, xOut);
        const mean = dot(inside, uIn.gradient(q, xIn)) + dot(outside, uOut.gradient(q, xOut));
        const total = flux.ofInside * here + flux.ofOutside * there - mean;
        rIn.addSource(vIn, q, total);
        rOut.addSource(vOut, q, -total);
        rIn.addFlux(vIn, q, inside, theta * (here - there));
        rOut.addFlux(vOut, q, outside, theta * (here - there));
      }
    },
    jacobianSkeleton(ig, uIn, _xIn, vIn, uOut, _xOut, vOut, inIn, inOut, outIn, outOut) {
      flux.enter(ig);
      for (const q of ig.quadrature()) {
        flux.moveTo(ig, q);
        inIn.addMass(vIn, uIn, q, flux.ofInside);
        inIn.addAdvection(vIn, uIn, q, inside, -1);
        inIn.addAdvectionTransposed(vIn, uIn, q, inside, theta);

        inOut.addMass(vIn, uOut, q, flux.ofOutside);
        inOut.addAdvection(vIn, uOut, q, outside, -1);
        inOut.addAdvectionTransposed(vIn, uOut, q, inside, -theta);

        outIn.addMass(vOut, uIn, q, -flux.ofInside);
        outIn.addAdvection(vOut, uIn, q, inside, 1);
        outIn.addAdvectionTransposed(vOut, uIn, q, outside, theta);

        outOut.addMass(vOut, uOut, q, -flux.ofOutside);
        outOut.addAdvection(vOut, uOut, q, outside, 1);
        outOut.addAdvectionTransposed(vOut, uOut, q, outside, -theta);
      }
    },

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
        mat.addMass(lfsv, lfsu, q, flux.ofInside);
        mat.addAdvection(lfsv, lfsu, q, inside, -1);
        mat.addAdvectionTransposed(lfsv, lfsu, q, inside, theta);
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
  });
}
