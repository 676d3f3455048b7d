import { createGrid, structuredGrid, type Grid } from 'barchan';

export function random(seed: number) {
  return () => (seed = (seed * 48271 + 11) % 2147483647) / 2147483647;
}

export function someCells(grid: Grid, next: () => number) {
  return Array.from({ length: grid.cellCount }, (_, cell) => cell).filter((cell) => cell === 0 || next() < 0.15);
}

/** The unit box with its inner coordinates moved, and the corners of simplices in any order. */
export function distorted(counts: number[], shape: 'cube' | 'simplex', next: () => number): Grid {
  const box = structuredGrid({ cells: counts, shape });
  const move = (x: number, d: number) => (x > 0 && x < 1 ? x + (0.3 * (next() - 0.5)) / counts[d]! : x);
  const shuffle = (list: number[]) =>
    list
      .map((v) => [next(), v] as const)
      .sort(([a], [b]) => a - b)
      .map(([, v]) => v);
  return createGrid({
    vertices: Array.from({ length: box.vertexCount }, (_, v) => box.vertex(v).map(move)),
    cells: Array.from({ length: box.cellCount }, (_, cell) => box.cell(cell).vertices).map((corners) =>
      shape === 'simplex' ? shuffle(corners) : corners,
    ),
    groups: { part: { cells: [0, 2] } },
  });
}

/** A hexahedron with a prism beside it, a pyramid on top, and a tetrahedron on that. */
export function mixedSolid() {
  // prettier-ignore
  return createGrid({
    vertices: [
      [0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1.1, 1.2, 1.1], [0, 1, 1],
      [2, 0, 0], [2, 0, 1], [0.5, 0.5, 2], [0.5, -1, 1.6],
    ],
    cells: [[0, 1, 2, 3, 4, 5, 6, 7], [1, 8, 2, 5, 9, 6], [4, 5, 6, 7, 10], [4, 5, 10, 11]],
  });
}
