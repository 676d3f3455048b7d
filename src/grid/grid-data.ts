import { cellWithCorners, referenceCells } from '../geometry/reference-cell.js';
import type { Dim } from '../geometry/vector.js';
import type { Partition } from './partition.js';

/** Elements of any shapes. Element `e` has the corners `vertices[offsets[e]]` up to `vertices[offsets[e + 1] - 1]`. */
export interface ElementList {
  /** The `id` of each element's reference cell. */
  readonly shapes: Uint8Array;
  readonly offsets: Int32Array;
  /** In Gmsh's order. */
  readonly vertices: Int32Array;
}

export function elementList(shapes: Uint8Array, vertices: Int32Array): ElementList {
  const offsets = new Int32Array(shapes.length + 1);
  shapes.forEach((id, e) => (offsets[e + 1] = offsets[e]! + referenceCells[id]!.vertices.length));
  return { shapes, offsets, vertices };
}

export function elementsWithCorners(dim: number, elements: readonly (readonly number[])[]): ElementList {
  const shapes = Uint8Array.from(elements, (corners) => cellWithCorners(dim, corners.length)!.id);
  return elementList(shapes, Int32Array.from(elements.flat()));
}

/** A named or tagged set of cells, or of lower-dimensional elements given by their corners. */
export interface GroupData {
  readonly dim: number;
  readonly tag: number;
  readonly name: string | undefined;
  /** Cell indices where `dim` is the grid's; else distinct elements, with -1 for a corner that no cell uses. */
  readonly members: Int32Array | ElementList;
}

/** The map of every cell as a polynomial of one order: its values at the nodes of `nodalBasis(shape, order)`. */
export interface CurvedGeometry {
  readonly order: number;
  /** The first node of each cell, and the number of nodes last. */
  readonly offsets: Int32Array;
  /** `dimWorld` numbers for each node. */
  readonly coordinates: Float64Array;
}

/** Two sides that are taken for one: vertex `to[k]` is the partner of `from[k]`. A missing partner is -1. */
export interface PeriodicLink {
  /** What an error message calls the link. */
  readonly name: string;
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** What a grid is built from. The cells are distinct, and every vertex is a corner of one. */
export interface GridData {
  readonly dim: Dim;
  readonly dimWorld: Dim;
  /** `dimWorld` numbers for each vertex. */
  readonly coordinates: Float64Array;
  readonly cells: ElementList;
  readonly groups: readonly GroupData[];
  readonly curved?: CurvedGeometry | undefined;
  readonly periodic?: readonly PeriodicLink[] | undefined;
  /** How an error message calls a cell, where its source has names of its own: "element 17 (line 240)". */
  readonly describeCell?: ((cell: number) => string) | undefined;
  /** Set where the grid is one process's part of a larger one. */
  readonly partition?: Partition | undefined;
  /** Set by a maker whose cells are sound by construction, to spare checking each of them. */
  readonly isSound?: boolean | undefined;
}

/** The most cells that a grid can have. Up to here, every index into its tables fits in 32 bits. */
export const MAX_CELLS = 50_000_000;
