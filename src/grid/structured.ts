import { allocate } from '../base/allocate.js';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkInteger, checkOptions } from '../base/options.js';
import { cellWithCorners, type ReferenceCell } from '../geometry/reference-cell.js';
import type { Dim, Vec } from '../geometry/vector.js';
import { checkCellCount } from './check-data.js';
import type { DimOf } from './dim-of.js';
import { checkGridFits, FEWER_CELLS } from './forecast.js';
import type { ElementList, GridData, GroupData } from './grid-data.js';
import { Grid } from './grid.js';

/** What {@link structuredGrid} takes. */
export interface StructuredGridOptions<Counts extends readonly number[] = readonly number[]> {
  /** How many boxes lie along each axis. Its length is the grid's dimension. */
  readonly cells: Counts;
  /** A `'cube'`, the default, is a whole box; `'simplex'` cuts each into 2 triangles or 6 tetrahedra. */
  readonly shape?: 'simplex' | 'cube' | undefined;
  /** The least corner; the origin by default. */
  readonly lower?: NoInfer<Vec<DimOf<Counts>>> | undefined;
  /** The greatest corner; all ones by default. */
  readonly upper?: NoInfer<Vec<DimOf<Counts>>> | undefined;
}

/**
 * An interval, rectangle or box of up to 50 million equal cells. Its sides are the groups `x0`, `x1`, `y0`, `y1`,
 * `z0` and `z1`, with the tags 1 to 6. Vertices and boxes are numbered with x running fastest.
 *
 * @example
 * const grid = structuredGrid({ cells: [8, 4], shape: 'simplex', upper: [2, 1] });
 * console.log(grid.cellCount); // 64
 */
export function structuredGrid<const Counts extends readonly number[]>(
  options: StructuredGridOptions<Counts>,
): Grid<DimOf<Counts>>;
export function structuredGrid(options: StructuredGridOptions): Grid {
  const lattice = latticeOf(options, checkCellCount);
  const { counts } = lattice;
  return new Grid(blockOf(lattice, { first: counts.map(() => 0), counts }));
}

/** The checked options of a structured grid. */
export interface Lattice {
  readonly counts: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly type: ReferenceCell;
  readonly pieces: readonly Piece[];
}

/** Some boxes of a lattice: along each axis, `counts` of them from `first` on. */
export interface Block {
  readonly first: readonly number[];
  readonly counts: readonly number[];
}

export function latticeOf(options: StructuredGridOptions, checkCount: (cells: number) => void): Lattice {
  checkOptions('structuredGrid', options, ['cells', 'shape', 'lower', 'upper']);
  const { cells: counts, shape = 'cube' } = options;
  checkLayout(counts, shape);
  const dim = counts.length as Dim;
  const type = cellWithCorners(dim, shape === 'cube' ? 2 ** dim : dim + 1)!;
  const pieces = piecesOfBox(type);
  checkCount(counts.reduce((product, count) => product * count, pieces.length));
  const lower = cornerOf('lower', options.lower, dim, 0);
  const upper = cornerOf('upper', options.upper, dim, 1);
  checkSpacing(counts, lower, upper);
  return { counts, lower, upper, type, pieces };
}

/** The cells of a block, with what it has of the lattice's sides. */
export function blockOf(lattice: Lattice, block: Block): GridData {
  const { type, pieces } = lattice;
  const { first, counts } = block;
  const dim = counts.length as Dim;
  const cellCount = counts.reduce((product, count) => product * count, pieces.length);
  checkGridFits([[type, cellCount]], 8 * counts.reduce((product, count) => product * (count + 1), dim));
  const strides = [1, counts[0]! + 1, (counts[0]! + 1) * ((counts[1] ?? 0) + 1)];
  const side = (axis: number, end: number): GroupData => {
    const facets = pieces
      .flatMap((piece) => type.facets.map((corners) => corners.map((corner) => piece[corner]!)))
      .filter((corners) => corners.every((corner) => corner[axis] === end));
    const isReached = first[axis]! + end * counts[axis]! === end * lattice.counts[axis]!;
    const layer = counts.with(axis, isReached ? 1 : 0);
    const members = tile(layer, strides, end * (counts[axis]! - 1) * strides[axis]!, dim - 1, facets);
    return { dim: dim - 1, tag: 2 * axis + end + 1, name: `${'xyz'[axis]!}${end}`, members };
  };
  return {
    dim,
    dimWorld: dim,
    coordinates: latticeCoordinates(lattice, block, strides),
    cells: tile(counts, strides, 0, dim, pieces),
    groups: counts.flatMap((_, axis) => [side(axis, 0), side(axis, 1)]),
    isSound: true,
  };
}

/** An element within one box, as its corners in {0,1}^dim. */
type Piece = readonly (readonly number[])[];

/** Kuhn's simplices: each walks from the box's least corner to its greatest, taking the axes in another order. */
function piecesOfBox(type: ReferenceCell): Piece[] {
  if (!type.isSimplex || type.dim === 1) return [type.vertices];
  // The walks of odd orders have two corners swapped, which makes every determinant positive.
  const walks =
    type.dim === 2
      ? ['00 10 11', '00 11 01']
      : [
          '000 100 110 111',
          '000 101 100 111',
          '000 110 010 111',
          '000 010 011 111',
          '000 001 101 111',
          '000 011 001 111',
        ];
  return walks.map((walk) => walk.split(' ').map((corner) => Array.from(corner, Number)));
}

/** Repeats the pieces in each of a block of boxes, whose least vertex is `first`. */
function tile(
  counts: readonly number[],
  strides: readonly number[],
  first: number,
  dim: number,
  pieces: readonly Piece[],
): ElementList {
  const [nx = 1, ny = 1, nz = 1] = counts;
  const corners = pieces[0]!.length;
  const pattern = Int32Array.from(pieces.flat(), (corner) => corner.reduce((sum, x, d) => sum + x * strides[d]!, 0));
  const count = nx * ny * nz * pieces.length;
  const vertices = allocate(Int32Array, count * corners, 'the grid', FEWER_CELLS);
  for (let z = 0, at = 0; z < nz; z++)
    for (let y = 0; y < ny; y++) {
      const row = first + y * strides[1]! + z * strides[2]!;
      for (let x = 0; x < nx; x++) for (let k = 0; k < pattern.length; k++) vertices[at++] = row + x + pattern[k]!;
    }
  const offsets = allocate(Int32Array, count + 1, 'the grid', FEWER_CELLS);
  for (let element = 0; element <= count; element++) offsets[element] = element * corners;
  return {
    shapes: allocate(Uint8Array, count, 'the grid', FEWER_CELLS).fill(cellWithCorners(dim, corners)!.id),
    offsets,
    vertices,
  };
}

function latticeCoordinates(
  { counts: totals, lower, upper }: Lattice,
  { first, counts }: Block,
  strides: readonly number[],
): Float64Array {
  const dim = counts.length;
  const coordinates = allocate(
    Float64Array,
    counts.reduce((product, count) => product * (count + 1), dim),
    'the grid',
    FEWER_CELLS,
  );
  counts.forEach((count, axis) => {
    const length = upper[axis]! - lower[axis]!;
    const [run, start, total] = [strides[axis]!, first[axis]!, totals[axis]!];
    for (let at = axis; at < coordinates.length;)
      for (let i = start; i <= start + count; i++) {
        const x = i === total ? upper[axis]! : lower[axis]! + (length * i) / total;
        for (let k = 0; k < run; k++, at += dim) coordinates[at] = x;
      }
  });
  return coordinates;
}

function checkLayout(counts: unknown, shape: unknown): void {
  if (!Array.isArray(counts) || counts.length < 1 || counts.length > 3)
    throw invalid(`cells must list the boxes along one to three axes, such as [8, 8], not ${describe(counts)}`);
  for (let axis = 0; axis < counts.length; axis++) checkInteger(`structuredGrid: cells[${axis}]`, counts[axis], 1);
  if (shape !== 'simplex' && shape !== 'cube')
    throw invalid(`shape must be "simplex" or "cube", not ${describe(shape)}`);
}

function cornerOf(name: string, corner: unknown, dim: number, fallback: number): readonly number[] {
  if (corner === undefined) return new Array<number>(dim).fill(fallback);
  if (Array.isArray(corner) && corner.length === dim && Array.from(corner).every(Number.isFinite))
    return corner as number[];
  throw invalid(`${name} must list a finite number for each of the ${dim} axes, not ${describe(corner)}`);
}

function checkSpacing(counts: readonly number[], lower: readonly number[], upper: readonly number[]): void {
  const box = `the box from ${describe(lower)} to ${describe(upper)}`;
  let volume = 1;
  counts.forEach((count, axis) => {
    const [low, high] = [lower[axis]!, upper[axis]!];
    if (high <= low) throw invalid(`${box} is empty; upper must be greater than lower along every axis`);
    if ((high - low) / count <= 64 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high)))
      throw invalid(`the cells of ${box} are lost in the rounding of its coordinates; move it towards the origin`);
    volume *= (high - low) / count;
  });
  if (!(volume > 0 && volume * counts.reduce((a, b) => a * b) < Infinity))
    throw invalid(`the volumes in ${box} are beyond the range of numbers; choose another unit of length`);
}

function invalid(message: string): BarchanError {
  return new BarchanError('invalid-argument', `structuredGrid: ${message}`);
}
