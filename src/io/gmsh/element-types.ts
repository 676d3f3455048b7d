import { memo } from '../../base/memo.js';
import { type ReferenceCell, type CellShape, referenceCell } from '../../geometry/reference-cell.js';
import type { Scanner } from './scanner.js';

export interface ElementType {
  /** Gmsh's number for it. */
  readonly id: number;
  readonly cell: ReferenceCell;
  readonly order: number;
  readonly cornerCount: number;
  readonly nodeCount: number;
  /** Whether it lacks the nodes inside faces and inside the cell. */
  readonly serendipity: boolean;
}

const TYPES: Readonly<Record<number, readonly [shape: CellShape, order: number, nodes: number, kind?: 'serendipity']>> =
  {
    15: ['point', 1, 1],
    1: ['line', 1, 2],
    8: ['line', 2, 3],
    26: ['line', 3, 4],
    2: ['triangle', 1, 3],
    9: ['triangle', 2, 6],
    21: ['triangle', 3, 10],
    20: ['triangle', 3, 9, 'serendipity'],
    3: ['quadrilateral', 1, 4],
    10: ['quadrilateral', 2, 9],
    16: ['quadrilateral', 2, 8, 'serendipity'],
    36: ['quadrilateral', 3, 16],
    39: ['quadrilateral', 3, 12, 'serendipity'],
    4: ['tetrahedron', 1, 4],
    11: ['tetrahedron', 2, 10],
    29: ['tetrahedron', 3, 20],
    137: ['tetrahedron', 3, 16, 'serendipity'],
    5: ['hexahedron', 1, 8],
    12: ['hexahedron', 2, 27],
    17: ['hexahedron', 2, 20, 'serendipity'],
    92: ['hexahedron', 3, 64],
    99: ['hexahedron', 3, 32, 'serendipity'],
    6: ['prism', 1, 6],
    13: ['prism', 2, 18],
    18: ['prism', 2, 15, 'serendipity'],
    90: ['prism', 3, 40],
    111: ['prism', 3, 24, 'serendipity'],
    7: ['pyramid', 1, 5],
    14: ['pyramid', 2, 14],
    19: ['pyramid', 2, 13, 'serendipity'],
    118: ['pyramid', 3, 30],
    125: ['pyramid', 3, 21, 'serendipity'],
  };

const known = new Map<number, ElementType>();

/** The type of an element that {@link readElementType} let through. */
export function elementType(id: number): ElementType {
  return known.get(id) ?? describeType(id);
}

function describeType(id: number): ElementType {
  return memo(known, id, () => {
    const [shape, order, nodeCount, kind] = TYPES[id]!;
    const cell = referenceCell(shape);
    return { id, cell, order, cornerCount: cell.vertices.length, nodeCount, serendipity: kind !== undefined };
  });
}

export function readElementType(scanner: Scanner): ElementType {
  const id = scanner.int();
  if (TYPES[id] === undefined)
    scanner.fail(
      `element type ${id} is not supported; points, lines, triangles, quadrilaterals, tetrahedra, hexahedra, prisms ` +
        'and pyramids are, up to order 3. Mesh again with Mesh.ElementOrder = 3 or less',
      'unsupported',
    );
  return elementType(id);
}
