import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { referenceCells } from '../../geometry/reference-cell.js';
import { BoxTree } from '../../grid/box-tree.js';
import { ROUNDING } from '../../grid/cell-box.js';
import type { Grid } from '../../grid/grid.js';

/** How far a corner may lie from its partner's image, relative to the size of its facet. */
const GAP = 1e-5;

type Point = readonly number[];

/** A boundary facet, as corners of the reference cell of its one cell. */
export interface CellFacet {
  readonly cell: number;
  readonly corners: readonly number[];
}

/** Two facets that are taken for one: `to.corners[k]` is the partner of `from.corners[k]`. */
export interface FacetPair {
  readonly from: CellFacet;
  readonly to: CellFacet;
}

interface Placed extends CellFacet {
  readonly points: readonly Point[];
  readonly centre: Point;
  readonly tolerance: number;
}

const distance = (a: Point, b: Point): number => Math.hypot(...a.map((x, w) => x - b[w]!));

/** Summed as offsets from the first point, which keeps the digits far from the origin. */
const meanOf = (points: readonly Point[]): Point =>
  points[0]!.map((x, w) => x + points.reduce((sum, point) => sum + (point[w]! - x), 0) / points.length);

export function cellFacet({ cells, facets }: Grid, facet: number): CellFacet {
  const cell = facets.cells[2 * facet]!;
  return { cell, corners: referenceCells[cells.shapes[cell]!]!.facets[facets.local[2 * facet]!]! };
}

function place(grid: Grid, facet: number): Placed {
  const { cell, corners } = cellFacet(grid, facet);
  const { offsets, vertices } = grid.cells;
  const points = corners.map((corner): Point => grid.vertex(vertices[offsets[cell]! + corner]!));
  const centre = meanOf(points);
  const size = distance(centre, points.length > 1 ? points[0]! : grid.cellCentre(cell));
  return { cell, corners, points, centre, tolerance: GAP * size + ROUNDING * Math.hypot(...centre) };
}

function shiftBetween(from: readonly Placed[], to: readonly Placed[]): (point: Point) => Point {
  const [start, end] = [from, to].map((side) => meanOf(side.map(({ centre }) => centre)));
  return (point) => point.map((x, w) => x + (end![w]! - start![w]!));
}

/** The corners of `facet` that lie at `points`, in their order, if all of them do. */
function cornersAt(facet: Placed, points: readonly Point[]): number[] | undefined {
  const places = points.map((point) => {
    const gaps = facet.points.map((corner) => distance(corner, point));
    const least = Math.min(...gaps);
    return least <= facet.tolerance ? gaps.indexOf(least) : -1;
  });
  const isOneToOne = points.length === facet.points.length && new Set(places).size === places.length;
  return isOneToOne && !places.includes(-1) ? places.map((k) => facet.corners[k]!) : undefined;
}

/** Pairs two lists of boundary facets by their corners. Without `map`, one list must be a translate of the other. */
export function pairFacets(
  grid: Grid,
  from: Int32Array,
  to: Int32Array,
  map: ((point: Point) => Point) | undefined,
): FacetPair[] {
  const mismatch = (cause: string): BarchanError =>
    new BarchanError(
      'invalid-constraint',
      `periodic: ${cause}. The two sides need matching meshes (in Gmsh, a Periodic Curve or Surface), and ` +
        (map ? 'map must take a point of from to its partner in to' : 'a map unless one is a translate of the other'),
    );
  if (from.length !== to.length) throw mismatch(`from has ${from.length} facets and to has ${to.length}`);
  const placed = (facets: Int32Array): Placed[] => Array.from(facets, (facet) => place(grid, facet));
  const [sources, targets] = [placed(from), placed(to)];
  const imageOf = map ?? shiftBetween(sources, targets);
  const tree = new BoxTree(targets.length, grid.dimWorld, (target, box) => {
    const { centre, tolerance } = targets[target]!;
    box.set([...centre.map((x) => x - tolerance), ...centre.map((x) => x + tolerance)]);
  });
  const isTaken = new Uint8Array(targets.length);
  const pairs: FacetPair[] = [];
  sources.forEach((source, k) => {
    const images = source.points.map(imageOf);
    const isPaired = tree.some(meanOf(images), (target) => {
      const corners = isTaken[target] ? undefined : cornersAt(targets[target]!, images);
      if (!corners) return false;
      if (to[target] === from[k]) throw mismatch(`the facet at ${describe(source.centre)} is paired with itself`);
      isTaken[target] = 1;
      pairs.push({ from: source, to: { cell: targets[target]!.cell, corners } });
      return true;
    });
    if (!isPaired)
      throw mismatch(`the facet ${describe(source.points)} goes to ${describe(images)}, which is no facet of to`);
  });
  return pairs;
}
