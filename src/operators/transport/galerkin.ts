/* The terms that the continuous and the discontinuous Galerkin method share. */
import type { LocalSpaceOf, OperatorMethods } from '../../assembly/operator/methods.js';
import type { LocalMatrix, LocalResidual } from '../../assembly/terms/types.js';
import { dot } from '../../geometry/vector.js';
import type { BoundaryConditions } from '../../spaces/boundary-conditions.js';
import type { Cell, FacePoint, LocalVector } from '../../spaces/local/types.js';
import type { Equation, FluxCondition, ScalarFunctionSpace } from './equation.js';

export type Terms<Place extends 'Volume' | 'Boundary'> = Pick<
  OperatorMethods<ScalarFunctionSpace>,
  `${'alpha' | 'jacobian' | 'lambda'}${Place}`
>;

type Local = LocalSpaceOf<ScalarFunctionSpace>;

/**
 * ∫ K∇u·∇v − u b·∇v + a0 u v − f v. The most frequent methods are bound functions, whose optimised code serves
 * every operator: that of a closure is lost with it.
 */
export function volumeTerms({ K, b, a0, f }: Equation): Terms<'Volume'> {
  const lambdaVolume = addLoad.bind(f);
  if (b.isZero && a0.isZero)
    return { alphaVolume: addDiffusion.bind(K), jacobianVolume: addDiffusionMatrix.bind(K), lambdaVolume };
  return {
    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) {
        r.addFlux(lfsv, q, lfsu.gradient(q, x), K.at(q));
        if (!b.isZero) r.addFlux(lfsv, q, b.at(q), -lfsu.value(q, x));
        if (!a0.isZero) r.addSource(lfsv, q, a0.at(q) * lfsu.value(q, x));
      }
    },
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      for (const q of eg.quadrature()) {
        mat.addLaplace(lfsv, lfsu, q, K.at(q));
        if (!b.isZero) mat.addAdvectionTransposed(lfsv, lfsu, q, b.at(q), -1);
        if (!a0.isZero) mat.addMass(lfsv, lfsu, q, a0.at(q));
      }
    },
    lambdaVolume,
  };
}

function addDiffusion(this: Equation['K'], eg: Cell, lfsu: Local, x: LocalVector, lfsv: Local, r: LocalResidual): void {
  for (const q of eg.quadrature()) r.addFlux(lfsv, q, lfsu.gradient(q, x), this.at(q));
}

function addDiffusionMatrix(
  this: Equation['K'],
  eg: Cell,
  lfsu: Local,
  _x: LocalVector,
  lfsv: Local,
  mat: LocalMatrix,
): void {
  for (const q of eg.quadrature()) mat.addLaplace(lfsv, lfsu, q, this.at(q));
}

function addLoad(this: Equation['f'], eg: Cell, lfsv: Local, r: LocalResidual): void {
  if (!this.isZero) for (const q of eg.quadrature()) r.addSource(lfsv, q, this.at(q), -1);
}

/** Whether the flux under a condition depends on u. */
export const isOpen = ({ robin, outflow }: FluxCondition): boolean => robin !== undefined || outflow !== undefined;

/** ∮ flux · v, where a condition prescribes the flux. */
export function fluxTerms({ b }: Equation, boundary: BoundaryConditions<FluxCondition>): Terms<'Boundary'> {
  const slope = ({ robin }: FluxCondition, q: FacePoint): number =>
    (b.isZero ? 0 : dot(b.at(q), q.normal)) + (robin ? robin.h.at(q) : 0);
  return {
    alphaBoundary(ig, lfsu, x, lfsv, r) {
      const condition = boundary.at(ig);
      if (!isOpen(condition)) return;
      for (const q of ig.quadrature()) r.addSource(lfsv, q, slope(condition, q) * lfsu.value(q, x));
    },
    jacobianBoundary(ig, lfsu, _x, lfsv, mat) {
      const condition = boundary.at(ig);
      if (isOpen(condition)) for (const q of ig.quadrature()) mat.addMass(lfsv, lfsu, q, slope(condition, q));
    },
    lambdaBoundary(ig, lfsv, r) {
      const { neumann, outflow, robin } = boundary.at(ig);
      const flux = neumann ?? outflow;
      if (flux) for (const q of ig.quadrature()) r.addSource(lfsv, q, flux.at(q));
      if (robin) for (const q of ig.quadrature()) r.addSource(lfsv, q, -robin.h.at(q) * robin.ambient.at(q));
    },
  };
}
