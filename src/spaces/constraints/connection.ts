import { DisjointSets, type Labels } from '../../base/disjoint-sets.js';
import { isOneBlock } from '../../grid/blocks.js';
import type { Grid } from '../../grid/grid.js';
import type { Distribution } from '../../linalg/distribution.js';
import { distributionOf } from '../distribution.js';
import type { FunctionSpace } from '../function-space.js';
import type { OrderedLeaf } from '../ordering.js';
import type { Tie } from './constraint.js';

/** The connected pieces into which cells and ties join the DOFs of some leaves. All processes number them alike. */
export function piecesOf(space: FunctionSpace, leaves: readonly OrderedLeaf[], ties: readonly Tie[]): Labels {
  if (isOneBlock(space.grid)) return onePiece(space.size, leaves);
  const isMember = new Uint8Array(space.size);
  for (const { indices } of leaves) for (let node = 0; node < indices.length; node++) isMember[indices[node]!] = 1;
  const sets = new DisjointSets(space.size);
  for (const leaf of leaves) {
    const twin = leaves.find(({ numbering }) => numbering === leaf.numbering)!;
    if (twin === leaf) joinByCells(sets, space.grid, leaf, leaves[0]!);
    else leaf.indices.forEach((dof, node) => sets.join(dof, twin.indices[node]!));
  }
  for (const { dof, terms } of ties)
    for (const [master] of terms) if (isMember[dof] && isMember[master]) sets.join(dof, master);
  const own = sets.labels((dof) => isMember[dof] === 1);
  const distribution = distributionOf(space);
  return distribution ? acrossProcesses(own, distribution) : own;
}

function onePiece(size: number, leaves: readonly OrderedLeaf[]): Labels {
  const of = new Int32Array(size).fill(-1);
  for (const { indices } of leaves) for (let node = 0; node < indices.length; node++) of[indices[node]!] = 0;
  return { of, count: 1 };
}

const firstDofIn = (cell: number, { numbering, indices }: OrderedLeaf): number =>
  indices[numbering.ofCell[numbering.offsets[cell]!]!]!;

/** The DOFs of a cell are linked. Discontinuous ones are also linked across facets, where face terms couple them. */
function joinByCells(sets: DisjointSets, grid: Grid, leaf: OrderedLeaf, anchor: OrderedLeaf): void {
  const { offsets, ofCell } = leaf.numbering;
  for (let cell = 0; cell < grid.cellCount; cell++) {
    const first = firstDofIn(cell, anchor);
    for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++) sets.join(first, leaf.indices[ofCell[k]!]!);
  }
  if (leaf.element.family !== 'discontinuous') return;
  const { cells } = grid.facets;
  for (let side = 0; side < cells.length; side += 2)
    if (cells[side + 1]! >= 0) sets.join(firstDofIn(cells[side]!, leaf), firstDofIn(cells[side + 1]!, leaf));
}

/** The piece of each copy of a DOF is one with the piece of its original. */
function acrossProcesses({ of, count }: Labels, distribution: Distribution): Labels {
  const { communicator } = distribution;
  const { rank, size } = communicator;
  const starts = new Float64Array(size + 1).fill(count, rank + 1);
  communicator.allReduce(starts, 'sum');
  const [first, total] = [starts[rank]!, starts[size]!];
  const atOwners = Float64Array.from(of, (piece) => first + piece);
  distribution.synchronise(atOwners);
  const links = new Set<number>();
  of.forEach((piece, dof) => piece >= 0 && links.add((first + piece) * total + atOwners[dof]!));

  const own = Float64Array.from(links);
  const others = Array.from({ length: size }, (_, other) => other).filter((other) => other !== rank);
  const received = communicator.exchange(new Map(own.length > 0 ? others.map((other) => [other, own]) : []));
  const sets = new DisjointSets(total);
  for (const list of [own, ...Array.from(received.values(), (bytes) => new Float64Array(bytes))])
    for (const link of list) sets.join(Math.floor(link / total), link % total);
  const whole = sets.labels();
  return { of: of.map((piece) => (piece < 0 ? -1 : whole.of[first + piece]!)), count: whole.count };
}
