/* Words that tell a user where in the tree and in the grid something is. */
import { describe, rounded } from '../base/describe.js';
import { firstOfAll } from '../base/together.js';
import type { FunctionSpace } from '../spaces/function-space.js';

export const childWords = (path: readonly number[]): string =>
  path.length > 0 ? ` in the child ${describe(path)}` : '';

export const positionWords = (position: readonly number[]): string => describe(position.map((x) => rounded(x, 6)));

/** " near [0.5, 1]". On a distributed grid all processes must ask, with −1 where they have no such DOF. */
export function placeOfDof({ dofs: { offsets, ofCell }, grid }: FunctionSpace, dof: number): string {
  const entry = ofCell.indexOf(dof);
  const cell = offsets.findIndex((offset) => offset > entry) - 1;
  const own = entry < 0 ? undefined : ` near ${positionWords(grid.cellCentre(cell))}`;
  return (grid.partition ? firstOfAll(grid.partition.communicator, own)?.value : own) ?? '';
}
