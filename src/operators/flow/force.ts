import { gridOperator } from '../../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../../assembly/operator/define.js';
import { dot, zeroVector } from '../../geometry/vector.js';
import { selectEntities, type GridSelection } from '../../grid/selection.js';
import { addScaled } from '../../linalg/vectors.js';
import { readBoundary } from '../../spaces/boundary-conditions.js';
import { marksOn, sumsByLeaf } from '../../spaces/dof-sums.js';
import type { Account } from '../account.js';
import { trace } from '../trace.js';
import type { Fluid } from './fluid.js';
import type { FlowSpace } from './taylor-hood.js';

interface ForceOptions {
  readonly on: GridSelection | undefined;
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
  account: Account,
  { on, quadratureOrder }: ForceOptions,
): number[] {
  const selection = readBoundary(space.grid, [{ on, chosen: true }], { chosen: () => true });
  const traction = zeroVector(space.dim);
  const correction = defineLocalOperator(space, {
    doAlphaBoundary: true,
    quadratureOrder,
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
  correction.setTime(account.time);
  const nodal = account.residual;
  addScaled(
    nodal,
    -1,
    account.boundaryTerms(() => true),
  );
  addScaled(nodal, account.factor, gridOperator(space, correction).residual(account.x));

  const marks = marksOn(space, selectEntities(space.grid, on));
  for (const dof of space.leaves[space.dim]!.indices) marks[dof] = 0;
  const shares = nodal.map((entry, dof) => -marks[dof]! * entry);
  // Whatever holds the fluid at the boundary, the volume terms give the force.
  account.review(on, marks, shares, () =>
    account.lacksTermsAt(marks, nodal, marksOn(space, selectEntities(space.grid, undefined))),
  );
  return [...sumsByLeaf(space, (dof) => shares[dof]!)].slice(0, space.dim);
}
