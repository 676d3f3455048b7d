import { BarchanError } from '../../base/errors.js';
import { byStep } from '../../grid/local-order.js';
import { atCell, atStep, fromInput, type LoopInput } from '../../kernels/cell-loop.js';
import { branch, call, type Call } from '../../kernels/routine.js';
import { scatterBlockKernel } from '../../kernels/scatter-block.js';
import { scatterMatrixKernel, type ScatterMatrix } from '../../kernels/transfer.js';
import type { DofTable } from '../../spaces/dof-table.js';
import type { Kind, Place } from '../operator/places.js';
import { fromJacobian } from '../operator/stand-ins.js';
import type { DirectPass } from './cell-loops.js';
import { applyStep, jacobianStep, residualStep } from './derived-steps.js';
import { ALL, NONE, stepsAt } from './links.js';
import { refuseNotFinite, type Side } from './side.js';
import type { Sparsity } from './sparsity.js';
import type { Pass } from './traversal.js';
import type { Coupling, Step, Workspace } from './workspace.js';

/** The global vectors of a pass, and what of its summand concerns it. */
export interface PassInput extends LoopInput {
  readonly differenceScale: number | undefined;
}

/** Those of `kinds` that the operator has in the volume, unless one that it needs there must be derived. */
function ownKinds({ definition: { methods, flags } }: Workspace, needed: Kind, ...others: Kind[]): Kind[] | undefined {
  const kinds = [needed, ...others].filter((kind) => methods[`${kind}Volume`]);
  const isComplete = kinds.includes(needed) || !flags.doAlphaVolume;
  return isComplete && kinds.length > 0 && kinds.every((kind) => methods[`${kind}Volume`] !== fromJacobian)
    ? kinds
    : undefined;
}

/** Assembles the residual, or with `z` the Jacobian's product with it. */
export class VectorPass implements Pass {
  readonly steps: Pass['steps'];
  readonly direct: DirectPass | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly input: PassInput,
  ) {
    this.steps = stepsAt((place) =>
      input.z ? applyStep(workspace, place, input.differenceScale) : residualStep(workspace, place),
    );
    const kinds = input.z ? ownKinds(workspace, 'jacobianApply') : ownKinds(workspace, 'alpha', 'lambda');
    const { trial, test, x, z, r } = workspace.inside;
    this.direct = kinds && {
      kinds,
      input,
      holds: workspace,
      calls: (order) => ({
        enter: [
          ...trial.gathering(fromInput('x'), x.data, order),
          ...(input.z ? trial.gathering(fromInput('z'), z.data, order) : []),
        ],
        leave: test.scattering(r.data, order),
      }),
    };
  }

  enter(side: Side): void {
    const { x, z } = this.input;
    side.trial.gather(x, side.x.data);
    if (z !== undefined) side.trial.gather(z, side.z.data);
  }

  leaveFace(): void {
    const { test, r } = this.workspace.outside;
    test.scatter(r.data, this.input.factor, this.input.out);
  }

  leaveCell(): void {
    const { test, r } = this.workspace.inside;
    test.scatter(r.data, this.input.factor, this.input.out);
  }
}

export class MatrixPass implements Pass {
  readonly steps: Pass['steps'];
  readonly direct: DirectPass | undefined;
  /** By block, and then by the shapes of the test and of the trial cell. */
  private readonly kernels: readonly (readonly (readonly ScatterMatrix[])[])[];

  constructor(
    private readonly workspace: Workspace,
    private readonly input: PassInput,
    private readonly sparsity: Sparsity,
    /** Whether the pattern may lack entries that the operator writes. */
    isGuarded: boolean,
  ) {
    this.steps = stepsAt((place) => {
      const step = jacobianStep(workspace, place, input.differenceScale);
      return step && isGuarded ? this.guarded(step, place) : step;
    });
    const { test, trial } = workspace.inside;
    const isRun = !isGuarded && workspace.definition.path.length === 0 && isCellByCell(trial.dofs);
    this.kernels = sparsity.blocks.map(({ layouts, positions: { BYTES_PER_ELEMENT: bytes } }) =>
      test.roots.map((rows, shape) =>
        trial.roots.map((columns) =>
          layouts
            ? scatterBlockKernel(layouts[shape]!, bytes)
            : scatterMatrixKernel(rows.size, columns.size, bytes, isRun),
        ),
      ),
    );
    const kinds = isGuarded ? undefined : ownKinds(workspace, 'jacobian');
    this.direct = kinds && {
      kinds,
      input,
      holds: sparsity,
      calls: (order) => ({
        enter: trial.gathering(fromInput('x'), workspace.inside.x.data, order),
        leave: this.scattering(order),
      }),
    };
  }

  enter(side: Side): void {
    side.trial.gather(this.input.x, side.x.data);
  }

  leaveFace(): void {
    const { couplings, face } = this.workspace;
    for (let k = 1; k < couplings.length; k++)
      this.scatter(couplings[k]!, this.sparsity.links.slotOf(couplings[k]!, face.index));
  }

  leaveCell(): void {
    const { couplings, inside } = this.workspace;
    this.scatter(couplings[0], inside.cell.index);
  }

  private scatter(coupling: Coupling, slot: number): void {
    const { links, blocks, pattern } = this.sparsity;
    if (links.maskOf[slot] === NONE) return;
    const { test, cell } = coupling.test;
    const { trial } = coupling.trial;
    const { data } = coupling.mat;
    if (test.dofs.signs !== undefined || trial.dofs.signs !== undefined) orient(coupling);
    const { ofCell, offsets } = test.dofs;
    const { factor, out } = this.input;
    for (let block = 0; block < blocks.length; block++) {
      const { positions, firstPosition } = blocks[block]!;
      const kernel = this.kernels[block]![cell.shapeId]![trial.cell.shapeId]!;
      if (!kernel(data, factor, ofCell, offsets[cell.index]!, positions, firstPosition[slot]!, pattern.rowStart, out))
        refuseNotFinite('Jacobian', cell);
    }
  }

  /** `leaveCell` in a cell loop. */
  private scattering(order: Int32Array | undefined): Call[] {
    const { blocks, pattern } = this.sparsity;
    const [coupling] = this.workspace.couplings;
    const { test, trial, cell } = coupling.test;
    const { offsets, ofCell } = byStep(test.dofs, order);
    const scatters = blocks.map(({ positions, firstPosition }, block) =>
      call(
        this.kernels[block]![cell.shapeId]![cell.shapeId]!,
        coupling.mat.data,
        fromInput('factor'),
        ofCell,
        atStep(offsets),
        positions,
        atCell(firstPosition),
        pattern.rowStart,
        fromInput('out'),
      ),
    );
    const orienting = (test.dofs.signs ?? trial.dofs.signs) ? [call(orient, coupling)] : [];
    return [...orienting, ...scatters.map((scatter) => branch(scatter, [], [call(refuseNotFinite, 'Jacobian', cell)]))];
  }

  private guarded(step: Step, place: Place): Step {
    const { workspace } = this;
    const { links } = this.sparsity;
    const couplings = workspace.couplingsAt(place);
    return () => {
      step();
      workspace.scope.finish();
      for (const coupling of couplings) {
        const slot = links.slotOf(coupling, workspace.face.index);
        if (links.maskOf[slot] === ALL) continue;
        const entry = coupling.mat.data.findIndex((value, k) => value !== 0 && !links.has(slot, k));
        if (entry < 0) continue;
        if (!Number.isFinite(coupling.mat.data[entry])) refuseNotFinite('Jacobian', coupling.test.cell);
        const columns = coupling.trial.trial.root.size;
        throw new BarchanError(
          'invalid-operator',
          `jacobian${place} wrote to the local entry (${Math.floor(entry / columns)}, ${entry % columns}) in ` +
            `${links.grid.describeCell(coupling.test.cell.index)}, which is outside the pattern. Link it in pattern${place}; ` +
            'if the operator skips other cells or faces than it did, make a new grid operator',
        );
      }
    };
  }
}

/** Whether each cell has DOFs of its own, numbered in order, as in a discontinuous space. */
function isCellByCell({ ofCell, count }: DofTable): boolean {
  if (ofCell.length !== count) return false;
  for (let k = 0; k < count; k++) if (ofCell[k] !== k) return false;
  return true;
}

function orient({ test: { test }, trial: { trial }, mat }: Coupling): void {
  const [rows, columns] = [test.root.size, trial.root.size];
  for (let i = 0; i < rows; i++) trial.orient(mat.data, i * columns, 1);
  for (let j = 0; j < columns; j++) test.orient(mat.data, j, columns);
}
