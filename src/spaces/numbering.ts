import { allocate } from '../base/allocate.js';
import { memo } from '../base/memo.js';
import { attachments, type Attachment } from '../elements/attachments.js';
import type { FiniteElement } from '../elements/element.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import type { Entities } from '../grid/entities.js';
import type { Grid } from '../grid/grid.js';
import { byShape, cellOffsets, progression, type DofTable } from './dof-table.js';
import { copyToGhosts, firstSide } from './ghost-cells.js';

/** The DOFs of one element: those on vertices first, then on edges, faces and cells, each by the entity's number. */
export interface Numbering extends DofTable {
  /** By dimension, the first DOF of each entity and the end of the last; `undefined` where there are none. */
  readonly firstOnEntity: readonly (Int32Array | undefined)[];
}

/** The attachments of one dimension, by the id of the cell's shape. */
type Attached = readonly (readonly Attachment[])[];

/** Numbers the nodes of `nodalBasis(shape, degree)`, so that neighbours share theirs. */
export function numberNodes(grid: Grid, degree: number): Numbering {
  return numberDofs(grid, { family: 'lagrange', degree });
}

export function numberDofs(grid: Grid, element: FiniteElement): Numbering {
  if (element.family === 'lagrange' && element.degree === 1) {
    const first = progression(grid.vertexCount + 1, 0, 1);
    const { offsets, vertices } = grid.cells;
    return { count: grid.vertexCount, offsets, ofCell: vertices, signs: undefined, firstOnEntity: [first] };
  }
  const attached = byShape(grid, (cell) => attachments(element, cell));
  const offsets = cellOffsets(
    grid,
    attached.map((list) => list.reduce((size, { functions }) => size + functions.length, 0)),
  );
  const ofCell = allocate(Int32Array, offsets[grid.cellCount]!, 'the table of DOFs');
  const firstOnEntity: (Int32Array | undefined)[] = [];
  let count = 0;
  for (let dim = 0; dim <= grid.dim; dim++) {
    const here = attached.map((list) => list.filter((attachment) => attachment.dim === dim));
    const first = here.some((list) => list.length > 0) ? numberOn(grid, dim, here, count, offsets, ofCell) : undefined;
    firstOnEntity.push(first);
    count = first?.at(-1) ?? count;
  }
  return { count, offsets, ofCell, signs: signsOf(grid, element, offsets), firstOnEntity };
}

/** Numbers the DOFs on the entities of one dimension from `start`, and enters them in `ofCell`. */
function numberOn(
  grid: Grid,
  dim: number,
  attached: Attached,
  start: number,
  offsets: Int32Array,
  ofCell: Int32Array,
): Int32Array {
  const entities = dim === grid.dim ? undefined : grid.entities(dim);
  const first = startsOn(grid, entities, attached, start);
  if (entities === undefined) enterInterior(grid.cells.shapes, attached, first, offsets, ofCell);
  else enterShared(grid, entities, attached, first, offsets, ofCell);
  return first;
}

/** The first DOF on each of the entities, which are the cells if they are missing, and the end of the last. */
function startsOn(grid: Grid, entities: Entities | undefined, attached: Attached, start: number): Int32Array {
  const { shapes } = grid.cells;
  const count = entities?.count ?? grid.cellCount;
  const sizes = new Set(attached.flat().map(({ functions }) => functions.length));
  const isOnAll = (cell: ReferenceCell): boolean => {
    const list = attached[cell.id]!;
    return list.length > 0 && list.length === cell.entities[list[0]!.dim]!.length;
  };
  if (sizes.size === 1 && grid.cellTypes.every(isOnAll)) return progression(count + 1, start, [...sizes][0]!);
  const first = allocate(Int32Array, count + 1, 'the table of DOFs');
  for (let cell = 0; cell < shapes.length; cell++)
    for (const { entity, functions } of attached[shapes[cell]!]!)
      first[(entities ? entities.ofCell[entities.offsets[cell]! + entity]! : cell) + 1] = functions.length;
  first[0] = start;
  for (let entity = 1; entity < first.length; entity++) first[entity]! += first[entity - 1]!;
  return first;
}

function enterInterior(
  shapes: Uint8Array,
  attached: Attached,
  first: Int32Array,
  offsets: Int32Array,
  ofCell: Int32Array,
): void {
  const byId = attached.map((list) => Int32Array.from(list[0]?.functions ?? []));
  for (let cell = 0; cell < shapes.length; cell++) {
    const functions = byId[shapes[cell]!]!;
    for (let k = 0; k < functions.length; k++) ofCell[offsets[cell]! + functions[k]!] = first[cell]! + k;
  }
}

function enterShared(
  grid: Grid,
  { offsets: firstEntity, ofCell: entities }: Entities,
  attached: Attached,
  first: Int32Array,
  offsets: Int32Array,
  ofCell: Int32Array,
): void {
  const { shapes, vertices, offsets: corners } = grid.cells;
  const orders = new Map<Attachment, Map<number, readonly number[]>>();
  for (let cell = 0; cell < shapes.length; cell++) {
    const list = attached[shapes[cell]!]!;
    const at = offsets[cell]!;
    for (let a = 0; a < list.length; a++) {
      const attachment = list[a]!;
      const dof = first[entities[firstEntity[cell]! + attachment.entity]!]!;
      const functions =
        attachment.functions.length > 1
          ? inSharedOrder(attachment, vertices, corners[cell]!, orders)
          : attachment.functions;
      for (let k = 0; k < functions.length; k++) ofCell[at + functions[k]!] = dof + k;
    }
  }
}

/**
 * The nodes on an edge or face in an order on which all its cells agree: by their weights in the entity's corners,
 * with the corners taken in ascending global number.
 */
function inSharedOrder(
  attachment: Attachment,
  vertices: Int32Array,
  at: number,
  cache: Map<Attachment, Map<number, readonly number[]>>,
): readonly number[] {
  const { corners, functions, weights } = attachment;
  let orientation = 0;
  for (let a = 1; a < corners.length; a++)
    for (let b = 0; b < a; b++)
      orientation = 2 * orientation + Number(vertices[at + corners[a]!]! < vertices[at + corners[b]!]!);
  const known = memo(cache, attachment, () => new Map<number, readonly number[]>());
  return memo(known, orientation, () => {
    const ascending = corners.toSorted((a, b) => vertices[at + a]! - vertices[at + b]!);
    const compare = (i: number, j: number): number =>
      ascending.map((corner) => weights[j]![corner]! - weights[i]![corner]!).find((gap) => Math.abs(gap) > 1e-9) ?? 0;
    return functions.toSorted(compare);
  });
}

/** An edge runs from its lower vertex to its higher one, and a facet faces out of its first cell. */
function signsOf(grid: Grid, { family }: FiniteElement, offsets: Int32Array): Int8Array | undefined {
  if (family !== 'nedelec' && family !== 'raviartThomas') return undefined;
  const { shapes, vertices, offsets: corners } = grid.cells;
  const edges = byShape(grid, (cell) => cell.entities[1]!);
  const isForward = (cell: number, i: number): boolean => {
    if (family === 'raviartThomas')
      return grid.facets.cells[firstSide(grid, grid.facets.ofCell[grid.facets.offsets[cell]! + i]!)] === cell;
    const edge = edges[shapes[cell]!]![i]!;
    return vertices[corners[cell]! + edge[0]!]! < vertices[corners[cell]! + edge[1]!]!;
  };
  const signs = allocate(Int8Array, offsets[shapes.length]!, 'the table of DOFs');
  for (let cell = 0; cell < shapes.length; cell++)
    for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++) signs[k] = isForward(cell, k - offsets[cell]!) ? 1 : -1;
  // The first cell of a ghost's facet may not be here.
  if (grid.partition && family === 'raviartThomas')
    copyToGhosts(
      grid.partition,
      offsets,
      (k) => signs[k]!,
      (k, sign) => (signs[k] = sign),
    );
  return signs;
}
