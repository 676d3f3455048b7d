import { allocate, checkFits } from '../../base/allocate.js';
import type { FiniteElement } from '../../elements/element.js';
import { nodalBasis } from '../../geometry/nodal-basis.js';
import type { Grid } from '../../grid/grid.js';
import { byShape, cellOffsets, progression } from '../../spaces/dof-table.js';
import { forecastNumbering } from '../../spaces/forecast.js';
import { numberNodes } from '../../spaces/numbering.js';
import type { SampledField } from '../../spaces/sampling.js';
import { byShapeOfCell, cellSampler } from '../fields.js';
import { mirrorTest, pointPositions, type PointNumbers } from '../lattice.js';
import { vtkCell } from './cell-types.js';
import { column, pickTuples, type DataArray } from './data-array.js';

/** A grid and its fields as VTK's arrays. */
export interface Piece {
  /** Of the nodal basis whose nodes each cell lists. */
  readonly degree: number;
  readonly pointCount: number;
  readonly cellCount: number;
  readonly points: DataArray;
  readonly cells: readonly DataArray[];
  readonly pointData: readonly DataArray[];
  readonly cellData: readonly DataArray[];
}

/** The cells take the highest degree among the fields and the geometry, so that they hold each of them exactly. */
export function pieceOf(grid: Grid, fields: readonly SampledField[]): Piece {
  const onPoints = fields.filter((field) => field.degree > 0);
  const degree = onPoints.reduce((highest, field) => Math.max(highest, field.degree), grid.curved?.order ?? 1);
  const isContinuous = onPoints.every((field) => field.continuous);
  checkPieceFits(grid, { family: isContinuous ? 'lagrange' : 'discontinuous', degree }, onPoints);
  const points = isContinuous ? numberNodes(grid, degree) : separatePoints(grid, degree);
  return {
    degree,
    pointCount: points.count,
    cellCount: grid.cellCount,
    points: { name: 'Points', components: 3, values: pointPositions(grid, degree, points, 3) },
    cells: cellArrays(grid, degree, points),
    pointData: onPoints.map((field) => fieldArray(field, degree, points)),
    cellData: fields
      .filter((field) => field.degree === 0)
      .map((field) => fieldArray(field, 0, separatePoints(grid, 0))),
  };
}

/** Every field is sampled at the nodes of `element`, so one of a high degree makes all the others as large. */
function checkPieceFits(grid: Grid, element: FiniteElement, fields: readonly SampledField[]): void {
  const { dofs: points, entries, bytes } = forecastNumbering(grid, element);
  const numbersEach = fields.reduce((sum, field) => sum + padding(field).components, 3);
  checkFits(
    bytes + 4 * entries + 8 * numbersEach * points,
    `a VTU file of at least ${points} points with ${numbersEach} numbers each`,
    'Write fewer fields to one file, or interpolate them to a continuous space of a lower degree',
  );
}

/** The first `cellCount` cells of a piece, with the points that they use. */
export function firstCells(piece: Piece, cellCount: number): Piece {
  const { connectivity, ends, types } = topologyOf(piece);
  const kept: number[] = [];
  const numberOf = allocate(Int32Array, piece.pointCount, 'the VTU file').fill(-1);
  const renumbered = connectivity.subarray(0, ends[cellCount - 1] ?? 0).map((point) => {
    if (numberOf[point]! < 0) numberOf[point] = kept.push(point) - 1;
    return numberOf[point]!;
  });
  const onKept = (array: DataArray): DataArray => pickTuples(array, kept);
  return {
    degree: piece.degree,
    pointCount: kept.length,
    cellCount,
    points: onKept(piece.points),
    cells: topologyArrays(renumbered, ends.subarray(0, cellCount), types.subarray(0, cellCount)),
    pointData: piece.pointData.map(onKept),
    cellData: piece.cellData.map((array) => ({
      ...array,
      values: array.values.subarray(0, cellCount * array.components),
    })),
  };
}

/** Points that no two cells share, so that a field can jump between them. */
function separatePoints(grid: Grid, degree: number): PointNumbers {
  const sizes = byShape(grid, ({ shape }) => nodalBasis(shape, degree).size);
  const offsets = cellOffsets(grid, sizes);
  const count = offsets[grid.cellCount]!;
  return { count, offsets, ofCell: progression(count, 0, 1) };
}

function cellArrays(grid: Grid, degree: number, { offsets, ofCell }: PointNumbers): DataArray[] {
  const vtkCellOf = byShapeOfCell(grid, (type) => vtkCell(type, degree));
  const isMirrored = mirrorTest(grid);
  const connectivity = allocate(Int32Array, ofCell.length, 'the VTU file');
  const types = new Uint8Array(grid.cellCount);
  for (let cell = 0; cell < grid.cellCount; cell++) {
    const { type, nodes, mirroredNodes } = vtkCellOf(cell);
    const order = isMirrored(cell) ? mirroredNodes : nodes;
    const first = offsets[cell]!;
    for (let i = 0; i < order.length; i++) connectivity[first + i] = ofCell[first + order[i]!]!;
    types[cell] = type;
  }
  return topologyArrays(connectivity, offsets.subarray(1), types);
}

export function topologyArrays(connectivity: Int32Array, ends: Int32Array, types: Uint8Array): DataArray[] {
  return [column('connectivity', connectivity), column('offsets', ends), column('types', types)];
}

export function topologyOf({ cells }: Piece): { connectivity: Int32Array; ends: Int32Array; types: Uint8Array } {
  const [connectivity, ends, types] = cells.map(({ values }) => values) as Parameters<typeof topologyArrays>;
  return { connectivity, ends, types };
}

function fieldArray(field: SampledField, degree: number, { count, offsets, ofCell }: PointNumbers): DataArray {
  const { components, slots } = padding(field);
  const sample = cellSampler(field, ({ shape }) => nodalBasis(shape, degree).nodes);
  const values = allocate(Float64Array, count * components, 'the VTU file');
  for (let cell = 0; cell < field.grid.cellCount; cell++) {
    const local = sample(cell);
    for (let k = offsets[cell]!, next = 0; k < offsets[cell + 1]!; k++)
      for (let c = 0; c < slots.length; c++) values[ofCell[k]! * components + slots[c]!] = local[next++]!;
  }
  return { name: field.name, components, values };
}

/** VTK takes only 3 components for a vector and 3 × 3 for a tensor. `slots` says where ours go among them. */
function padding({ kind, components }: SampledField): { components: number; slots: number[] } {
  const slots = Array.from({ length: components }, (_, c) => c);
  if (kind === 'vector' && components < 3) return { components: 3, slots };
  if (kind === 'tensor' && components === 1) return { components: 9, slots };
  if (kind === 'tensor' && components === 4) return { components: 9, slots: [0, 1, 3, 4] };
  return { components, slots };
}
