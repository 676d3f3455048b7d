import { BarchanError } from '../base/errors.js';
import { isScalar } from '../elements/element.js';
import { selectEntities, type GridSelection } from '../grid/selection.js';
import { dofsOn } from './constraints/dirichlet.js';
import { distributionOf } from './distribution.js';
import { nest } from './evaluation.js';
import type { FunctionSpace } from './function-space.js';
import { holdsAnywhere } from './ghost-cells.js';
import { formatTree } from './shape.js';

/** The sum of each leaf's entries on the closure of `on`, or of all its entries, nested as the tree is. */
export function sumOverDofs(
  owner: string,
  space: FunctionSpace,
  vector: Float64Array,
  on: GridSelection | undefined,
): unknown {
  const { grid, leaves, tree } = space;
  if (!leaves.every(({ element }) => isScalar(element)))
    throw new BarchanError(
      'unsupported',
      `${owner} needs scalar leaves, not ${formatTree(tree)}: the DOFs of edge and flux elements have no common direction`,
    );
  const chosen = on === undefined ? undefined : new Set(dofsOn(space, selectEntities(grid, on)).dofs);
  if (chosen && !holdsAnywhere(grid, chosen.size > 0))
    throw new BarchanError(
      'empty-selection',
      `${formatTree(tree)} has no DOFs on the selection, and so no ${owner}; integrate its numerical flux there`,
    );
  const distribution = distributionOf(space);
  const counts = (dof: number): boolean => (chosen?.has(dof) ?? true) && distribution?.isOwned[dof] !== 0;
  const sums = Float64Array.from(leaves, ({ indices }) =>
    indices.reduce((sum, dof) => (counts(dof) ? sum + vector[dof]! : sum), 0),
  );
  distribution?.communicator.allReduce(sums, 'sum');
  return nest(space, 'value', sums);
}
