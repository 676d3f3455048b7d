/* What fixed values supply on a part of the boundary: the force of a support, or the heat that enters. */
import { Matrix, pseudoInverse } from 'ml-matrix';
import { gridOperator, type GridOperator } from '../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../assembly/operator/define.js';
import type { LocalOperator } from '../assembly/operator/local-operator.js';
import type { LocalSpaceOf } from '../assembly/operator/methods.js';
import type { Operator } from '../assembly/operator/operator.js';
import type { JacobianName } from '../assembly/operator/places.js';
import type { ScalarLeaf, SpaceTree } from '../elements/element.js';
import { dot, type Dim } from '../geometry/vector.js';
import type { GridSelection } from '../grid/selection.js';
import { addScaled } from '../linalg/vectors.js';
import { boundaryConditions, type BoundaryConditions } from '../spaces/boundary-conditions.js';
import { sumOverDofs } from '../spaces/dof-sums.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { gridFunction, type GridFunction } from '../spaces/grid-function.js';
import type { Face, FacePoint, LocalVector } from '../spaces/local/types.js';
import type { SpaceShape } from '../spaces/shape.js';
import type { Power } from '../toolkit/index.js';
import { leavesOf, type AnyTreeSpace } from './leaves.js';
import { dofsOffFaces, NodalBalance } from './nodal-balance.js';

const ROUNDING = 1e-12;

type FaceTest = (ig: Face) => boolean;
type Problem = GridOperator<Dim, ScalarLeaf, Dim, JacobianName>;

/** How the boundary holds a function of one `lagrange` leaf, or of a power of one. A vector has an entry for each leaf. */
export interface Supports<T extends SpaceTree = ScalarLeaf> {
  /** The orthonormal directions in which the function is fixed at a point; none on a free face. */
  directions(ig: Face, q: FacePoint): readonly (readonly number[])[];
  /** What the support supplies to a unit of area, as the function's gradient tells it. */
  estimate(ig: Face, q: FacePoint, lfsu: LocalSpaceOf<FunctionSpace<Dim, T>>, x: LocalVector): readonly number[];
  /** For a scalar: whether a law gives the flux through a face, whatever else holds it. */
  readonly hasLaw?: FaceTest | undefined;
}

/** Whether an entry of a boundary list fixes the function on a face. */
export function isFixed({ entries, at }: Pick<BoundaryConditions<object>, 'entries' | 'at'>, ig: Face): boolean {
  const condition = at(ig);
  return entries.includes(condition) && Object.values(condition).every((data) => data === undefined);
}

/** The faces in a selection, which may hold points and edges too. */
export function facesIn(space: AnyTreeSpace, on: GridSelection | undefined): FaceTest {
  if (on === undefined) return () => true;
  const selection = boundaryConditions(space.grid, [{ on, fixed: 0 }], { fixed: space });
  return (ig) => isFixed(selection, ig);
}

/**
 * What the operator's own constraints supply on `on`, from the residual r in the directions that they hold. A face's
 * share in the node of φ is ∫ Pt φ + (∫ P φ²) λ, where P projects on its fixed directions and t is the estimate. λ is
 * such that all shares add up to r, so the parts of the boundary add up to the whole, and each is exact if the solution
 * is. What no face can bear is left to the points, edges and inner facets at that node.
 */
export function reactionOn<T extends SpaceTree>(
  owner: string,
  operator: LocalOperator<SpaceShape<Dim, T>>,
  supports: Supports<T>,
  u: GridFunction<Dim, T>,
  on: GridSelection | undefined,
): number[];
export function reactionOn(
  owner: string,
  operator: unknown,
  given: unknown,
  u: GridFunction,
  on: GridSelection | undefined,
): number[] {
  const supports = given as Supports;
  const [space, x, time] = [u.space as AnyTreeSpace, u.coefficients, (operator as Operator).getTime()];
  const sumOf = (vector: Float64Array): number[] => [sumOverDofs(owner, space, vector, undefined) as number].flat();
  const balance = new NodalBalance(space, operator as Operator, x);
  balance.checkNotHeldOtherwise(owner, on, nodesUnderLaws(space, supports));
  const { supplied } = balance;
  if (on === undefined) return sumOf(supplied);

  const estimated = estimates(space, supports, time, () => true).residual(x);
  const rest = supplied.map((entry, dof) => entry - estimated[dof]!);
  const weighted = weights(space, supports, () => true);
  const lambda = solveAtNodes(weighted, rest);
  const isChosen = facesIn(space, on);
  const shares = estimates(space, supports, time, isChosen).residual(x);
  addScaled(shares, 1, weights(space, supports, isChosen).residual(lambda));
  const borne = weighted.residual(lambda);
  for (const dof of dofsOffFaces(space, on)) shares[dof]! += rest[dof]! - borne[dof]!;
  return sumOf(shares);
}

/** Positive at the nodes of the faces that have a law, and zero at the others. */
function nodesUnderLaws(space: AnyTreeSpace, supports: Supports): Float64Array | undefined {
  const { hasLaw } = supports;
  if (!hasLaw) return undefined;
  return weights(space, { ...supports, directions: () => [[1]] }, hasLaw).residual(
    new Float64Array(space.size).fill(1),
  );
}

/** ∫ Pt·v over some faces. */
function estimates(space: AnyTreeSpace, supports: Supports, time: number, counts: FaceTest): Problem {
  const operator = defineLocalOperator(space, {
    doAlphaBoundary: true,
    alphaBoundary(ig, lfsu, x, lfsv, r) {
      if (!counts(ig)) return;
      const leaves = leavesOf(lfsv);
      for (const q of ig.quadrature())
        for (const direction of supports.directions(ig, q)) {
          const along = dot(direction, supports.estimate(ig, q, lfsu, x));
          leaves.forEach((leaf, c) => r.addSource(leaf, q, along * direction[c]!));
        }
    },
  });
  operator.setTime(time);
  return gridOperator(space, operator);
}

/** (∫ P φ²) λ at each node, over some faces. */
function weights(space: AnyTreeSpace, supports: Supports, counts: FaceTest): Problem {
  const operator = defineLocalOperator(space, {
    doAlphaBoundary: true,
    alphaBoundary(ig, lfsu, lambda, lfsv, r) {
      if (!counts(ig)) return;
      const [trial, test] = [leavesOf(lfsu), leavesOf(lfsv)];
      for (const q of ig.quadrature())
        for (const direction of supports.directions(ig, q))
          for (let i = 0; i < test[0]!.size; i++) {
            const shape = test[0]!.shapeValues(q)[i]!;
            // The functions of nodes off the face vanish on it but for rounding.
            if (Math.abs(shape) < ROUNDING) continue;
            const along = trial.reduce((sum, leaf, c) => sum + direction[c]! * lambda.get(leaf, i), 0);
            test.forEach((leaf, c) => r.accumulate(leaf, i, q.weight * shape ** 2 * along * direction[c]!));
          }
    },
  });
  return gridOperator(space, operator);
}

/** The least λ for which `blocks`, which couples the DOFs of one node alone, comes nearest to `right`. */
function solveAtNodes(blocks: Problem, right: Float64Array): Float64Array {
  const components = dofsByComponent(blocks.space);
  const columns = components.map((dofs) => {
    const unit = new Float64Array(right.length);
    for (const dof of dofs) unit[dof] = 1;
    return blocks.residual(unit);
  });
  const lambda = new Float64Array(right.length);
  for (let node = 0; node < components[0]!.length; node++) {
    const dofs = components.map((all) => all[node]!);
    const trace = dofs.reduce((sum, dof, c) => sum + columns[c]![dof]!, 0);
    if (trace === 0) continue;
    const block = new Matrix(dofs.map((dof) => columns.map((column) => column[dof]! / trace)));
    const solution = pseudoInverse(block, ROUNDING).mmul(Matrix.columnVector(dofs.map((dof) => right[dof]! / trace)));
    dofs.forEach((dof, c) => (lambda[dof] = solution.get(c, 0)));
  }
  return lambda;
}

function dofsByComponent(space: FunctionSpace): Float64Array[] {
  const all = new Float64Array(space.size).map((_, dof) => dof);
  if (space.tree.kind !== 'power') return [all];
  const numbers = gridFunction(space as FunctionSpace<Dim, Power<ScalarLeaf, number>>, all);
  return Array.from({ length: space.tree.degree }, (_, c) => numbers.child(c).coefficients);
}
