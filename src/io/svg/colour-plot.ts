import type { Bands } from './colour-scale.js';
import { regionsAbove } from './contours.js';
import { INK } from './figure.js';
import { Segments, UNITS_PER_PIXEL } from './segments.js';
import { next, type Triangulation } from './triangulation.js';

/** Cells with a shorter perimeter, in pixels, are too small to tell apart. */
const FINEST_CELL = 18;
/** So many cells make a small file, however fine they are. */
const FEW_CELLS = 20_000;
const MESH_OPACITY = 0.45;

/** Filled contours of a field whose positions are in pixels, with the boundary and, if wanted, the edges of the cells. */
export function colourPlot(triangles: Triangulation, { bands }: Bands, meshColour: string | undefined): string[] {
  const levels = bands.map(({ level }) => level);
  const paths = regionsAbove(triangles, triangles.values, levels).map((region) => region.takePath());
  return [
    `<g transform="scale(${1 / UNITS_PER_PIXEL})" stroke-linejoin="round">`,
    ...paths.flatMap((path, i) => (path ? [`<path fill="${bands[i]!.colour}" d="${path}"/>`] : [])),
    ...(meshColour ? meshElements(triangles, meshColour) : []),
    `<path fill="none" stroke="${INK}" stroke-width="${UNITS_PER_PIXEL}" d="${paths[0]!}"/>`,
    '</g>',
  ];
}

/** Cells too small to tell apart are shaded as their edges would shade them, which bounds the size of the file. */
function meshElements(triangles: Triangulation, colour: string): string[] {
  const { positions, points, twins, cells } = triangles;
  const x = (corner: number): number => positions[2 * points[corner]!]!;
  const y = (corner: number): number => positions[2 * points[corner]! + 1]!;
  const cellOf = (edge: number): number => (edge < 0 ? -1 : cells[Math.floor(edge / 3)]!);
  const perimeters = new Float64Array(cells.at(-1)! + 1);
  for (let edge = 0; edge < twins.length; edge++)
    if (cellOf(twins[edge]!) !== cellOf(edge))
      perimeters[cellOf(edge)]! += Math.hypot(x(next(edge)) - x(edge), y(next(edge)) - y(edge));
  const isFine = (edge: number): boolean => perimeters.length > FEW_CELLS && perimeters[cellOf(edge)]! < FINEST_CELL;
  const lines = new Segments();
  for (let edge = 0; edge < twins.length; edge++) {
    const twin = twins[edge]!;
    if (cellOf(twin) <= cellOf(edge) || (isFine(edge) && isFine(twin))) continue;
    lines.addEnd(x(edge), y(edge));
    lines.addEnd(x(next(edge)), y(next(edge)));
  }
  const fineness = new Float64Array(twins.length).map((_, corner) => Number(isFine(corner)));
  const shaded = regionsAbove(triangles, fineness, [0.5])[0]!;
  return [
    `<path fill="none" stroke="${colour}" stroke-opacity="${MESH_OPACITY}" stroke-width="${0.6 * UNITS_PER_PIXEL}" d="${lines.takePath()}"/>`,
    `<path fill="${colour}" fill-opacity="${MESH_OPACITY / 2}" d="${shaded.takePath()}"/>`,
  ];
}
