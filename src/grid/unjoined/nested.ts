import { BoxTree } from '../box-tree.js';
import { cellBoxes } from '../cell-box.js';
import { isInCell, scaleOf, type Finding } from './finding.js';
import type { Pieces } from './pieces.js';
import { STRIDE, type Skin } from './skin.js';

/** A point of one piece's boundary that is in a cell of another. No two boundary facets need meet for that. */
export function findNested(skin: Skin, pieces: Pieces): Finding | undefined {
  const { grid } = skin;
  const { dimWorld } = grid;
  const probes = probesOf(skin, pieces);
  if (probes.length === 0) return undefined;
  const centres = probes.map((f) => grid.facetCentre(skin.facets[f]!));
  const tree = new BoxTree(probes.length, dimWorld, (k, box) => {
    for (let w = 0; w < dimWorld; w++) box[w] = box[dimWorld + w] = centres[k]![w]!;
  });
  const boxOf = cellBoxes((cell) => grid.cellMap(cell));
  const box = new Float64Array(2 * dimWorld);
  let finding: Finding | undefined;
  let cell = 0;
  const holds = (k: number): boolean => {
    const own = skin.cells[probes[k]!]!;
    if (pieces.ofCell[own] === pieces.ofCell[cell]) return false;
    const { size, tolerance } = scaleOf(grid, [own, cell]);
    if (isInCell(grid, cell, centres[k]!, tolerance)) finding = { kind: 'inside', position: centres[k]!, size };
    return finding !== undefined;
  };
  for (; cell < grid.cellCount; cell++) {
    boxOf(cell, box);
    if (tree.someMeeting(box, holds)) break;
  }
  return finding;
}

/**
 * The facets to try. If no boundaries cross, a body that overlaps another has its whole outer boundary within it, or
 * the other way round; so one facet of that boundary speaks for all. A curve or a surface can end on another anywhere.
 */
function probesOf(skin: Skin, { count, ofCell, isNearOther }: Pieces): number[] {
  if (count < 2) return [];
  const { dim, dimWorld } = skin.grid;
  if (dim < dimWorld) return Array.from({ length: skin.count }, (_, f) => f);
  const leftmost = new Int32Array(count).fill(-1);
  const least = new Float64Array(count).fill(Infinity);
  const isEnclosed = new Uint8Array(count).fill(1);
  for (let f = 0; f < skin.count; f++) {
    const piece = ofCell[skin.cells[f]!]!;
    // An interval has no boundary that could cross, and may stick out of the one that holds its left end.
    if (dim > 1) isEnclosed[piece]! &= isNearOther[f]!;
    for (let i = 0; i < skin.cornerCounts[f]!; i++) {
      const x = skin.points[3 * skin.corners[STRIDE * f + i]!]!;
      if (x >= least[piece]!) continue;
      least[piece] = x;
      leftmost[piece] = f;
    }
  }
  return [...leftmost].filter((f, piece) => isEnclosed[piece] === 1 && isNearOther[f] === 1);
}
