import { memo } from '../../base/memo.js';
import { elementsWithCorners, type ElementList, type GroupData } from '../grid-data.js';
import type { Grid } from '../grid.js';
import { entitiesOfGroup } from '../groups.js';
import type { Placement, Subdivision } from './placement.js';

/** For edges or faces of the coarse grid, the corners of their pieces, each under a key that ignores their order. */
type Pieces = Map<number, Map<string, number[]>>;

/** Every group, with each member replaced by its pieces. */
export function refineGroups(grid: Grid, subdivision: Subdivision, cells: ElementList): GroupData[] {
  const firstChild = new Int32Array(grid.cellCount + 1);
  subdivision.parents.forEach((parent, cell) => (firstChild[parent + 1] = cell + 1));
  const piecesByDim = new Map<number, Pieces>();
  return grid.data.groups.map((group) => {
    const { dim, members } = group;
    if (dim === 0) return group;
    if (!('shapes' in members)) {
      const children: number[] = [];
      for (const cell of members) for (let k = firstChild[cell]!; k < firstChild[cell + 1]!; k++) children.push(k);
      return { ...group, members: Int32Array.from(children) };
    }
    const pieces = memo(piecesByDim, dim, () => piecesOf(grid, dim, subdivision, cells));
    const elements = Array.from(entitiesOfGroup(grid, group)).flatMap((entity, e) =>
      // A member that no cell has stays as it is, and selecting it fails as it did before.
      entity < 0
        ? [Array.from(members.vertices.subarray(members.offsets[e], members.offsets[e + 1]))]
        : [...pieces.get(entity)!.values()],
    );
    return { ...group, members: elementsWithCorners(dim, elements) };
  });
}

function piecesOf(grid: Grid, dim: number, { parents, placements }: Subdivision, cells: ElementList): Pieces {
  const pieces: Pieces = new Map();
  for (const group of grid.data.groups)
    if (group.dim === dim) for (const entity of entitiesOfGroup(grid, group)) pieces.set(entity, new Map());
  const { offsets, ofCell } = grid.entities(dim);
  const known = new Map<Placement, number[]>();
  placements.forEach((placement, cell) => {
    memo(known, placement, () => placement.hosts(dim)).forEach((host, own) => {
      const found = host < 0 ? undefined : pieces.get(ofCell[offsets[parents[cell]!]! + host]!);
      if (found === undefined) return;
      const corners = placement.child.entities[dim]![own]!.map((k) => cells.vertices[cells.offsets[cell]! + k]!);
      found.set(corners.toSorted((a, b) => a - b).join(), corners);
    });
  });
  return pieces;
}
