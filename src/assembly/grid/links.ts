import { allocate } from '../../base/allocate.js';
import { memo } from '../../base/memo.js';
import type { Grid } from '../../grid/grid.js';
import { interiorCountOf } from '../../spaces/ghost-cells.js';
import type { SpaceNode } from '../../spaces/local/local-space.js';
import type { Definition } from '../operator/definition.js';
import { PLACES, type Place } from '../operator/places.js';
import { fullPattern } from '../operator/stand-ins.js';
import type { Pass } from './traversal.js';
import type { Coupling, Step, Workspace } from './workspace.js';

export const NONE = 0;
export const ALL = 1;

/**
 * Which entries of each local matrix are in the pattern. A slot stands for a local matrix: slot `cell` for a cell with
 * itself, and slot `cellCount + 2 * facet + side` for the rows of the facet's cell on that side with the other's columns.
 */
export class Links {
  /** For each slot `NONE`, `ALL`, or a place in `masks`. */
  readonly maskOf: Int32Array;
  readonly masks: Uint8Array[] = [new Uint8Array(0), new Uint8Array(0)];
  private readonly known = new Map<string, number>();
  /** For a test node and a trial node, what each mask becomes with their block. */
  private readonly unions = new WeakMap<SpaceNode, Map<SpaceNode, number[]>>();

  constructor(
    readonly grid: Grid,
    withFaces: boolean,
  ) {
    this.maskOf = allocate(Int32Array, grid.cellCount + (withFaces ? 2 * grid.facets.count : 0), 'the matrix');
  }

  /** The slot of a workspace's local matrix, where its cursors are now. */
  slotOf({ test, trial }: Coupling, facet: number): number {
    const { index } = test.cell;
    if (test === trial) return index;
    return this.grid.cellCount + 2 * facet + (this.grid.facets.cells[2 * facet] === index ? 0 : 1);
  }

  /** Adds the block of a test node and a trial node. */
  addBlock(slot: number, rows: SpaceNode, columns: SpaceNode): void {
    const before = this.maskOf[slot]!;
    if (before === ALL || (rows.size === rows.rootSize && columns.size === columns.rootSize)) {
      this.maskOf[slot] = ALL;
      return;
    }
    const ofRows = memo(this.unions, rows, () => new Map<SpaceNode, number[]>());
    this.maskOf[slot] = memo(ofRows, columns, () => [])[before] ??= this.unite(before, rows, columns);
  }

  private unite(before: number, rows: SpaceNode, columns: SpaceNode): number {
    const mask = allocate(Uint8Array, rows.rootSize * columns.rootSize, 'the pattern of one cell');
    mask.set(this.masks[before]!);
    let isNew = false;
    for (let i = rows.offset; i < rows.offset + rows.size; i++) {
      const start = i * columns.rootSize + columns.offset;
      isNew ||= mask.subarray(start, start + columns.size).includes(0);
      mask.fill(1, start, start + columns.size);
    }
    if (!isNew) return before;
    return mask.includes(0) ? this.masks.push(mask) - 1 : ALL;
  }

  has(slot: number, entry: number): boolean {
    const mask = this.maskOf[slot]!;
    return mask === ALL || this.masks[mask]![entry] === 1;
  }

  /** Adds the entries that are not zero among the first `size` of `local`, and clears them. */
  take(slot: number, local: Float64Array, size: number): void {
    const before = this.maskOf[slot]!;
    const mask = new Uint8Array(size);
    for (let entry = 0; entry < size; entry++) mask[entry] = Number(local[entry] !== 0 || this.has(slot, entry));
    local.fill(0);
    if (before === ALL || !mask.includes(1)) return;
    this.maskOf[slot] = mask.includes(0) ? memo(this.known, mask.join(''), () => this.masks.push(mask) - 1) : ALL;
  }
}

export function hasOwnPattern({ methods }: Definition, place: Place): boolean {
  return (methods[`pattern${place}`] ?? fullPattern) !== fullPattern;
}

export function hasPattern({ flags }: Definition, place: Place): boolean {
  return flags[`doPattern${place}`] || flags[`doAlpha${place}`];
}

/** Whether the pattern follows from the flags alone, within the part of the tree that the operator acts on. */
export function hasFullBlock(definition: Definition): boolean {
  const { skipEntity, skipIntersection } = definition.methods;
  return !skipEntity && !skipIntersection && !PLACES.some((place) => hasOwnPattern(definition, place));
}

/** Whether that part is the whole, so that {@link linkInFull} can stand in for a walk. */
export const hasFullPattern = (definition: Definition): boolean =>
  definition.path.length === 0 && hasFullBlock(definition);

export function linkInFull(definition: Definition, { maskOf, grid }: Links): void {
  const { cells, boundary } = grid.facets;
  const interiorCount = interiorCountOf(grid);
  if (hasPattern(definition, 'Skeleton')) linkInteriorFacets(cells, maskOf, grid.cellCount, interiorCount);
  if (hasPattern(definition, 'Volume') || hasPattern(definition, 'VolumePostSkeleton'))
    maskOf.fill(ALL, 0, interiorCount);
  else if (hasPattern(definition, 'Boundary'))
    for (const facet of boundary) if (cells[2 * facet]! < interiorCount) maskOf[cells[2 * facet]!] = ALL;
}

function linkInteriorFacets(cells: Int32Array, maskOf: Int32Array, cellCount: number, interiorCount: number): void {
  for (let side = 0; side < cells.length; side++)
    if (cells[side | 1]! >= 0 && Math.min(cells[side]!, cells[side ^ 1]!) < interiorCount)
      maskOf[cellCount + side] = maskOf[cells[side]!] = ALL;
}

/**
 * The pass that fills `links`. An operator's own skeleton pattern cannot link a cell with itself. Where no volume
 * pattern of its own does that either, because it has none or skips the cell, the whole block is linked.
 */
export function patternPass(workspace: Workspace, links: Links): Pass & { finish(): void } {
  const { definition, face, inside, outside } = workspace;
  const hasOwnCells = hasOwnPattern(definition, 'Volume') || hasOwnPattern(definition, 'VolumePostSkeleton');
  const isAtFace = new Uint8Array(links.grid.cellCount);
  const isVisited = new Uint8Array(links.grid.cellCount);
  const stepAt = (place: Place): Step | undefined => {
    if (!hasPattern(definition, place)) return undefined;
    const couplings = workspace.couplingsAt(place);
    if (!hasOwnPattern(definition, place))
      return () => {
        for (const coupling of couplings)
          links.addBlock(links.slotOf(coupling, face.index), coupling.test.test.part, coupling.trial.trial.part);
      };
    const call = workspace.call('pattern', place)!;
    return () => {
      call();
      for (const coupling of couplings) {
        const size = coupling.test.test.root.size * coupling.trial.trial.root.size;
        links.take(links.slotOf(coupling, face.index), coupling.mat.data, size);
      }
      if (place === 'Skeleton') isAtFace[inside.cell.index] = isAtFace[outside.cell.index] = 1;
    };
  };
  return {
    steps: stepsAt(stepAt),
    enter: () => undefined,
    leaveFace: () => undefined,
    leaveCell: () => (isVisited[inside.cell.index] = 1),
    finish() {
      for (let cell = isAtFace.indexOf(1); cell >= 0; cell = isAtFace.indexOf(1, cell + 1)) {
        const shape = links.grid.cells.shapes[cell]!;
        if (!hasOwnCells || !isVisited[cell])
          links.addBlock(cell, inside.test.parts[shape]!, inside.trial.parts[shape]!);
      }
    },
  };
}

export function stepsAt(stepAt: (place: Place) => Step | undefined): Pass['steps'] {
  return Object.fromEntries(PLACES.map((place) => [place, stepAt(place)])) as Pass['steps'];
}
