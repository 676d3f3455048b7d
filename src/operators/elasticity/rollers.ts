import { gridOperator } from '../../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../../assembly/operator/define.js';
import { dot } from '../../geometry/vector.js';
import { affine, type AffineEquation } from '../../spaces/constraints/affine.js';
import type { Constraint } from '../../spaces/constraints/constraint.js';
import type { Face } from '../../spaces/local/types.js';
import type { DisplacementSpace } from './boundary.js';

/** Facets that meet at more than 35° form an edge, and not a piece of one smooth surface. */
const SMOOTH = Math.cos((35 * Math.PI) / 180);
const ROUNDING = 1e-12;

interface RollingNode {
  /** One for each component. */
  readonly dofs: readonly number[];
  /** The sum of the normals of each smooth surface through the node. */
  readonly normals: number[][];
}

/** u·n = 0 at each node of the chosen facets. On an edge that holds for the normal of either side. */
export function rollers(space: DisplacementSpace, isChosen: (ig: Face) => boolean): Constraint {
  const nodes = new Map<number, RollingNode>();
  const survey = defineLocalOperator(space, {
    doAlphaBoundary: true,
    alphaBoundary(ig, lfsu, dofs) {
      if (!isChosen(ig)) return;
      const scalar = lfsu.child(0);
      for (let i = 0; i < scalar.size; i++) {
        // ∫ φ² n is the normal near the node of φ, and vanishes where that node is off the facet.
        const normal = ig.normal.map(() => 0);
        for (const q of ig.quadrature())
          q.normal.forEach((n, d) => (normal[d]! += q.weight * scalar.shapeValues(q)[i]! ** 2 * n));
        if (Math.hypot(...normal) < ROUNDING * ig.measure) continue;
        const key = dofs.get(scalar, i);
        const node = nodes.get(key) ?? { dofs: lfsu.children.map((child) => dofs.get(child, i)), normals: [] };
        nodes.set(key, node);
        addNormal(node.normals, normal);
      }
    },
  });
  // With each coefficient set to its own index, the operator reads off the DOFs of a facet.
  gridOperator(space, survey).residual(Float64Array.from({ length: space.size }, (_, dof) => dof));
  return affine(
    space,
    [...nodes.values()].flatMap(({ dofs, normals }) => normals.map((n) => equationOf(dofs, n))),
  );
}

function addNormal(sums: number[][], normal: number[]): void {
  const smooth = sums.find((sum) => dot(sum, normal) > SMOOTH * Math.hypot(...sum) * Math.hypot(...normal));
  if (smooth) normal.forEach((n, d) => (smooth[d]! += n));
  else sums.push(normal);
}

/** u·n = 0, solved for the component in which n is largest. */
function equationOf(dofs: readonly number[], normal: readonly number[]): AffineEquation {
  const sizes = normal.map(Math.abs);
  const pivot = sizes.indexOf(Math.max(...sizes));
  const terms = normal.map((n, d) => [dofs[d]!, -n / normal[pivot]!] as const);
  return { dof: dofs[pivot]!, terms: terms.filter(([, weight], d) => d !== pivot && Math.abs(weight) > ROUNDING) };
}
