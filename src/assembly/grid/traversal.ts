import type { AnyGrid } from '../../spaces/shape.js';
import type { Place } from '../operator/places.js';
import type { Side } from './side.js';
import type { Step, Workspace } from './workspace.js';

/** What one traversal does. A place without a step is not visited. */
export interface Pass {
  readonly steps: Readonly<Record<Place, Step | undefined>>;
  /** A side has come to a new cell. */
  enter(side: Side): void;
  /** All that concerns the outside cell of a face is done. */
  leaveFace(): void;
  /** The inside cell and all its faces are done. */
  leaveCell(): void;
}

function cellsAtBoundary({ cellCount, facets }: AnyGrid): Uint8Array {
  const isAtBoundary = new Uint8Array(cellCount);
  for (const facet of facets.boundary) isAtBoundary[facets.cells[2 * facet]!] = 1;
  return isAtBoundary;
}

/** One walk of an operator over the cells and their faces. */
export class Traversal {
  private readonly skipEntity: (() => unknown) | undefined;
  private readonly skipIntersection: (() => unknown) | undefined;
  /** Marks each interior face at its first visit, where there is to be one only. */
  private readonly isVisited: Uint8Array | undefined;
  /** The cells whose faces need a look; all, where this is missing. */
  private readonly hasFaces: Uint8Array | undefined;
  private readonly visitsFaces: boolean;

  /** `isKept` marks the cells to visit; all, where it is missing. */
  constructor(
    private readonly workspace: Workspace,
    private readonly pass: Pass,
    private readonly isKept: Uint8Array | undefined,
  ) {
    const { definition, inside, face, scope } = workspace;
    const { spec, methods, flags } = definition;
    const { Skeleton, Boundary } = pass.steps;
    this.skipEntity = methods.skipEntity?.bind(spec, inside.cell);
    this.skipIntersection = methods.skipIntersection?.bind(spec, face);
    this.isVisited = Skeleton && !flags.doSkeletonTwoSided ? new Uint8Array(scope.grid.facets.count) : undefined;
    this.hasFaces = Boundary && !Skeleton ? cellsAtBoundary(scope.grid) : undefined;
    this.visitsFaces = Skeleton !== undefined || Boundary !== undefined;
  }

  /** Visits the cells from `from` up to, but without, `to`. */
  run(from: number, to: number): void {
    const { pass, isKept, hasFaces, skipEntity, visitsFaces } = this;
    const { inside, scope } = this.workspace;
    const { Volume, VolumePostSkeleton } = pass.steps;
    for (let cell = from; cell < to; cell++) {
      if (isKept !== undefined && isKept[cell] === 0) continue;
      inside.cell.moveTo(cell);
      if (skipEntity !== undefined && this.asks(skipEntity)) continue;
      pass.enter(inside);
      if (Volume !== undefined) {
        Volume();
        scope.finish();
      }
      if (visitsFaces && (hasFaces === undefined || hasFaces[cell] === 1)) this.visitFaces(cell);
      if (VolumePostSkeleton !== undefined) {
        VolumePostSkeleton();
        scope.finish();
      }
      pass.leaveCell();
    }
  }

  private asks(skip: () => unknown): boolean {
    const answer = Boolean(skip());
    this.workspace.scope.finish();
    return answer;
  }

  /** A face that one side skips is still visited from the other, so no result depends on which cell comes first. */
  private visitFaces(cell: number): void {
    const { pass, isVisited, skipIntersection } = this;
    const { outside, face, scope } = this.workspace;
    const { offsets, ofCell, cells } = scope.grid.facets;
    for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++) {
      const facet = ofCell[k]!;
      const neighbour = cells[2 * facet] === cell ? cells[2 * facet + 1]! : cells[2 * facet]!;
      const step = neighbour < 0 ? pass.steps.Boundary : pass.steps.Skeleton;
      if (step === undefined || (isVisited !== undefined && isVisited[facet] === 1)) continue;
      if (neighbour >= 0) outside.cell.moveTo(neighbour);
      face.moveTo(facet, k - offsets[cell]!, neighbour < 0 ? undefined : outside.cell);
      if (skipIntersection !== undefined && this.asks(skipIntersection)) continue;
      if (isVisited !== undefined) isVisited[facet] = 1;
      if (neighbour >= 0) pass.enter(outside);
      step();
      scope.finish();
      if (neighbour >= 0) pass.leaveFace();
    }
  }
}
