import { allocate } from '../base/allocate.js';
import { BarchanError } from '../base/errors.js';
import { referenceCells } from '../geometry/reference-cell.js';
import type { Entities } from './entities.js';
import { FEWER_CELLS } from './forecast.js';
import type { ElementList } from './grid-data.js';

/** The entities of one dimension less than the cells, with the cells on their sides. */
export interface Facets extends Entities {
  /** Two for each facet: the lower cell, then the higher or -1. */
  readonly cells: Int32Array;
  /** Two for each facet: which facet of either cell it is. */
  readonly local: Uint8Array;
  /** The facets that have one cell, ascending. Those where a part's ghosts are cut off are not among them. */
  readonly boundary: Int32Array;
}

type DescribeCell = (cell: number) => string;

export function connectFacets({ count, offsets, ofCell }: Entities, describeCell: DescribeCell): Facets {
  const cells = allocate(Int32Array, 2 * count, 'the grid', FEWER_CELLS).fill(-1);
  const local = allocate(Uint8Array, 2 * count, 'the grid', FEWER_CELLS);
  for (let cell = 0; cell + 1 < offsets.length; cell++)
    for (let place = offsets[cell]!, i = 0; place < offsets[cell + 1]!; place++, i++) {
      const first = 2 * ofCell[place]!;
      const side = cells[first]! < 0 ? first : first + 1;
      if (cells[side]! >= 0) throw threeCells([cells[first]!, cells[side]!, cell].map(describeCell));
      cells[side] = cell;
      local[side] = i;
    }
  const boundary = allocate(Int32Array, 2 * count - ofCell.length, 'the grid', FEWER_CELLS);
  for (let facet = 0, k = 0; facet < count; facet++) if (cells[2 * facet + 1]! < 0) boundary[k++] = facet;
  return { count, offsets, ofCell, cells, local, boundary };
}

/** The cell across `facet` from `cell`, or -1. */
export function neighbour(facets: Facets, facet: number, cell: number): number {
  return facets.cells[2 * facet]! + facets.cells[2 * facet + 1]! - cell;
}

/** The vertices of a facet, in the order in which its first cell runs through them. */
export function cornersOfFacet(facets: Facets, cells: ElementList, facet: number): number[] {
  const cell = facets.cells[2 * facet]!;
  const corners = referenceCells[cells.shapes[cell]!]!.facets[facets.local[2 * facet]!]!;
  return corners.map((corner) => cells.vertices[cells.offsets[cell]! + corner]!);
}

/** Refuses a cell that has all its facets in common with one other. */
export function checkDistinct(facets: Facets, describeCell: DescribeCell): void {
  const { offsets, ofCell } = facets;
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    let place = offsets[cell]!;
    const other = neighbour(facets, ofCell[place++]!, cell);
    if (other < 0) continue;
    while (place < offsets[cell + 1]! && neighbour(facets, ofCell[place]!, cell) === other) place++;
    if (place === offsets[cell + 1])
      throw new BarchanError(
        'invalid-mesh',
        `${describeCell(other)} repeats ${describeCell(cell)}; remove one of them`,
      );
  }
}

/** Refuses two cells on the same side of their facet. `isMirrored` is 1 where a cell's determinant is negative. */
export function checkSides(
  facets: Facets,
  cells: ElementList,
  isMirrored: Uint8Array,
  describeCell: DescribeCell,
): void {
  const sideOf = (at: number): number => {
    const cell = facets.cells[at]!;
    const corners = referenceCells[cells.shapes[cell]!]!.facets[facets.local[at]!]!;
    return isMirrored[cell]! ^ turnOf(cells.vertices, cells.offsets[cell]!, corners);
  };
  for (let at = 0; at < facets.cells.length; at += 2)
    if (facets.cells[at + 1]! >= 0 && sideOf(at) === sideOf(at + 1))
      throw new BarchanError(
        'invalid-mesh',
        `${describeCell(facets.cells[at]!)} and ${describeCell(facets.cells[at + 1]!)} overlap: they lie on the ` +
          'same side of their common facet, so the mesh is folded there; move the vertices back, or mesh again',
      );
}

/** 0 or 1, for the two ways in which a cell can run through the vertices of a facet. */
function turnOf(vertices: Int32Array, at: number, corners: readonly number[]): number {
  const { length } = corners;
  if (length === 1) return corners[0]!;
  let least = 0;
  for (let k = 1; k < length; k++) if (vertices[at + corners[k]!]! < vertices[at + corners[least]!]!) least = k;
  if (length === 2) return least;
  const after = corners[least + 1 === length ? 0 : least + 1]!;
  const before = corners[least === 0 ? length - 1 : least - 1]!;
  return vertices[at + after]! < vertices[at + before]! ? 0 : 1;
}

function threeCells(names: readonly string[]): BarchanError {
  return new BarchanError(
    'invalid-mesh',
    `three cells share one facet: ${names.join(', ')}; a facet has at most two, so remove the cell that is ` +
      'repeated or overlaps, or split the mesh where it branches',
  );
}
