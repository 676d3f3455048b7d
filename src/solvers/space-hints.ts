import type { Communicator } from '../base/communicator.js';
import { memo } from '../base/memo.js';
import { isScalar } from '../elements/element.js';
import type { Positions } from '../linalg/direct/point-graph.js';
import type { Fields } from '../linalg/fields.js';
import type { SolverHints } from '../linalg/solver.js';
import { piecesOf } from '../spaces/constraints/connection.js';
import type { ConstraintMap } from '../spaces/constraints/constraint-map.js';
import { distributionOf } from '../spaces/distribution.js';
import { subspaceAt, type FunctionSpace } from '../spaces/function-space.js';
import { nodePositions } from '../spaces/node-positions.js';
import type { Numbering } from '../spaces/numbering.js';
import { positionsOf } from './positions.js';

/** What solvers can learn from a space: where the unknowns lie, which share a node and, if asked, how the body moves rigidly. */
export function spaceHints(
  space: FunctionSpace,
  withRigidBodyModes: boolean,
): Pick<SolverHints, 'positions' | 'nodes' | 'nearNullSpace'> {
  const positions = (): Positions => positionsOf(space);
  if (space.leaves.length === 1) return { positions };
  const nodes = nodesOf(space);
  return withRigidBodyModes && isDisplacement(space)
    ? { positions, nodes, nearNullSpace: rigidBodyModes(space, space.leaves) }
    : { positions, nodes };
}

/** Each leaf on each connected piece of the grid is a field. */
export function fieldsOf(space: FunctionSpace, constraints: ConstraintMap): Fields {
  const { leaves, size } = space;
  const { of, count } = piecesOf(space, leaves, constraints.ties);
  const quantities = leaves.length;
  leaves.forEach(({ indices }, quantity) => {
    for (let node = 0; node < indices.length; node++) of[indices[node]!] = of[indices[node]!]! * quantities + quantity;
  });
  const isConstrained = constraints.dofs.length > 0 ? constraints.isConstrained : new Uint8Array(size);
  return { of, count: count * quantities, quantities, isConstrained };
}

/** Leaves of one element share their nodes. */
function nodesOf({ leaves, size }: FunctionSpace): Int32Array {
  const nodes = new Int32Array(size);
  const firstNodes = new Map<Numbering, number>();
  let count = 0;
  for (const { numbering, indices } of leaves) {
    const first = memo(firstNodes, numbering, () => count);
    count = Math.max(count, first + numbering.count);
    for (let node = 0; node < indices.length; node++) nodes[indices[node]!] = first + node;
  }
  return nodes;
}

function isDisplacement({ leaves, dimWorld }: FunctionSpace): boolean {
  const fits = leaves.every(({ element, numbering }) => isScalar(element) && numbering === leaves[0]!.numbering);
  return fits && leaves.length === dimWorld;
}

/** A translation along each axis, and then a rotation in the plane of each two. `leaves` are those of a displacement. */
export function rigidBodyModes(space: FunctionSpace, leaves: FunctionSpace['leaves']): Float64Array[] {
  const { size } = space;
  const { partition } = space.grid;
  const positions = nodePositions(space.grid, leaves[0]!);
  // Two processes may round the position of a shared node differently.
  const distribution = partition && distributionOf(subspaceAt(space, leaves[0]!.path));
  for (const coordinates of positions) {
    distribution?.synchronise(coordinates);
    centre(coordinates, partition?.communicator);
  }
  const modes: Float64Array[] = [];
  leaves.forEach(({ indices }, a) => {
    modes.splice(a, 0, constantOn(space, [leaves[a]!]));
    for (let b = 0; b < a; b++) {
      const rotation = new Float64Array(size);
      place(rotation, indices, 1, positions[b]!);
      place(rotation, leaves[b]!.indices, -1, positions[a]!);
      modes.push(rotation);
    }
  });
  return modes;
}

/** The function that is 1 in some scalar leaves, and 0 in the others. */
export function constantOn({ size }: FunctionSpace, leaves: FunctionSpace['leaves']): Float64Array {
  const constant = new Float64Array(size);
  for (const { indices } of leaves) for (let node = 0; node < indices.length; node++) constant[indices[node]!] = 1;
  return constant;
}

function place(mode: Float64Array, indices: Int32Array, factor: number, values: Float64Array): void {
  for (let node = 0; node < indices.length; node++) mode[indices[node]!] = factor * values[node]!;
}

/** About a distant origin, a rotation could hardly be told from a translation. */
function centre(coordinates: Float64Array, communicator: Communicator | undefined): void {
  const totals = Float64Array.of(0, coordinates.length);
  for (let node = 0; node < coordinates.length; node++) totals[0]! += coordinates[node]!;
  communicator?.allReduce(totals, 'sum');
  const mean = totals[0]! / totals[1]!;
  for (let node = 0; node < coordinates.length; node++) coordinates[node]! -= mean;
}
