/* What fixed values supply on a part of the boundary: the force of a support, or the heat that enters. */
import { Matrix, pseudoInverse } from 'ml-matrix';
import { gridOperator, type GridOperator } from '../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../assembly/operator/define.js';
import type { LocalSpaceOf } from '../assembly/operator/methods.js';
import type { JacobianName } from '../assembly/operator/places.js';
import type { ScalarLeaf, SpaceTree } from '../elements/element.js';
import { dot, type Dim } from '../geometry/vector.js';
import { kindOfFacet } from '../grid/census.js';
import { selectEntities, type GridSelection } from '../grid/selection.js';
import { addScaled } from '../linalg/vectors.js';
import { boundaryConditions, type BoundaryConditions } from '../spaces/boundary-conditions.js';
import { dofsOn } from '../spaces/constraints/dirichlet.js';
import { distributionOf } from '../spaces/distribution.js';
import { marksOn } from '../spaces/dof-sums.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { gridFunction } from '../spaces/grid-function.js';
import type { Face, FacePoint, LocalVector } from '../spaces/local/types.js';
import type { Power } from '../toolkit/index.js';
import type { Account, FaceTest } from './account.js';
import { leavesOf, type AnyTreeSpace } from './leaves.js';

const ROUNDING = 1e-12;
/** An axis this near to the directions that are held already adds none. */
const PARALLEL = 1e-8;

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

/** What the constraints supply on a selection. */
export interface Supply {
  /** By node. */
  readonly shares: Float64Array;
  /** Marks the nodes that have a share. */
  readonly held: Float64Array;
  /** Whether the operator alone misses terms at those nodes, or takes others for free that are not. */
  readonly isIncomplete: () => boolean;
}

/** From the residual, in the directions that the constraints hold. */
export function supplyOn<T extends SpaceTree>(
  space: FunctionSpace<Dim, T>,
  account: Account,
  supports: Supports<T>,
  on: GridSelection | undefined,
): Supply;
export function supplyOn(given: unknown, account: Account, own: unknown, on: GridSelection | undefined): Supply {
  const space = given as AnyTreeSpace;
  const { isConstrained, supplied } = account;
  const marks = marksOn(space, selectEntities(space.grid, on));
  let [shares, held] = [supplied, isConstrained];
  if (on !== undefined) {
    const supports = withOthers(space, own as Supports, account.heldByOthers());
    shares = sharesOf(space, account, supports, on);
    // A free side has no share in the nodes that it has in common with a support.
    const bears = weights(space, supports, facesIn(space, on)).residual(marks);
    for (const dof of dofsOffFaces(space, on)) bears[dof] = 1;
    distributionOf(space)?.synchronise(bears);
    held = isConstrained.map((mark, dof) => (bears[dof] ? mark : 0));
  }
  const isIncomplete = (): boolean => {
    const underLaws = nodesUnderLaws(space, own as Supports);
    const free = marks.map((mark, dof) => (isConstrained[dof] || underLaws?.[dof] ? 0 : mark));
    return account.lacksTermsAt(held, supplied) || account.leaksAt(free);
  };
  return { shares, held, isIncomplete };
}

/**
 * A face's share in the node of φ is ∫ Pt φ + (∫ P φ²) λ, where P projects on its fixed directions and t is the
 * estimate. λ is such that all shares add up to what is supplied, so the parts of the boundary add up to the whole, and
 * each is exact if the solution is. What no face can bear is left to the points, edges and inner facets at that node.
 */
function sharesOf(space: AnyTreeSpace, account: Account, supports: Supports, on: GridSelection): Float64Array {
  const estimatedOn = (counts: FaceTest): Float64Array =>
    estimates(space, supports, account.time, counts)
      .residual(account.x)
      .map((entry) => account.factor * entry);
  const estimated = estimatedOn(() => true);
  const rest = account.supplied.map((entry, dof) => entry - estimated[dof]!);
  const weighted = weights(space, supports, () => true);
  const lambda = solveAtNodes(weighted, rest);
  const isChosen = facesIn(space, on);
  const shares = estimatedOn(isChosen);
  addScaled(shares, 1, weights(space, supports, isChosen).residual(lambda));
  const borne = weighted.residual(lambda);
  for (const dof of dofsOffFaces(space, on)) shares[dof]! += rest[dof]! - borne[dof]!;
  return shares;
}

/** Adds the axes along which other constraints hold every node of a face. */
function withOthers(space: AnyTreeSpace, own: Supports, isHeld: Float64Array | undefined): Supports {
  if (!isHeld) return own;
  const axesAt = new Map<number, number[][]>();
  const survey = defineLocalOperator(space, {
    doAlphaBoundary: true,
    alphaBoundary(ig, lfsu, marks) {
      const leaves = leavesOf(lfsu);
      const isFree = leaves.map(() => false);
      for (const q of ig.quadrature())
        leaves.forEach((leaf, c) => {
          for (let i = 0; i < leaf.size; i++)
            if (!marks.get(leaf, i) && Math.abs(leaf.shapeValues(q)[i]!) > ROUNDING) isFree[c] = true;
        });
      axesAt.set(
        ig.index,
        isFree.flatMap((free, c) => (free ? [] : [leaves.map((_, d) => Number(c === d))])),
      );
    },
  });
  gridOperator(space, survey).residual(isHeld);
  return {
    ...own,
    directions(ig, q) {
      const directions = [...own.directions(ig, q)];
      for (const axis of axesAt.get(ig.index) ?? []) {
        const rest = axis.map((entry, c) =>
          directions.reduce((left, held) => left - dot(held, axis) * held[c]!, entry),
        );
        const length = Math.hypot(...rest);
        if (length > PARALLEL) directions.push(rest.map((entry) => entry / length));
      }
      return directions;
    },
  };
}

/** The DOFs on all that a selection holds beside boundary facets. */
function dofsOffFaces(space: FunctionSpace, on: GridSelection): number[] {
  const { grid } = space;
  const others = selectEntities(grid, on).map(({ dim, indices }) => ({
    dim,
    indices: dim === grid.dim - 1 ? indices.filter((facet) => kindOfFacet(grid, facet) !== 'boundary') : indices,
  }));
  return dofsOn(space, others).dofs;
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
