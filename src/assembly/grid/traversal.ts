import { memo } from '../../base/memo.js';
import type { Grid } from '../../grid/grid.js';
import { SKIP, VOLUME, VOLUME_AND_MORE } from '../../kernels/cell-loop.js';
import { isGenerating } from '../../kernels/compile.js';
import { interiorCountOf } from '../../spaces/ghost-cells.js';
import type { Place } from '../operator/places.js';
import { CellLoops, type DirectPass } from './cell-loops.js';
import { facesVisitedAcross } from './process-faces.js';
import type { Side } from './side.js';
import type { Step, Workspace } from './workspace.js';

/** What one traversal does. A place without a step is not visited. */
export interface Pass {
  readonly steps: Readonly<Record<Place, Step | undefined>>;
  readonly direct?: DirectPass | undefined;
  /** A side has come to a new cell. */
  enter(side: Side): void;
  /** All that concerns the outside cell of a face is done. */
  leaveFace(): void;
  /** The inside cell and all its faces are done. */
  leaveCell(): void;
}

/** What each cell needs. `isKept` marks the cells to visit; all, where it is missing. */
function needsOf({ cellCount, facets }: Grid, steps: Pass['steps'], isKept: Uint8Array | undefined): Uint8Array {
  const needs = new Uint8Array(cellCount).fill((steps.Skeleton ?? steps.VolumePostSkeleton) ? VOLUME_AND_MORE : VOLUME);
  if (steps.Boundary) for (const facet of facets.boundary) needs[facets.cells[2 * facet]!] = VOLUME_AND_MORE;
  if (isKept) for (let cell = 0; cell < cellCount; cell++) if (isKept[cell] === 0) needs[cell] = SKIP;
  return needs;
}

const knownSides = new WeakMap<object, Uint8Array>();

/** For each cell, a bit for each of its facets that lies on the boundary. */
function outerSidesOf({ meshKey, cellCount, facets: { boundary, cells, local } }: Grid): Uint8Array {
  return memo(knownSides, meshKey, () => {
    const sides = new Uint8Array(cellCount);
    for (const facet of boundary) sides[cells[2 * facet]!]! |= 1 << local[2 * facet]!;
    return sides;
  });
}

/** One walk of an operator over the cells and their faces. */
export class Traversal {
  private readonly skipEntity: (() => unknown) | undefined;
  private readonly skipIntersection: (() => unknown) | undefined;
  /** Marks each interior face at its first visit, where there is to be one only. */
  private readonly isVisited: Uint8Array | undefined;
  /** The faces at which another process counts the rows of the outside cell, because it visits them too. */
  private readonly isCountedAcross: Uint8Array | undefined;
  private readonly interiorCount: number;
  private readonly needs: Uint8Array;
  /** Where no other faces are visited. */
  private readonly outerSides: Uint8Array | undefined;
  private readonly loops: CellLoops | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly pass: Pass,
    isKept: Uint8Array | undefined,
    /** The cell of each step; without it, the steps are the cells. */
    private readonly order?: Int32Array,
  ) {
    const { definition, inside, face, scope } = workspace;
    const { spec, methods, flags } = definition;
    this.skipEntity = methods.skipEntity?.bind(spec, inside.cell);
    this.skipIntersection = methods.skipIntersection?.bind(spec, face);
    this.isVisited =
      pass.steps.Skeleton && !flags.doSkeletonTwoSided ? new Uint8Array(scope.grid.facets.count) : undefined;
    this.needs = needsOf(scope.grid, pass.steps, isKept);
    this.outerSides = pass.steps.Boundary && !pass.steps.Skeleton ? outerSidesOf(scope.grid) : undefined;
    this.interiorCount = interiorCountOf(scope.grid);
    const { partition } = scope.grid;
    this.isCountedAcross =
      partition && this.isVisited && facesVisitedAcross(scope.grid, partition, this.visits.bind(this));
    this.loops =
      pass.direct && !this.skipEntity && isGenerating()
        ? new CellLoops(workspace, pass.direct, this, order)
        : undefined;
  }

  /** Takes the steps from `from` up to, but without, `to`. Generated loops take over the cells that are like one it did. */
  run(from: number, to: number): void {
    const { pass, needs, skipEntity, loops, order } = this;
    const { inside, scope } = this.workspace;
    for (let next = from; next < to;) {
      const cell = order === undefined ? next++ : order[next++]!;
      if (needs[cell] === SKIP) continue;
      inside.cell.moveTo(cell);
      if (skipEntity !== undefined && this.asks(skipEntity)) continue;
      pass.enter(inside);
      pass.steps.Volume?.();
      loops?.learn();
      scope.finish();
      if (needs[cell] === VOLUME_AND_MORE) this.visitMore();
      pass.leaveCell();
      if (loops !== undefined) next = loops.run(next, to, needs);
    }
  }

  /** What follows the volume of the present cell. */
  visitMore(): void {
    const { inside, scope } = this.workspace;
    const { Skeleton, Boundary, VolumePostSkeleton } = this.pass.steps;
    if (Skeleton !== undefined || Boundary !== undefined) this.visitFaces(inside.cell.index);
    VolumePostSkeleton?.();
    scope.finish();
  }

  leaveCell(): void {
    this.pass.leaveCell();
  }

  private visits(cell: number, local: number, neighbour: number): boolean {
    const { inside, outside, face, scope } = this.workspace;
    const { offsets, ofCell } = scope.grid.facets;
    if (this.needs[cell] === SKIP) return false;
    inside.cell.moveTo(cell);
    if (this.skipEntity !== undefined && this.asks(this.skipEntity)) return false;
    if (this.skipIntersection === undefined) return true;
    outside.cell.moveTo(neighbour);
    face.moveTo(ofCell[offsets[cell]! + local]!, local, outside.cell);
    return !this.asks(this.skipIntersection);
  }

  private asks(skip: () => unknown): boolean {
    const answer = Boolean(skip());
    this.workspace.scope.finish();
    return answer;
  }

  /** A face that one side skips is still visited from the other, so no result depends on which cell comes first. */
  private visitFaces(cell: number): void {
    const { pass, isVisited, skipIntersection, interiorCount, outerSides } = this;
    const { outside, face, scope } = this.workspace;
    const { Skeleton, Boundary } = pass.steps;
    const { offsets, ofCell, cells } = scope.grid.facets;
    for (let first = offsets[cell]!, k = first, end = offsets[cell + 1]!; k < end; k++) {
      if (outerSides !== undefined && (outerSides[cell]! & (1 << (k - first))) === 0) continue;
      const facet = ofCell[k]!;
      if (isVisited !== undefined && isVisited[facet] === 1) continue;
      const neighbour = outerSides !== undefined ? -1 : cells[2 * facet + Number(cells[2 * facet] === cell)]!;
      const step = neighbour < 0 ? Boundary : Skeleton;
      if (step === undefined) continue;
      if (neighbour >= 0) outside.cell.moveTo(neighbour);
      face.moveTo(facet, k - first, neighbour < 0 ? undefined : outside.cell);
      if (skipIntersection !== undefined && this.asks(skipIntersection)) continue;
      if (isVisited !== undefined) isVisited[facet] = 1;
      if (neighbour >= 0) pass.enter(outside);
      step();
      scope.finish();
      if (neighbour >= interiorCount && this.isCountedAcross?.[facet] === 1) this.workspace.clearOutsideRows();
      if (neighbour >= 0) pass.leaveFace();
    }
  }
}
