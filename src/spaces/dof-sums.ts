import { BarchanError } from '../base/errors.js';
import { isScalar } from '../elements/element.js';
import { selectEntities, type GridSelection } from '../grid/selection.js';
import { dofsOn, type Entities } from './constraints/dirichlet.js';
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
  const sums = sumsByLeaf(space, (dof) => (chosen?.has(dof) === false ? 0 : vector[dof]!));
  return nest(space, 'value', sums);
}

/** For each leaf, over all processes. */
export function sumsByLeaf(space: FunctionSpace, term: (dof: number) => number): Float64Array {
  const distribution = distributionOf(space);
  const sums = Float64Array.from(space.leaves, ({ indices }) =>
    indices.reduce((sum, dof) => (distribution?.isOwned[dof] === 0 ? sum : sum + term(dof)), 0),
  );
  distribution?.communicator.allReduce(sums, 'sum');
  return sums;
}

/** 1 for the DOFs on the closure of the entities, and 0 for the others. */
export function marksOn(space: FunctionSpace, entities: readonly Entities[]): Float64Array {
  const marks = new Float64Array(space.size);
  for (const dof of dofsOn(space, entities).dofs) marks[dof] = 1;
  // Only the owner of a DOF is sure to know what it lies on.
  distributionOf(space)?.synchronise(marks);
  return marks;
}

/** Marks the DOFs that share a cell with a marked one of their leaf. It is right for those that this process owns. */
export function widened(space: FunctionSpace, marks: Float64Array): Float64Array {
  const wide = new Float64Array(marks.length);
  for (const { numbering, indices } of space.leaves) {
    const { offsets, ofCell } = numbering;
    for (let cell = 0; cell < space.grid.cellCount; cell++) {
      const end = offsets[cell + 1]!;
      let k = offsets[cell]!;
      while (k < end && !marks[indices[ofCell[k]!]!]) k++;
      if (k < end) for (k = offsets[cell]!; k < end; k++) wide[indices[ofCell[k]!]!] = 1;
    }
  }
  return wide;
}
