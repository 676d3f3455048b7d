import { allocate } from '../../base/allocate.js';
import { memo } from '../../base/memo.js';
import { cellWithCorners, referenceCells, type ReferenceCell, type CellShape } from '../../geometry/reference-cell.js';
import { countShapes, type ShapeCounts } from '../forecast.js';
import type { Grid } from '../grid.js';
import { checkGroupsFit, checkRefinementFits, REFINE_LESS } from './forecast.js';
import { midpoint, Placement, type Subdivision } from './placement.js';

/**
 * Each corner of a cell gets a copy of half the size, and these children fill the rest. A word is twice a corner's
 * coordinates. A tetrahedron has one list for each of its `DIAGONALS`.
 */
const INNER_CHILDREN: Partial<Record<CellShape, readonly (readonly string[])[]>> = {
  triangle: [['11 01 10']],
  prism: [['110 010 100 111 011 101', '111 011 101 112 012 102']],
  pyramid: [['001 011 111 101 110', '100 110 001 101', '210 110 101 111', '120 110 111 011', '010 110 011 001']],
  tetrahedron: [
    ['100 011 010 110', '100 011 110 101', '100 011 101 001', '100 011 001 010'],
    ['010 101 100 110', '010 101 110 011', '010 101 011 001', '010 101 001 100'],
    ['001 110 100 010', '001 110 010 011', '001 110 011 101', '001 110 101 100'],
  ],
};

/** The pairs of opposite edges of a tetrahedron, whose midpoints a diagonal of the inner octahedron joins. */
const DIAGONALS = [
  [0, 1, 2, 3],
  [0, 2, 1, 3],
  [0, 3, 1, 2],
] as const;

/** Of two diagonals of one length, the one between the more equal edges keeps the shapes of a structured grid. */
const TIE_BREAK = 1e-6;

interface Child {
  readonly placement: Placement;
  /** The entity of the parent whose centre each corner is. */
  readonly centres: readonly { readonly dim: number; readonly entity: number }[];
}

const rules = new Map<ReferenceCell, Child[][]>();

function rulesOf(parent: ReferenceCell): Child[][] {
  return memo(rules, parent, () => {
    const copies = parent.vertices.map((corner) => parent.vertices.map((x) => midpoint(corner, x)));
    const parse = (words: string): number[][] => words.split(' ').map((word) => Array.from(word, (x) => Number(x) / 2));
    return (INNER_CHILDREN[parent.shape] ?? [[]]).map((inner) =>
      [...copies, ...inner.map(parse)].map((corners) => childAt(parent, corners)),
    );
  });
}

function childAt(parent: ReferenceCell, corners: number[][]): Child {
  const placement = new Placement(parent, cellWithCorners(parent.dim, corners.length)!, corners);
  // Only tetrahedra are listed in either orientation.
  if (placement.determinant < 0) return childAt(parent, [corners[1]!, corners[0]!, ...corners.slice(2)]);
  const entities = parent.entities.flatMap((list, dim) => list.map((own, entity) => ({ dim, entity, own })));
  const centres = placement
    .nodeWeights(1)
    .map((weights) => entities.find(({ own }) => weights.every((weight, k) => weight === 0 || own.includes(k)))!);
  return { placement, centres };
}

/** The shortest diagonal keeps the shapes bounded over all levels. */
function shortestDiagonal({ cells, coordinates }: Grid, cell: number): number {
  const at = (corner: number, w: number): number =>
    coordinates[3 * cells.vertices[cells.offsets[cell]! + corner]! + w]!;
  const costs = DIAGONALS.map(([a, b, c, d]) => {
    let [diagonal, first, second] = [0, 0, 0];
    for (let w = 0; w < 3; w++) {
      diagonal += (at(a, w) - at(c, w) + (at(b, w) - at(d, w))) ** 2;
      first += (at(a, w) - at(b, w)) ** 2;
      second += (at(c, w) - at(d, w)) ** 2;
    }
    return diagonal + TIE_BREAK * Math.abs(first - second);
  });
  return costs.indexOf(Math.min(...costs));
}

function countChildren(grid: Grid): ShapeCounts {
  return countShapes(grid).flatMap(([type, count]) =>
    rulesOf(type)[0]!.map(({ placement }) => [placement.child, count] as const),
  );
}

/** The edges of a solid are not counted yet. A cube of any dimension gets a vertex at each facet and at its centre. */
function leastVertexCount({ dim, vertexCount, cellCount, facets, cellTypes }: Grid): number {
  if (dim === 1) return vertexCount + cellCount;
  const areCubes = cellTypes.every((type) => type.vertices.length === 2 ** dim);
  return vertexCount + (dim === 2 || areCubes ? facets.count : 0) + (areCubes ? cellCount : 0);
}

/** Halves every edge. */
export function subdivideUniformly(grid: Grid): Subdivision {
  checkRefinementFits(grid, countChildren(grid), leastVertexCount(grid));
  checkGroupsFit(grid);
  const childrenOf = Array.from(grid.cells.shapes, (id, cell) => {
    const choices = rulesOf(referenceCells[id]!);
    return choices[choices.length > 1 ? shortestDiagonal(grid, cell) : 0]!;
  });
  const count = childrenOf.reduce((sum, children) => sum + children.length, 0);
  const parents = allocate(Int32Array, count, 'the refined grid', REFINE_LESS);
  const placements: Placement[] = [];
  const vertices = allocate(
    Int32Array,
    count * Math.max(...grid.cellTypes.map((type) => type.vertices.length)),
    'the refined grid',
    REFINE_LESS,
  );
  // By dimension, the vertex at the centre of each entity; 0, which is an old vertex, until there is one.
  const atCentres: (Int32Array | undefined)[] = [];
  let { vertexCount } = grid;
  let end = 0;
  childrenOf.forEach((children, cell) => {
    for (const { placement, centres } of children) {
      parents[placements.push(placement) - 1] = cell;
      for (const { dim, entity } of centres) {
        const entities = grid.entities(dim);
        const index = entities.ofCell[entities.offsets[cell]! + entity]!;
        vertices[end++] =
          dim === 0
            ? index
            : ((atCentres[dim] ??= allocate(Int32Array, entities.count, 'the refined grid', REFINE_LESS))[index] ||=
                vertexCount++);
      }
    }
  });
  return { parents, placements, vertices: end < vertices.length ? vertices.slice(0, end) : vertices, vertexCount };
}
