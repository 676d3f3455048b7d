import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { attachments, type Attachment } from '../elements/attachments.js';
import type { FiniteElement } from '../elements/element.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import type { AnyGrid } from './shape.js';

/** The global numbers of the shape functions of each cell: `ofCell[offsets[cell]]`… */
export interface DofTable {
  readonly count: number;
  readonly offsets: Int32Array;
  readonly ofCell: Int32Array;
  /** Beside `ofCell`, −1 where the cell runs along an edge, or faces a facet, against its global direction. */
  readonly signs: Int8Array | undefined;
}

/** The DOFs of one element: those on vertices first, then on edges, faces and cells, each by the entity's number. */
export interface Numbering extends DofTable {
  /** By dimension, the first DOF of each entity and the end of the last; `undefined` where there are none. */
  readonly firstOnEntity: readonly (Int32Array | undefined)[];
}

const MAX_ENTRIES = 2 ** 31 - 1;

export function checkEntryCount(count: number, what: string): void {
  if (count > MAX_ENTRIES)
    throw new BarchanError('limit-exceeded', `${what} would have ${count} entries, past the limit of ${MAX_ENTRIES}`);
}

/** Where each cell's entries start, given their number by the id of its shape. */
export function cellOffsets(grid: AnyGrid, sizes: readonly number[]): Int32Array {
  const { shapes } = grid.cells;
  const offsets = new Int32Array(shapes.length + 1);
  let total = 0;
  for (let cell = 0; cell < shapes.length; cell++) offsets[cell + 1] = total += sizes[shapes[cell]!]!;
  checkEntryCount(total, 'the table of DOFs');
  return offsets;
}

/** `f` of each shape that the grid has, by the shape's id. */
export function byShape<T>(grid: AnyGrid, f: (cell: ReferenceCell) => T): T[] {
  const results: T[] = [];
  for (const cell of grid.cellTypes) results[cell.id] = f(cell);
  return results;
}

/** Numbers the nodes of `nodalBasis(shape, degree)`, so that neighbours share theirs. */
export function numberNodes(grid: AnyGrid, degree: number): Numbering {
  return numberDofs(grid, { family: 'lagrange', degree });
}

export function numberDofs(grid: AnyGrid, element: FiniteElement): Numbering {
  if (element.family === 'lagrange' && element.degree === 1) {
    const first = new Int32Array(grid.vertexCount + 1);
    for (let vertex = 0; vertex < first.length; vertex++) first[vertex] = vertex;
    const { offsets, vertices } = grid.cells;
    return { count: grid.vertexCount, offsets, ofCell: vertices, signs: undefined, firstOnEntity: [first] };
  }
  const attached = byShape(grid, (cell) => attachments(element, cell));
  const offsets = cellOffsets(
    grid,
    attached.map((list) => list.reduce((size, { functions }) => size + functions.length, 0)),
  );
  const ofCell = new Int32Array(offsets[grid.cellCount]!);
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
  grid: AnyGrid,
  dim: number,
  attached: readonly (readonly Attachment[])[],
  start: number,
  offsets: Int32Array,
  ofCell: Int32Array,
): Int32Array {
  const { shapes, vertices, offsets: corners } = grid.cells;
  const entities = dim === grid.dim ? undefined : grid.entities(dim);
  const entityOf = (cell: number, local: number): number =>
    entities ? entities.ofCell[entities.offsets[cell]! + local]! : cell;

  const first = new Int32Array((entities?.count ?? grid.cellCount) + 1);
  for (let cell = 0; cell < shapes.length; cell++)
    for (const { entity, functions } of attached[shapes[cell]!]!) first[entityOf(cell, entity) + 1] = functions.length;
  first[0] = start;
  for (let entity = 1; entity < first.length; entity++) first[entity]! += first[entity - 1]!;

  const orders = new Map<Attachment, Map<number, readonly number[]>>();
  for (let cell = 0; cell < shapes.length; cell++)
    for (const attachment of attached[shapes[cell]!]!) {
      const functions =
        entities && attachment.functions.length > 1
          ? inSharedOrder(attachment, vertices, corners[cell]!, orders)
          : attachment.functions;
      const dof = first[entityOf(cell, attachment.entity)]!;
      for (let k = 0; k < functions.length; k++) ofCell[offsets[cell]! + functions[k]!] = dof + k;
    }
  return first;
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
function signsOf(grid: AnyGrid, { family }: FiniteElement, offsets: Int32Array): Int8Array | undefined {
  if (family !== 'nedelec' && family !== 'raviartThomas') return undefined;
  const { shapes, vertices, offsets: corners } = grid.cells;
  const edges = byShape(grid, (cell) => cell.entities[1]!);
  const isForward = (cell: number, i: number): boolean => {
    if (family === 'raviartThomas')
      return grid.facets.cells[2 * grid.facets.ofCell[grid.facets.offsets[cell]! + i]!] === cell;
    const edge = edges[shapes[cell]!]![i]!;
    return vertices[corners[cell]! + edge[0]!]! < vertices[corners[cell]! + edge[1]!]!;
  };
  const signs = new Int8Array(offsets[shapes.length]!);
  for (let cell = 0; cell < shapes.length; cell++)
    for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++) signs[k] = isForward(cell, k - offsets[cell]!) ? 1 : -1;
  return signs;
}
