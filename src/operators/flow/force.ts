import { gridOperator } from '../../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../../assembly/operator/define.js';
import { dot, zeroVector, type Dim } from '../../geometry/vector.js';
import type { GridSelection } from '../../grid/selection.js';
import { boundaryConditions } from '../../spaces/boundary-conditions.js';
import type { GridFunctionLike } from '../../spaces/grid-function.js';
import { functionFor } from '../space-for.js';
import { trace } from '../trace.js';
import type { Fluid } from './fluid.js';
import type { FlowSpace, FlowTree } from './taylor-hood.js';

interface ForceOptions {
  readonly on: GridSelection | undefined;
  readonly time: number;
  readonly quadratureOrder: number | undefined;
}

/**
 * −∫σn over a part of the boundary. At a solution the volume terms equal ∮σn·v for any v, and converge faster than σ
 * does on the boundary. So v is a unit vector at the part's nodes and zero at the others, and the share of the
 * neighbouring facets, on which it fades out, is taken off.
 */
export function forceOn(
  space: FlowSpace,
  fluid: Fluid,
  solution: GridFunctionLike<Dim, FlowTree<Dim>>,
  { on, time, quadratureOrder }: ForceOptions,
): number[] {
  const selection = boundaryConditions(space.grid, [{ on, chosen: true }], { chosen: () => true });
  const traction = zeroVector(space.dim);
  const balance = defineLocalOperator(space, {
    doAlphaVolume: true,
    doLambdaVolume: true,
    doAlphaBoundary: true,
    isLinear: false,
    quadratureOrder,
    alphaVolume: fluid.addNavierStokes.bind(fluid),
    lambdaVolume: fluid.addLoad.bind(fluid),
    alphaBoundary(ig, lfsu, x, lfsv, r) {
      const { chosen } = selection.at(ig);
      if (chosen && fluid.isSymmetric) return;
      for (const q of ig.quadrature()) {
        const gradient = lfsu.child(0).gradient(q, x);
        if (chosen) {
          // The gradient form lacks μ∇uᵀn. Less μ(∇·u)n, that has only derivatives along the boundary.
          for (let i = 0; i < space.dim; i++) {
            traction[i] = -trace(gradient) * q.normal[i]!;
            for (let j = 0; j < space.dim; j++) traction[i]! += gradient[j]![i]! * q.normal[j]!;
          }
        } else {
          const stress = fluid.stressAt(q, gradient, lfsu.child(1).value(q, x));
          for (let i = 0; i < space.dim; i++) traction[i] = dot(stress[i]!, q.normal);
        }
        r.addSource(lfsv.child(0), q, traction, chosen ? fluid.mu.at(q) : -1);
      }
    },
  });
  balance.setTime(time);
  const x = functionFor('force', space, solution);
  const [onFluid] = gridOperator(space, balance).reaction(x, on ?? (() => true));
  return onFluid.map((component) => 0 - component);
}
