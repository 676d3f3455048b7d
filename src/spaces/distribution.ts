import type { Communicator } from '../base/communicator.js';
import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import type { Partition } from '../grid/partition.js';
import type { Distribution } from '../linalg/distribution.js';
import type { FunctionSpace } from './function-space.js';
import { copyToGhosts } from './ghost-cells.js';
import type { DofTable } from './dof-table.js';

const distributions = new WeakMap<FunctionSpace, Distribution>();

/** How the DOFs of a space lie among the processes, if its grid is distributed. All must make the first call together. */
export function distributionOf(space: FunctionSpace): Distribution | undefined {
  const { partition } = space.grid;
  return partition && memo(distributions, space, () => distribute(partition, space.dofs));
}

/** Refuses what works on one process only, if `space` is spread over several. */
export function refuseDistributed(space: FunctionSpace, what: string, cure: string): void {
  if (space.grid.partition)
    throw new BarchanError('unsupported', `${what} does not work on a distributed grid; ${cure}`);
}

/** The DOFs of which another process and this one both have a copy, and one of the two is the owner. */
interface Shared {
  readonly rank: number;
  readonly dofs: Int32Array;
  readonly values: Float64Array;
}

function distribute(partition: Partition, table: DofTable): Distribution {
  const { communicator } = partition;
  const isOwned = ownership(partition, table);
  const owned = Int32Array.from(isOwned.keys()).filter((dof) => isOwned[dof]);
  const starts = startsByRank(communicator, owned.length);
  const firstOwned = starts[communicator.rank]!;
  const globalIndex = new Float64Array(table.count).fill(-1);
  owned.forEach((dof, k) => (globalIndex[dof] = firstOwned + k));
  spreadNumbers(partition, table, globalIndex);

  const copies = copiesByOwner(isOwned, globalIndex, starts);
  const requests = new Map(copies.map(({ rank, dofs }) => [rank, Float64Array.from(dofs, (dof) => globalIndex[dof]!)]));
  const originals = [...communicator.exchange(requests)]
    .sort(([a], [b]) => a - b)
    .map(([rank, numbers]) =>
      shared(
        rank,
        Int32Array.from(new Float64Array(numbers), (n) => owned[n - firstOwned]!),
      ),
    );
  const [toCopies, toOwners] = [transfer(communicator, originals, copies), transfer(communicator, copies, originals)];

  const synchronise = (x: Float64Array): void => {
    toCopies(x);
    for (const { dofs, values } of copies) for (let k = 0; k < dofs.length; k++) x[dofs[k]!] = values[k]!;
  };
  // The owner alone sums, so that all copies agree to the last bit.
  const accumulate = (x: Float64Array): void => {
    toOwners(x);
    for (const { dofs, values } of originals) for (let k = 0; k < dofs.length; k++) x[dofs[k]!]! += values[k]!;
    synchronise(x);
  };
  const globalSize = starts.at(-1)!;
  return {
    communicator,
    globalSize,
    firstOwned,
    ownedCount: owned.length,
    globalIndex,
    isOwned,
    synchronise,
    accumulate,
  };
}

/** For each DOF, the cell with the lowest global number among those here that have it. */
function firstCells({ cellIds }: Partition, { count, offsets, ofCell }: DofTable): Int32Array {
  const first = new Int32Array(count).fill(-1);
  for (let cell = 0; cell < cellIds.length; cell++)
    for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++) {
      const before = first[ofCell[k]!]!;
      if (before < 0 || cellIds[cell]! < cellIds[before]!) first[ofCell[k]!] = cell;
    }
  return first;
}

/** A DOF goes with its first cell. A process holds all cells around its interior ones, so it can tell without asking. */
function ownership(partition: Partition, table: DofTable): Uint8Array {
  const first = firstCells(partition, table);
  return new Uint8Array(table.count).map((_, dof) => Number(first[dof]! < partition.interiorCount));
}

/** The first global number of each rank, and the end of the last. */
function startsByRank(communicator: Communicator, ownedCount: number): Float64Array {
  const starts = new Float64Array(communicator.size + 1).fill(ownedCount, communicator.rank + 1);
  communicator.allReduce(starts, 'sum');
  return starts;
}

/** The first round completes the interior cells of every process, and the second therefore the ghosts. */
function spreadNumbers(partition: Partition, { offsets, ofCell }: DofTable, globalIndex: Float64Array): void {
  const read = (place: number): number => globalIndex[ofCell[place]!]!;
  const write = (place: number, number: number): void => {
    if (number >= 0) globalIndex[ofCell[place]!] = number;
  };
  copyToGhosts(partition, offsets, read, write);
  copyToGhosts(partition, offsets, read, write);
}

function copiesByOwner(isOwned: Uint8Array, globalIndex: Float64Array, starts: Float64Array): Shared[] {
  const byOwner = new Map<number, number[]>();
  for (let dof = isOwned.indexOf(0); dof >= 0; dof = isOwned.indexOf(0, dof + 1)) {
    const owner = starts.findIndex((start) => start > globalIndex[dof]!) - 1;
    memo(byOwner, owner, (): number[] => []).push(dof);
  }
  return Array.from(byOwner, ([rank, dofs]) => shared(rank, Int32Array.from(dofs)));
}

const shared = (rank: number, dofs: Int32Array): Shared => ({ rank, dofs, values: new Float64Array(dofs.length) });

/** A function that sends a vector's entries in `from`, and leaves what arrives in the values of `to`. */
function transfer(
  communicator: Communicator,
  from: readonly Shared[],
  to: readonly Shared[],
): (x: Float64Array) => void {
  const valuesFor = (side: readonly Shared[], rank: number): Float64Array =>
    side.find((entry) => entry.rank === rank)?.values ?? new Float64Array(0);
  const ranks = new Set([...from, ...to].map(({ rank }) => rank));
  const neighbours = Array.from(ranks, (rank) => ({ rank, send: valuesFor(from, rank), receive: valuesFor(to, rank) }));
  return (x) => {
    for (const { dofs, values } of from) for (let k = 0; k < dofs.length; k++) values[k] = x[dofs[k]!]!;
    communicator.swap(neighbours);
  };
}
