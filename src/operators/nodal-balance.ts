import { Assembler } from '../assembly/grid/assembler.js';
import type { Operator } from '../assembly/operator/operator.js';
import { reduce } from '../base/communicator.js';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { runTask } from '../base/progress.js';
import { kindOfFacet } from '../grid/census.js';
import { selectEntities, type GridSelection } from '../grid/selection.js';
import { scrambleSigns } from '../linalg/vectors.js';
import { ConstraintMap } from '../spaces/constraints/constraint-map.js';
import { inRoot } from '../spaces/constraints/constraint.js';
import { dofsOn } from '../spaces/constraints/dirichlet.js';
import { distributionOf } from '../spaces/distribution.js';
import { sumOverDofs } from '../spaces/dof-sums.js';
import type { FunctionSpace } from '../spaces/function-space.js';

/** A residual vanishes beside one that is this much larger. Storage or a source is of one size throughout a cell. */
const CONTRAST = 1e3;
/** The share of a residual's terms that a solver may leave. */
const UNSOLVED = 1e-9;

/** An operator's residual at `x`, split into what its own constraints supply and the rest. */
export class NodalBalance {
  readonly supplied: Float64Array;
  /** Zero at a steady solution. Else it is storage, other summands, or what other constraints supply. */
  private readonly rest: Float64Array;
  // No grid operator will do: the constraints of an operator on a subspace belong to the whole space.
  private readonly assembler: Assembler;

  constructor(
    private readonly space: FunctionSpace,
    operator: Operator,
    private readonly x: Float64Array,
  ) {
    this.assembler = new Assembler(space, space, operator);
    const residual = this.residualAt(x);
    const { root, indexOf } = inRoot(space);
    const whole = new Float64Array(root.size);
    residual.forEach((entry, dof) => (whole[indexOf(dof)] = entry));
    new ConstraintMap(root, operator.constraints).restrict(whole);
    this.rest = residual.map((_, dof) => whole[indexOf(dof)]!);
    this.supplied = residual.map((entry, dof) => entry - this.rest[dof]!);
  }

  /**
   * Refuses a selection that something else holds, which would pass for a free one. The sign of it is a residual there
   * that vanishes just inside the boundary. Nodes that are positive in `exempt` are not asked.
   */
  checkNotHeldOtherwise(owner: string, on: GridSelection | undefined, exempt: Float64Array | undefined): void {
    const { space, rest, x } = this;
    const { dim, facets } = space.grid;
    const boundary = dofsOn(space, [{ dim: dim - 1, indices: facets.boundary }]).dofs;
    const chosen = on === undefined ? boundary : dofsOn(space, selectEntities(space.grid, on)).dofs;
    const outer = new Set([...boundary, ...chosen]);
    const layer = dofsOn(space, [{ dim, indices: facets.boundary.map((facet) => facets.cells[2 * facet]!) }]).dofs;
    const inside = this.largest(layer, (dof) => (outer.has(dof) ? 0 : rest[dof]!));
    const asked = chosen.filter((dof) => !exempt?.[dof]);
    if (this.largest(asked, (dof) => rest[dof]!) <= CONTRAST * inside) return;

    // A load that has only begun to act is on the boundary alone too, but the function has not answered it yet.
    const load = this.residualAt(new Float64Array(x.length));
    const held = this.largest(asked, (dof) => Math.min(Math.abs(rest[dof]!), Math.abs(rest[dof]! - load[dof]!)));
    const terms = this.residualAt(scrambleSigns(x, new Float64Array(x.length)));
    const bound = Math.max(CONTRAST * inside, UNSOLVED * this.largest(terms.keys(), (dof) => terms[dof]!));
    if (held <= bound) return;

    // What cancels within the selection, as between periodic sides, is not missed.
    const missed = new Float64Array(x.length);
    for (const dof of asked) missed[dof] = rest[dof]!;
    const totals = [sumOverDofs(owner, space, missed, undefined) as number | number[]].flat();
    if (totals.every((total) => Math.abs(total) <= bound)) return;
    throw new BarchanError(
      'invalid-argument',
      `${owner} knows only the operator's boundary list, but something else seems to hold the function on or next to ` +
        `${on === undefined ? 'the boundary' : describe(on)}, such as a constraint of the grid operator. ` +
        'Use gridOperator(…).reaction(u, on), or move the condition into the list',
    );
  }

  private residualAt(x: Float64Array): Float64Array {
    const residual = new Float64Array(x.length);
    runTask(this.assembler.addVector(x, undefined, residual));
    return residual;
  }

  /** In size, on all processes. Only the owner of a DOF is sure to know what it lies on. */
  private largest(dofs: Iterable<number>, valueAt: (dof: number) => number): number {
    const distribution = distributionOf(this.space);
    let largest = 0;
    for (const dof of dofs) if (distribution?.isOwned[dof] !== 0) largest = Math.max(largest, Math.abs(valueAt(dof)));
    return distribution ? reduce(distribution.communicator, largest, 'max') : largest;
  }
}

/** The DOFs on all that a selection holds beside boundary facets. */
export function dofsOffFaces(space: FunctionSpace, on: GridSelection): number[] {
  const { grid } = space;
  const others = selectEntities(grid, on).map(({ dim, indices }) => ({
    dim,
    indices: dim === grid.dim - 1 ? indices.filter((facet) => kindOfFacet(grid, facet) !== 'boundary') : indices,
  }));
  return dofsOn(space, others).dofs;
}
