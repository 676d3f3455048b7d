import { facetPoint, referenceCells } from '../../geometry/reference-cell.js';
import { isInCell, scaleOf, type Finding } from './finding.js';
import { heightOf, STRIDE, type Skin } from './skin.js';

/** Facets fold onto each other if the angle between them is below 20°. */
export const FOLDED = -(/* @__PURE__ */ Math.cos(Math.PI / 9));

/**
 * Compares boundary facets. Their flat stand-ins suggest points of one facet that may touch the other, and the true map
 * of the other's cell decides. So neither a thin wall nor a narrow gap between curved cells is taken for a contact.
 */
export class FacetPairs {
  /** For each facet, a bit for each corner at which another facet folds onto it. */
  private readonly folds: Uint8Array;
  /** Of the corners of one facet over the other. */
  private readonly heights = new Float64Array(STRIDE);
  /** The point in question. */
  private readonly point = new Float64Array(3);
  private readonly sheetNormal = new Float64Array(3);

  constructor(private readonly skin: Skin) {
    this.folds = new Uint8Array(skin.count);
  }

  compare(f: number, g: number): Finding | undefined {
    const { cells, cornerCounts, normals } = this.skin;
    if (cells[f] === cells[g]) return undefined;
    const common = this.commonCorners(f, g);
    if (cornerCounts[f]! + cornerCounts[g]! === 7 && bitCount(common) === 3) return this.findingAtCentre('split', f, g);
    let cosine = 0;
    for (let w = 0; w < 3; w++) cosine += normals[3 * f + w]! * normals[3 * g + w]!;
    // Most pairs are neighbours across an edge of the body. If such cross, then so do others.
    if (common !== 0 && cosine >= FOLDED) return undefined;
    return (
      this.touching(f, g) ??
      this.touching(g, f) ??
      (cosine < FOLDED ? (this.facing(f, g) ?? this.facing(g, f)) : undefined)
    );
  }

  /** A corner or an edge of `g` that touches `f`. */
  private touching(f: number, g: number): Finding | undefined {
    const { skin, heights } = this;
    const { dim, dimWorld } = skin.grid;
    const count = skin.cornerCounts[g]!;
    const slack = skin.slacks[f]! + skin.slacks[g]!;
    const own = this.cornersInCell(g, skin.cells[f]!);
    let isAbove = true;
    let isBelow = true;
    this.measureHeights(f, g, skin.normals, 3 * f);
    for (let i = 0; i < count; i++) {
      if (own & (1 << i)) continue;
      isAbove &&= heights[i]! > slack;
      isBelow &&= heights[i]! < -slack;
    }
    if (isAbove || isBelow) return undefined;

    for (let i = 0; i < count; i++) {
      if (own & (1 << i) || Math.abs(heights[i]!) > slack) continue;
      this.moveAlong(g, i, i, 0);
      const finding = this.isOver(f, slack) ? this.confirm('hanging', f, g) : undefined;
      if (finding) return this.refined(finding, f, g, heights[i]!);
    }
    const finding = this.edge(f, g, own);
    if (finding || dim !== 2 || dimWorld !== 3) return finding;
    // The rims of two sheets can also cross as seen along the sheets.
    this.findSheetNormal(f);
    this.measureHeights(f, g, this.sheetNormal, 0);
    return this.edge(f, g, own);
  }

  /** An edge of `g` that passes through `f`, by the heights of its corners. */
  private edge(f: number, g: number, own: number): Finding | undefined {
    const { skin, heights } = this;
    const count = skin.cornerCounts[g]!;
    const slack = skin.slacks[f]! + skin.slacks[g]!;
    for (let i = 0; i < (count > 2 ? count : count - 1); i++) {
      const j = (i + 1) % count;
      if (own & ((1 << i) | (1 << j)) || heights[i]! * heights[j]! >= 0) continue;
      // Where a facet is not flat, only a point at some depth is sure to be past it.
      for (let depth = 0; depth < 2; depth++) {
        const share = Math.min(1, Math.max(0, (heights[i]! + depth * slack) / (heights[i]! - heights[j]!)));
        this.moveAlong(g, i, j, share);
        if (!this.isOver(f, slack)) continue;
        if (skin.grid.curved) this.bendAlong(g, i, j, share);
        const finding = this.confirm('crossing', f, g);
        if (finding) return finding;
      }
    }
    return undefined;
  }

  /** For facets that face each other: the centre of `g` touches `f`, or they enclose a sliver. */
  private facing(f: number, g: number): Finding | undefined {
    const { skin, point } = this;
    const count = skin.cornerCounts[g]!;
    if (count === 1) return undefined;
    point.fill(0);
    for (let i = 0; i < count; i++)
      for (let w = 0; w < 3; w++) point[w]! += skin.points[3 * skin.corners[STRIDE * g + i]! + w]! / count;
    let height = 0;
    for (let w = 0; w < 3; w++)
      height += skin.normals[3 * f + w]! * (point[w]! - skin.points[3 * skin.corners[STRIDE * f]! + w]!);
    const common = this.commonCorners(f, g);
    const slack = skin.slacks[f]! + skin.slacks[g]!;
    if ((common === 0 && Math.abs(height) > slack) || !this.isOver(f, 0)) return undefined;
    // A notch or a cusp closes on one side of a facet. A gap that closes at every corner is the work of the mesh.
    if (height > 0) this.folds[f]! |= common;
    if (bitCount(this.folds[f]!) === skin.cornerCounts[f]) return this.findingAtCentre('unmatched', f, g);
    if (height > slack) return undefined;
    if (skin.grid.curved) point.set(skin.grid.facetCentre(skin.facets[g]!));
    return this.confirm('unmatched', f, g);
  }

  /** A finding if the point, which is on `g`, is in the cell of `f`. */
  private confirm(kind: Finding['kind'], f: number, g: number): Finding | undefined {
    const { grid, cells } = this.skin;
    const { size, tolerance } = scaleOf(grid, [cells[f]!, cells[g]!]);
    if (!isInCell(grid, cells[f]!, this.point, tolerance)) return undefined;
    return { kind, position: [...this.point.subarray(0, grid.dimWorld)], size };
  }

  /** Tells whether a corner of `g` that is in the cell of `f` is at its corner, on its side or within. */
  private refined(finding: Finding, f: number, g: number, height: number): Finding {
    const { grid, cells } = this.skin;
    const { tolerance } = scaleOf(grid, [cells[f]!, cells[g]!]);
    const isHere = (vertex: number): boolean =>
      grid.vertex(vertex).every((x, w) => Math.abs(x - finding.position[w]!) <= 2 * tolerance);
    if (grid.cell(cells[f]!).vertices.some(isHere)) return { ...finding, kind: 'coincident' };
    return Math.abs(height) > tolerance ? { ...finding, kind: 'crossing' } : finding;
  }

  private findingAtCentre(kind: Finding['kind'], f: number, g: number): Finding {
    const { grid, cells, facets } = this.skin;
    return { kind, position: grid.facetCentre(facets[f]!), size: scaleOf(grid, [cells[f]!, cells[g]!]).size };
  }

  /** A bit for each corner of `f` that `g` has too. */
  private commonCorners(f: number, g: number): number {
    const { corners, cornerCounts } = this.skin;
    let bits = 0;
    for (let i = 0; i < cornerCounts[f]!; i++)
      for (let j = 0; j < cornerCounts[g]!; j++)
        if (corners[STRIDE * f + i] === corners[STRIDE * g + j]) bits |= 1 << i;
    return bits;
  }

  /** A bit for each corner of `g` that a cell has too. */
  private cornersInCell(g: number, cell: number): number {
    const { skin } = this;
    const { offsets, vertices } = skin.grid.cells;
    let bits = 0;
    for (let at = offsets[cell]!; at < offsets[cell + 1]!; at++) {
      const vertex = skin.joined(vertices[at]!);
      for (let i = 0; i < skin.cornerCounts[g]!; i++) if (skin.corners[STRIDE * g + i] === vertex) bits |= 1 << i;
    }
    return bits;
  }

  /** Over the plane through the first corner of `f`, with the normal that starts at `normals[at]`. */
  private measureHeights(f: number, g: number, normals: Float64Array, at: number): void {
    const { corners, cornerCounts, points } = this.skin;
    const origin = 3 * corners[STRIDE * f]!;
    for (let i = 0; i < cornerCounts[g]!; i++)
      this.heights[i] = heightOf(
        points,
        3 * corners[STRIDE * g + i]!,
        origin,
        normals[at]!,
        normals[at + 1]!,
        normals[at + 2]!,
      );
  }

  /** Puts the point on the straight line from corner `i` of `g` to corner `j`. */
  private moveAlong(g: number, i: number, j: number, share: number): void {
    const { skin } = this;
    for (let w = 0; w < 3; w++) {
      const from = skin.points[3 * skin.corners[STRIDE * g + i]! + w]!;
      this.point[w] = from + share * (skin.points[3 * skin.corners[STRIDE * g + j]! + w]! - from);
    }
  }

  /** As `moveAlong`, on the true edge of a curved cell. */
  private bendAlong(g: number, i: number, j: number, share: number): void {
    const { grid, cells, facets } = this.skin;
    const type = referenceCells[grid.cells.shapes[cells[g]!]!]!;
    const corners = type.facets[grid.facets.local[2 * facets[g]!]!]!;
    this.point.set(grid.cellMap(cells[g]!).evaluate(facetPoint(type, [corners[i]!, corners[j]!], [share])).position);
  }

  /** Whether the point, seen along the normal of `f`, is within `margin` of that facet. */
  private isOver(f: number, margin: number): boolean {
    const { skin, point } = this;
    const count = skin.cornerCounts[f]!;
    if (count === 1) return true;
    let least = Infinity;
    let greatest = -Infinity;
    for (let i = 0; i < count; i++) {
      const from = skin.corners[STRIDE * f + i]!;
      const to = skin.corners[STRIDE * f + ((i + 1) % count)]!;
      let product = 0;
      let square = 0;
      for (let w = 0; w < 3; w++) {
        // Across the edge of a face, and along a facet that is an edge itself.
        const direction =
          count > 2 ? this.across(f, from, to, w) : skin.points[3 * to + w]! - skin.points[3 * from + w]!;
        product += direction * (point[w]! - skin.points[3 * from + w]!);
        square += direction * direction;
      }
      least = Math.min(least, product / Math.sqrt(square));
      greatest = Math.max(greatest, product / Math.sqrt(square));
    }
    // The corners of a mirrored cell's face run the other way round.
    return least >= -margin || greatest <= margin;
  }

  /** Component `w` of the cross product of the normal of `f` with the edge between two vertices. */
  private across(f: number, from: number, to: number, w: number): number {
    const { normals, points } = this.skin;
    const p = (w + 1) % 3;
    const q = (w + 2) % 3;
    return (
      normals[3 * f + p]! * (points[3 * to + q]! - points[3 * from + q]!) -
      normals[3 * f + q]! * (points[3 * to + p]! - points[3 * from + p]!)
    );
  }

  private findSheetNormal(f: number): void {
    const { sheetNormal, skin } = this;
    for (let w = 0; w < 3; w++)
      sheetNormal[w] = this.across(f, skin.corners[STRIDE * f]!, skin.corners[STRIDE * f + 1]!, w);
    const length = Math.hypot(sheetNormal[0]!, sheetNormal[1]!, sheetNormal[2]!);
    for (let w = 0; w < 3; w++) sheetNormal[w]! /= length;
  }
}

function bitCount(bits: number): number {
  return (bits & 1) + ((bits >> 1) & 1) + ((bits >> 2) & 1) + (bits >> 3);
}
