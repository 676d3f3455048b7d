import type { Communicator } from '../base/communicator.js';
import { memo } from '../base/memo.js';
import { isScalar, type ScalarLeaf } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import type { Positions } from '../linalg/direct/point-graph.js';
import type { Fields } from '../linalg/fields.js';
import type { SolverHints } from '../linalg/solver.js';
import { piecesOf } from '../spaces/constraints/connection.js';
import type { ConstraintMap } from '../spaces/constraints/constraint-map.js';
import { subspaceAt, type FunctionSpace } from '../spaces/function-space.js';
import { interpolate } from '../spaces/interpolate.js';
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
    indices.forEach((dof, node) => (nodes[dof] = first + node));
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
  const component = subspaceAt(space, leaves[0]!.path) as FunctionSpace<Dim, ScalarLeaf>;
  const communicator = space.grid.partition?.communicator;
  const positions = leaves.map((_, axis) =>
    centred(interpolate(component, (x) => x[axis]!).coefficients, communicator),
  );
  const modes: Float64Array[] = [];
  leaves.forEach(({ indices }, a) => {
    const translation = new Float64Array(size);
    for (const dof of indices) translation[dof] = 1;
    modes.splice(a, 0, translation);
    for (let b = 0; b < a; b++) {
      const rotation = new Float64Array(size);
      indices.forEach((dof, node) => (rotation[dof] = positions[b]![node]!));
      leaves[b]!.indices.forEach((dof, node) => (rotation[dof] = -positions[a]![node]!));
      modes.push(rotation);
    }
  });
  return modes;
}

/** About a distant origin, a rotation could hardly be told from a translation. */
function centred(coordinates: Float64Array, communicator: Communicator | undefined): Float64Array {
  const totals = Float64Array.of(
    coordinates.reduce((sum, x) => sum + x, 0),
    coordinates.length,
  );
  communicator?.allReduce(totals, 'sum');
  const mean = totals[0]! / totals[1]!;
  return coordinates.map((x) => x - mean);
}
