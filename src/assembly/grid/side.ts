import { rounded } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { byStep } from '../../grid/local-order.js';
import { atStep, fromInput } from '../../kernels/cell-loop.js';
import { branch, call, type Call, type Variable } from '../../kernels/routine.js';
import { gatherKernel, scatterKernel, type Gather, type Scatter } from '../../kernels/transfer.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import { CellCursor } from '../../spaces/local/cell-cursor.js';
import { LocalCoefficients } from '../../spaces/local/local-coefficients.js';
import type { Owner, SpaceNode } from '../../spaces/local/local-space.js';
import { localSpace, nodeCountOf } from '../../spaces/local/local-tree.js';
import { QUANTITIES } from '../../spaces/local/point-set.js';
import type { Scope } from '../../spaces/local/scope.js';
import { byShape, type DofTable } from '../../spaces/dof-table.js';
import { ResidualAccumulator } from '../terms/residual-accumulator.js';

/** A space on the cell that a cursor is at. */
export class BoundSpace implements Owner {
  readonly dofs: DofTable;
  /** By the id of the cell's shape. */
  readonly roots: readonly SpaceNode[];
  /** The node of each root that the operator acts on. */
  readonly parts: readonly SpaceNode[];
  readonly maxSize: number;
  private readonly gathers: readonly Gather[];
  private readonly scatters: readonly Scatter[];

  constructor(
    readonly cell: CellCursor,
    readonly firstId: number,
    space: FunctionSpace,
    path: readonly number[],
  ) {
    this.dofs = space.dofs;
    this.roots = byShape(space.grid, (shape) => localSpace(this, space.tree, shape));
    this.parts = this.roots.map((root) => path.reduce((node, step) => node.child(step), root));
    this.maxSize = this.roots.reduce((largest, { size }) => Math.max(largest, size), 0);
    this.gathers = this.roots.map(({ size }) => gatherKernel(size));
    this.scatters = this.roots.map(({ size }) => scatterKernel(size));
  }

  get root(): SpaceNode {
    return this.roots[this.cell.shapeId]!;
  }

  get part(): SpaceNode {
    return this.parts[this.cell.shapeId]!;
  }

  gather(global: Float64Array, local: Float64Array): void {
    const { dofs, cell } = this;
    this.gathers[cell.shapeId]!(global, dofs.ofCell, dofs.offsets[cell.index]!, local);
    if (dofs.signs !== undefined) this.orient(local, 0, 1);
  }

  /** Adds a multiple of `local` to `global`, and clears it. */
  scatter(local: Float64Array, factor: number, global: Float64Array): void {
    const { dofs, cell } = this;
    if (dofs.signs !== undefined) this.orient(local, 0, 1);
    if (!this.scatters[cell.shapeId]!(local, factor, dofs.ofCell, dofs.offsets[cell.index]!, global))
      refuseNotFinite('residual', cell);
  }

  /** `gather` in a cell loop. */
  gathering(global: Variable, local: Float64Array, order: Int32Array | undefined): Call[] {
    const [{ cell }, dofs] = [this, byStep(this.dofs, order)];
    return [
      call(this.gathers[cell.shapeId]!, global, dofs.ofCell, atStep(dofs.offsets), local),
      ...this.orienting(local),
    ];
  }

  /** `scatter` in a cell loop. */
  scattering(local: Float64Array, order: Int32Array | undefined): Call[] {
    const [{ cell }, dofs] = [this, byStep(this.dofs, order)];
    const scatter = call(
      this.scatters[cell.shapeId]!,
      local,
      fromInput('factor'),
      dofs.ofCell,
      atStep(dofs.offsets),
      fromInput('out'),
    );
    return [...this.orienting(local), branch(scatter, [], [call(refuseNotFinite, 'residual', cell)])];
  }

  private orienting(local: Float64Array): Call[] {
    return this.dofs.signs ? [call(() => this.orient(local, 0, 1))] : [];
  }

  /** Turns the entries `local[start + i * step]` between the cell's own shape functions and the global ones. */
  orient(local: Float64Array, start: number, step: number): void {
    const { signs, offsets } = this.dofs;
    const at = offsets[this.cell.index]!;
    for (let i = 0, { size } = this.root; signs && i < size; i++) local[start + i * step]! *= signs[at + i]!;
  }
}

export function refuseNotFinite(what: string, { scope, index, centre }: CellCursor): never {
  throw new BarchanError(
    'not-finite',
    `the ${what} is not finite in ${scope.grid.describeCell(index)}, at (${centre.map((x) => rounded(x)).join(', ')}): ` +
      'the operator or one of its coefficients gave NaN, Infinity or no number there',
  );
}

/** How many nodes the local spaces of one side have. */
export function nodesOfSide(trial: FunctionSpace, test: FunctionSpace): number {
  return nodeCountOf(trial.tree) + (test === trial ? 0 : nodeCountOf(test.tree));
}

/** The cell on one side of a face, with its local spaces and vectors. Side 0 is the inside. */
export class Side {
  readonly cell: CellCursor;
  readonly trial: BoundSpace;
  readonly test: BoundSpace;
  readonly x: LocalCoefficients;
  readonly z: LocalCoefficients;
  readonly r: ResidualAccumulator;

  constructor(scope: Scope, side: number, trial: FunctionSpace, test: FunctionSpace, path: readonly number[]) {
    const firstId = side * nodesOfSide(trial, test);
    const slots = QUANTITIES * scope.nodeCount;
    this.cell = new CellCursor(scope);
    this.trial = new BoundSpace(this.cell, firstId, trial, path);
    this.test = test === trial ? this.trial : new BoundSpace(this.cell, firstId + nodeCountOf(trial.tree), test, path);
    this.x = new LocalCoefficients(this.trial, 2 * side * slots, this.trial.maxSize);
    this.z = new LocalCoefficients(this.trial, (2 * side + 1) * slots, this.trial.maxSize);
    this.r = new ResidualAccumulator(this.test, side * slots, this.test.maxSize);
  }
}
