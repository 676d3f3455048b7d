import { memo } from '../../base/memo.js';
import { cellLoop, type CellLoop, theHost, type LoopInput } from '../../kernels/cell-loop.js';
import { bundled, type Call } from '../../kernels/routine.js';
import type { PointSet } from '../../spaces/local/point-set.js';
import type { Kind } from '../operator/places.js';
import type { Workspace } from './workspace.js';

/** A pass whose volume step is no more than calls of the operator's own methods, so that it can be generated. */
export interface DirectPass {
  readonly kinds: readonly Kind[];
  readonly input: LoopInput;
  /** What the calls hold beside the workspace. A loop is kept while this stays the same. */
  readonly holds: unknown;
  /** `enter` and `leaveCell` for cells of the present one's shape, in a walk of that order. */
  calls(order: Int32Array | undefined): { readonly enter: readonly Call[]; readonly leave: readonly Call[] };
}

interface Known {
  readonly loop: CellLoop;
  readonly holds: unknown;
}

/** By the points that the operator's volume methods use first. */
const loops = new WeakMap<PointSet, Known>();

/**
 * Runs generated loops for one walk. While one runs, its points are pinned: active, but finished by the loop and not
 * by the scope.
 */
export class CellLoops {
  /** The points of the last cell that the traversal did itself. */
  private points: PointSet | undefined = undefined;
  private isDefaultOrder = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly pass: DirectPass,
    private readonly host: { visitMore(): void; leaveCell(): void },
    /** It must be the same in every walk with this workspace. */
    private readonly order: Int32Array | undefined,
  ) {}

  /** Notes what the volume methods have just used, before the scope is finished. */
  learn(): void {
    const { scope, inside } = this.workspace;
    let first = scope.active;
    while (first?.next) first = first.next;
    this.points = first;
    this.isDefaultOrder = first !== undefined && first === inside.cell.knownSet(inside.cell.volumeOrder);
  }

  /** Goes on from the cell that was learnt, as far as the cells are like it. Returns the first step that is not done. */
  run(from: number, to: number, needs: Uint8Array): number {
    const { points, pass } = this;
    if (points === undefined) return from;
    if (points.isStale || loops.get(points)?.holds !== pass.holds) loops.delete(points);
    const { loop } = memo(loops, points, () => ({ loop: this.generate(points), holds: pass.holds }));
    this.pin(true);
    const end = loop(from, to, needs, pass.input, this);
    this.pin(false);
    return end;
  }

  completeCell(): void {
    this.points!.finish();
    this.workspace.scope.finish();
    this.visitMore();
    this.host.leaveCell();
  }

  visitMore(): void {
    this.pin(false);
    this.host.visitMore();
    this.pin(true);
  }

  private pin(pinned: boolean): void {
    this.points!.isActive = pinned;
    this.workspace.inside.cell.ready = pinned && this.isDefaultOrder ? this.points!.points : undefined;
  }

  private generate(points: PointSet): CellLoop {
    const { workspace, pass } = this;
    const { scope, inside, definition } = workspace;
    const { enter, leave } = pass.calls(this.order);
    points.isStale = false;
    return cellLoop({
      order: this.order,
      shapes: scope.grid.cells.shapes,
      shapeId: inside.cell.shapeId,
      load: inside.cell.loading(this.order),
      isAffine: points.inside.affine,
      cursor: inside.cell,
      before: [...enter, ...bundled(points.opening)],
      methods: pass.kinds.map((kind) => ({
        kernel: definition.methods[`${kind}Volume`]!,
        args: [definition.spec, ...workspace.argumentsOf(kind, 'Volume')],
      })),
      completeCell: { kernel: completeCell, args: [theHost()] },
      visitMore: { kernel: visitMore, args: [theHost()] },
      points,
      after: bundled(points.closing),
      scope,
      leave,
    });
  }
}

function completeCell(this: CellLoops): void {
  this.completeCell();
}

function visitMore(this: CellLoops): void {
  this.visitMore();
}
