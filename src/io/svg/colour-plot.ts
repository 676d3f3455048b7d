import type { ColourScale } from './colour-scale.js';
import { regionsAbove } from './contours.js';
import { INK, type Drawing } from './figure.js';
import { Segments, UNITS_PER_PIXEL } from './segments.js';
import { next, type Triangulation } from './triangulation.js';

const LARGEST = { width: 720, height: 600 };
/** Cells with a shorter perimeter, in pixels, are too small to tell apart. */
const FINEST_CELL = 18;
/** So many cells make a small file, however fine they are. */
const FEW_CELLS = 20_000;
const MESH_OPACITY = 0.45;

/** Filled contours of a field in the plane, with the boundary and, if wanted, the edges of the cells. */
export function colourPlot(field: Triangulation, { bands }: ColourScale, meshColour: string | undefined): Drawing {
  const { width, height, positions } = toPixels(field.positions);
  const triangles = { ...field, positions };
  const levels = bands.map(({ level }) => level);
  const paths = regionsAbove(triangles, field.values, levels).map((region) => region.takePath());
  return {
    width,
    height,
    elements: [
      `<g transform="scale(${1 / UNITS_PER_PIXEL})" stroke-linejoin="round">`,
      ...paths.flatMap((path, i) => (path ? [`<path fill="${bands[i]!.colour}" d="${path}"/>`] : [])),
      ...(meshColour ? meshElements(triangles, meshColour) : []),
      `<path fill="none" stroke="${INK}" stroke-width="${UNITS_PER_PIXEL}" d="${paths[0]!}"/>`,
      '</g>',
    ],
  };
}

/** The least and the greatest of every `stride`-th value. */
export function extent(values: Float64Array, first = 0, stride = 1): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = first; i < values.length; i += stride) {
    low = Math.min(low, values[i]!);
    high = Math.max(high, values[i]!);
  }
  return [low, high];
}

/** One scale serves both axes, and y points up. */
function toPixels(world: Float64Array): { width: number; height: number; positions: Float64Array } {
  const [left, right] = extent(world, 0, 2);
  const [bottom, top] = extent(world, 1, 2);
  const scale = Math.min(LARGEST.width / (right - left), LARGEST.height / (top - bottom));
  const positions = world.map((x, i) => scale * (i % 2 === 0 ? x - left : top - x));
  return { width: scale * (right - left), height: scale * (top - bottom), positions };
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
