import { allocate, checkEntryCount, checkFits } from '../base/allocate.js';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import type { FiniteElement, SpaceTree } from '../elements/element.js';
import { transformTree } from '../toolkit/index.js';
import { isTree } from '../toolkit/tree/node.js';
import { progression } from './dof-table.js';
import type { Numbering } from './numbering.js';

const ORDERINGS = ['lexicographic', 'interleaved', 'entityBlocked'] as const;

/**
 * How a node merges the DOFs of its children: child after child, one from each in turn, or all on one entity together.
 * A power node is interleaved and a composite node lexicographic, unless {@link ordered} says otherwise.
 */
export type Ordering = (typeof ORDERINGS)[number];

/**
 * The same node with its DOFs in another order. No result but the order of the coefficients depends on it.
 * @example functionSpace(grid, ordered(power(lagrange(2), 2), 'lexicographic'))
 */
export function ordered<T extends Exclude<SpaceTree, { kind: 'leaf' }>>(node: T, ordering: Ordering): T {
  if (!isTree(node) || (node as SpaceTree).kind === 'leaf')
    throw new BarchanError(
      'invalid-argument',
      `ordered takes a power or composite node, not ${isTree(node) ? 'a leaf' : describe(node)}`,
    );
  if (!ORDERINGS.includes(ordering))
    throw new BarchanError('invalid-argument', `${describe(ordering)} is none of ${ORDERINGS.join(', ')}`);
  const copy: T = { ...node, ordering };
  Object.freeze(copy);
  return copy;
}

function orderingOf(node: SpaceTree & { readonly ordering?: Ordering }): Ordering {
  return node.ordering ?? (node.kind === 'power' ? 'interleaved' : 'lexicographic');
}

/** The orderings of all inner nodes, for comparing two trees of one shape. */
export function formatOrderings(tree: SpaceTree): string {
  return transformTree<SpaceTree, string>(tree, {
    leaf: () => '',
    power: (child, node) => `${orderingOf(node)}(${child})`,
    composite: (children, node) => `${orderingOf(node)}(${children.join()})`,
  });
}

/** One leaf's DOFs within a tree. */
export interface OrderedLeaf {
  readonly element: FiniteElement;
  readonly numbering: Numbering;
  /** From the leaf's own numbers to the tree's. */
  readonly indices: Int32Array;
}

interface OrderedTree {
  readonly size: number;
  /** Depth first. */
  readonly leaves: readonly OrderedLeaf[];
}

export function orderTree(tree: SpaceTree, numberingOf: (element: FiniteElement) => Numbering): OrderedTree {
  return transformTree<SpaceTree, OrderedTree>(tree, {
    leaf({ data: element }) {
      const numbering = numberingOf(element);
      return { size: numbering.count, leaves: [{ element, numbering, indices: progression(numbering.count, 0, 1) }] };
    },
    power: (child, node) => merge(Array<OrderedTree>(node.degree).fill(child), orderingOf(node)),
    composite: (children, node) => merge(children, orderingOf(node)),
  });
}

function merge(children: readonly OrderedTree[], ordering: Ordering): OrderedTree {
  const size = children.reduce((sum, child) => sum + child.size, 0);
  checkEntryCount(size, 'the space');
  // The places, and the leaves' new indices.
  checkFits(8 * size, `a space of ${size} DOFs`);
  const places = { lexicographic, interleaved, entityBlocked }[ordering](children);
  const leaves = children.flatMap((child, c) =>
    child.leaves.map((leaf) => ({ ...leaf, indices: lookUp(places[c]!, leaf.indices) })),
  );
  return { size, leaves };
}

function lookUp(table: Int32Array, indices: Int32Array): Int32Array {
  const found = allocate(Int32Array, indices.length, 'the table of DOFs');
  for (let i = 0; i < indices.length; i++) found[i] = table[indices[i]!]!;
  return found;
}

function lexicographic(children: readonly OrderedTree[]): Int32Array[] {
  let end = 0;
  return children.map(({ size }) => progression(size, (end += size) - size, 1));
}

function interleaved(children: readonly OrderedTree[]): Int32Array[] {
  if (children.some(({ size }) => size !== children[0]!.size))
    throw new BarchanError(
      'invalid-argument',
      `children of ${children.map(({ size }) => size).join(', ')} DOFs cannot be interleaved; use 'entityBlocked'`,
    );
  return children.map(({ size }, c) => progression(size, c, children.length));
}

/** A stable counting sort of all the children's DOFs by their entity. */
function entityBlocked(children: readonly OrderedTree[]): Int32Array[] {
  const leaves = children.flatMap((child) => child.leaves);
  const firstEntity = [0];
  for (let dim = 0; dim <= 3; dim++) {
    const count =
      leaves.reduce((most, { numbering }) => Math.max(most, numbering.firstOnEntity[dim]?.length ?? 1), 1) - 1;
    firstEntity.push(firstEntity[dim]! + count);
  }
  const next = allocate(Int32Array, firstEntity.at(-1)! + 1, 'the table of DOFs');
  const entities = children.map((child) => {
    const entityOf = allocate(Int32Array, child.size, 'the table of DOFs');
    for (const { numbering, indices } of child.leaves)
      numbering.firstOnEntity.forEach((first, dim) => {
        for (let entity = 0; first && entity < first.length - 1; entity++)
          for (let dof = first[entity]!; dof < first[entity + 1]!; dof++)
            entityOf[indices[dof]!] = firstEntity[dim]! + entity;
      });
    for (const entity of entityOf) next[entity + 1]!++;
    return entityOf;
  });
  for (let entity = 1; entity < next.length; entity++) next[entity]! += next[entity - 1]!;
  for (const places of entities) for (let dof = 0; dof < places.length; dof++) places[dof] = next[places[dof]!]!++;
  return entities;
}
