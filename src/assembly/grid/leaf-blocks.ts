/* Most patterns link whole leaves on every cell. They are built node by node, for all components at once. */
import { memo } from '../../base/memo.js';
import { startsWith, type FunctionSpace, type SpaceLeaf } from '../../spaces/function-space.js';
import type { Numbering } from '../../spaces/numbering.js';
import type { Part } from '../operator/operator.js';
import { hasFullBlock, hasPattern } from './links.js';

/** Leaves of one element whose DOFs are `start + width * node + component`. */
export interface LeafGroup {
  readonly numbering: Numbering;
  readonly start: number;
  /** The number of the leaf of each component. */
  readonly leaves: readonly number[];
}

/** Leaves of one element whose rows have equally many entries in each group, so that the same positions serve all. */
export interface Band {
  readonly numbering: Numbering;
  readonly leaves: readonly number[];
  /** In the order of their columns. */
  readonly blocks: readonly LeafBlock[];
}

export interface LeafBlock {
  readonly group: LeafGroup;
  /** For each leaf of the band, the components that it is linked with. With none, the block is the diagonal. */
  readonly components: readonly (readonly number[])[];
}

/** Row after row, a 1 for each pair of leaves that is linked. */
export type LeafLinks = Uint8Array;

/** With more leaves, a table of their pairs may be larger than the pattern. */
const MOST_LEAVES = 64;

/**
 * The leaves that the summands link, if that is all there is to know of their pattern. With `isLean`, the blocks that
 * are always zero are left out.
 */
export function leafLinksOf(parts: readonly Part[], space: FunctionSpace, isLean: boolean): LeafLinks | undefined {
  const { leaves, grid } = space;
  const count = leaves.length;
  if (grid.partition || count > MOST_LEAVES) return undefined;
  const [everywhere, somewhere] = [new Uint8Array(count * count), new Uint8Array(count * count)];
  for (const { definition, restrictions } of parts) {
    if (!hasFullBlock(definition) || hasPattern(definition, 'Skeleton')) return undefined;
    const hasVolume = hasPattern(definition, 'Volume') || hasPattern(definition, 'VolumePostSkeleton');
    if (!hasVolume && !hasPattern(definition, 'Boundary')) continue;
    const links = hasVolume && restrictions.length === 0 ? everywhere : somewhere;
    const own = leaves.flatMap(({ path }, leaf) => (startsWith(path, definition.path) ? [leaf] : []));
    const couples = isLean ? definition.couples : undefined;
    for (const [i, row] of own.entries())
      for (const [j, column] of own.entries()) if (couples?.(i, j) ?? true) links[row * count + column] = 1;
  }
  if (somewhere.every((link, k) => link <= everywhere[k]!)) return everywhere;
  return isLean ? leafLinksOf(parts, space, false) : undefined;
}

/** Nothing if the order of the DOFs mixes leaves of different elements. */
export function bandsOf({ leaves }: FunctionSpace, links: LeafLinks): Band[] | undefined {
  const groups = groupsOf(leaves);
  if (!groups) return undefined;
  const bands = new Map<string, { numbering: Numbering; leaves: number[]; linked: number[][][]; own: LeafGroup }>();
  for (const [index, own] of groups.entries())
    for (const leaf of own.leaves) {
      const isLinked = (other: number): boolean => links[leaf * leaves.length + other] === 1;
      const linked = groups.map((group) => group.leaves.flatMap((other, c) => (isLinked(other) ? [c] : [])));
      // The diagonal would lie among the other entries of its group, and shift some of them.
      if (!isLinked(leaf) && linked[index]!.length > 0) return undefined;
      const key = `${index}: ${linked.map(({ length }) => length).join()}`;
      const band = memo(bands, key, () => ({ numbering: own.numbering, leaves: [], linked: [], own }));
      band.leaves.push(leaf);
      band.linked.push(linked);
    }
  return Array.from(bands.values(), ({ numbering, leaves, linked, own }) => ({
    numbering,
    leaves,
    blocks: groups
      .map((group, index) => ({ group, components: linked.map((ofLeaf) => ofLeaf[index]!) }))
      .filter(({ group, components }) => group === own || components[0]!.length > 0),
  }));
}

/** In the order of their DOFs. */
function groupsOf(leaves: readonly SpaceLeaf[]): LeafGroup[] | undefined {
  if (leaves.some(({ indices }) => indices.length < 2)) return undefined;
  const sorted = [...leaves.keys()].sort((a, b) => leaves[a]!.indices[0]! - leaves[b]!.indices[0]!);
  const groups: LeafGroup[] = [];
  for (let k = 0, start = 0; k < sorted.length;) {
    const { numbering, indices } = leaves[sorted[k]!]!;
    const width = indices[1]! - indices[0]!;
    const members = sorted.slice(k, k + width);
    const fits = (leaf: number, c: number): boolean =>
      leaves[leaf]!.numbering === numbering && isProgression(leaves[leaf]!.indices, start + c, width);
    if (members.length !== width || !members.every(fits)) return undefined;
    groups.push({ numbering, start, leaves: members });
    k += width;
    start += width * numbering.count;
  }
  return groups;
}

function isProgression(terms: Int32Array, start: number, step: number): boolean {
  for (let i = 0; i < terms.length; i++) if (terms[i] !== start + i * step) return false;
  return true;
}
