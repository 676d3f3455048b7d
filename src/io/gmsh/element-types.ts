import { type CellShape, referenceCells } from '../../geometry/reference-cell.js';
import { gmshNodes, type NodeLayout } from './node-order.js';
import type { Scanner } from './scanner.js';

export interface ElementType extends NodeLayout {
  /** Gmsh's number for it. */
  readonly id: number;
  readonly cornerCount: number;
  readonly nodeCount: number;
}

/** Gmsh's numbers for the complete elements of order 1, 2 and 3. */
const COMPLETE: Record<CellShape, readonly number[]> = {
  point: [15],
  line: [1, 8, 26],
  triangle: [2, 9, 21],
  quadrilateral: [3, 10, 36],
  tetrahedron: [4, 11, 29],
  hexahedron: [5, 12, 92],
  prism: [6, 13, 90],
  pyramid: [7, 14, 118],
};

/** The same for serendipity elements, by order. A simplex of order 2 has no node to leave out. */
const SERENDIPITY: Partial<Record<CellShape, Readonly<Record<number, number>>>> = {
  triangle: { 3: 20 },
  quadrilateral: { 2: 16, 3: 39 },
  tetrahedron: { 3: 137 },
  hexahedron: { 2: 17, 3: 99 },
  prism: { 2: 18, 3: 111 },
  pyramid: { 2: 19, 3: 125 },
};

let typesById: readonly (ElementType | undefined)[] | undefined;

function listTypes(): ElementType[] {
  const types: ElementType[] = [];
  for (const cell of referenceCells) {
    const add = (id: number, order: number, serendipity: boolean): void => {
      const nodeCount = gmshNodes({ cell, order, serendipity }).length;
      types[id] = { id, cell, order, cornerCount: cell.vertices.length, nodeCount, serendipity };
    };
    for (const [i, id] of COMPLETE[cell.shape].entries()) add(id, i + 1, false);
    for (const [order, id] of Object.entries(SERENDIPITY[cell.shape] ?? {})) add(id, Number(order), true);
  }
  return types;
}

/** The type of an element that {@link readElementType} let through. */
export function elementType(id: number): ElementType {
  return (typesById ??= listTypes())[id]!;
}

export function readElementType(scanner: Scanner): ElementType {
  const id = scanner.int();
  const type = (typesById ??= listTypes())[id];
  if (type === undefined)
    scanner.fail(
      `element type ${id} is not supported; points, lines, triangles, quadrilaterals, tetrahedra, hexahedra, prisms ` +
        'and pyramids are, up to order 3. Mesh again with Mesh.ElementOrder = 3 or less',
      'unsupported',
    );
  return type;
}
