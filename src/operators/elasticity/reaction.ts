import { checkOneSelection } from '../../base/options.js';
import { dot, zeroMatrix, type Dim } from '../../geometry/vector.js';
import type { GridSelection } from '../../grid/selection.js';
import { sumsByLeaf } from '../../spaces/dof-sums.js';
import { Accounts } from '../account.js';
import { supplyOn, type Supports } from '../supports.js';
import type { DisplacementSpace, DisplacementTree, SortedBoundary } from './boundary.js';
import { hooke, type Material } from './material.js';

/** A roller whose normal is this near to the fixed components holds nothing more. */
const PARALLEL = 1e-8;

/** The method `reaction` of an operator of `elasticity`. */
export function reactionOf(space: DisplacementSpace, operator: unknown, material: Material, boundary: SortedBoundary) {
  const accounts = new Accounts('reaction', space, operator);
  return (given: unknown, on?: GridSelection, ...surplus: unknown[]): number[] => {
    checkOneSelection('reaction', surplus);
    return accounts.open(given, (account) => {
      const supports = supportsOf(space.dim, material, boundary);
      const { shares, held, isIncomplete } = supplyOn(space, account, supports, on);
      account.review(on, held, shares, isIncomplete);
      return [...sumsByLeaf(space, (dof) => shares[dof]!)];
    });
  };
}

/** A support bears the part of σn that the load on its face does not. */
function supportsOf(dim: Dim, material: Material, boundary: SortedBoundary): Supports<DisplacementTree> {
  const fixedAt = boundary.fixedComponents();
  const stress: number[][] = zeroMatrix(dim, dim);
  const axes = stress.map((row, i) => row.map((_, j) => Number(i === j)));
  return {
    directions(ig, { normal }) {
      const fixed = fixedAt(ig);
      const directions = axes.filter((_, i) => fixed[i]);
      if (boundary.at(ig).roller) {
        const rest = normal.map((n, i) => (fixed[i] ? 0 : n));
        const length = Math.hypot(...rest);
        if (length > PARALLEL) directions.push(rest.map((n) => n / length));
      }
      return directions;
    },
    estimate(ig, q, lfsu, x) {
      const { traction, pressure } = boundary.at(ig);
      hooke(lfsu.gradient(q, x), material.at(q), stress);
      const [t, p] = [traction?.at(q), pressure?.at(q) ?? 0];
      return stress.map((row, i) => dot(row, q.normal) - (t?.[i] ?? 0) + p * q.normal[i]!);
    },
  };
}
