import { reduce, type Communicator } from '../../base/communicator.js';
import type { Distribution } from '../../linalg/distribution.js';

/** The order in which PETSc sees the unknowns: its multigrid wants those of a node side by side. */
export interface Layout {
  /** The unknowns that this process owns, in PETSc's order. */
  readonly owned: Int32Array;
  /** PETSc's number for each local unknown. */
  readonly globalIndex: Float64Array;
  /** The number of unknowns at each node, or 1 if that varies. */
  readonly blockSize: number;
}

export function layoutOf(distribution: Distribution, nodes: Int32Array | undefined): Layout {
  const { communicator, isOwned, firstOwned } = distribution;
  const owned = new Int32Array(isOwned.length).map((_, i) => i).filter((i) => isOwned[i]);
  if (nodes === undefined) return { owned, globalIndex: distribution.globalIndex, blockSize: 1 };

  owned.sort((i, j) => nodes[i]! - nodes[j]! || i - j);
  const globalIndex = new Float64Array(isOwned.length);
  owned.forEach((i, position) => (globalIndex[i] = firstOwned + position));
  distribution.synchronise(globalIndex);

  const sizes = new Int32Array(nodes.reduce((most, node) => Math.max(most, node + 1), 0));
  for (const i of owned) sizes[nodes[i]!]!++;
  const largestHere = sizes.reduce((most, size) => Math.max(most, size), 1);
  const largest = reduce(communicator, largestHere, 'max');
  const isUniform = reduce(communicator, Number(sizes.every((size) => size === 0 || size === largest)), 'min') === 1;
  return { owned, globalIndex, blockSize: isUniform ? largest : 1 };
}

const nothing = (): void => undefined;

/** One process by itself. */
export const ALONE: Communicator = {
  rank: 0,
  size: 1,
  allReduce: nothing,
  exchange: (messages) =>
    new Map(
      Array.from(messages, ([rank, { buffer, byteOffset, byteLength }]) => [
        rank,
        new Uint8Array(buffer, byteOffset, byteLength).slice().buffer,
      ]),
    ),
  swap: nothing,
};

/** The distribution of a system that one process has to itself. */
export function undivided(size: number): Distribution {
  return {
    communicator: ALONE,
    globalSize: size,
    firstOwned: 0,
    ownedCount: size,
    globalIndex: new Float64Array(size).map((_, i) => i),
    isOwned: new Uint8Array(size).fill(1),
    synchronise: nothing,
    accumulate: nothing,
  };
}
