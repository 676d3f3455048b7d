import { memo } from '../../base/memo.js';
import type { Grid } from '../grid.js';

/**
 * How a simplex is bisected, in its own corner numbers. For triangles this is newest vertex bisection. For tetrahedra
 * it is the rule of Arnold, Mukherjee and Pouly (SIAM J. Sci. Comput. 22, 2000), which cuts every face in that way.
 * On any conforming grid the closure ends, and a cell's descendants have finitely many shapes.
 */
export class Marking {
  private static readonly known = new Map<number, Marking>();
  private readonly halves: (Marking | undefined)[] = [];

  private constructor(
    /** The edge to cut. */
    readonly edge: readonly [number, number],
    /** For the face opposite each corner of a tetrahedron, the corner that is not on its marked edge. */
    private readonly peaks: readonly number[],
    private readonly isFlagged: boolean,
  ) {}

  static of([a, b]: readonly number[], peaks: readonly number[] = [], isFlagged = false): Marking {
    const key = peaks.reduce((code, peak) => 5 * code + peak + 1, 0) * 32 + 8 * a! + 2 * b! + Number(isFlagged);
    return memo(Marking.known, key, () => new Marking([a!, b!], peaks, isFlagged));
  }

  /** The marking of the half in which the midpoint takes the place of corner `edge[side]`. */
  half(side: 0 | 1, dim: number): Marking {
    if (dim === 1) return this;
    const fresh = this.edge[side];
    return (this.halves[2 * dim + side] ??= dim === 2 ? Marking.of(without(3, fresh)) : this.halfTetrahedron(fresh));
  }

  private halfTetrahedron(fresh: number): Marking {
    const [a, b] = this.edge;
    const kept = a + b - fresh;
    // The four marked edges lie in one plane if the two faces off the cut edge have the same peak.
    const isPlanar = this.peaks[a] === this.peaks[b];
    const inherited = this.peaks[fresh]!;
    const peaks = [fresh, fresh, fresh, fresh];
    peaks[fresh] = inherited;
    if (isPlanar && this.isFlagged) peaks[kept] = inherited;
    return Marking.of(without(4, fresh, inherited), peaks, isPlanar && !this.isFlagged);
  }
}

function without(count: number, ...left: number[]): number[] {
  return [0, 1, 2, 3].filter((corner) => corner < count && !left.includes(corner));
}

/** Marks the longest edge of each cell and face. Vertex numbers break ties, so that neighbours agree. */
export function longestEdgeMarkings(grid: Grid): Marking[] {
  const { dim, dimWorld, coordinates, cells } = grid;
  const edges = grid.cellTypes[0]!.entities[1]!;
  return Array.from({ length: grid.cellCount }, (_, cell) => {
    const ranked = edges
      .map((corners) => {
        const p = cells.vertices[cells.offsets[cell]! + corners[0]!]!;
        const q = cells.vertices[cells.offsets[cell]! + corners[1]!]!;
        let square = 0;
        for (let w = 0; w < dimWorld; w++)
          square += (coordinates[p * dimWorld + w]! - coordinates[q * dimWorld + w]!) ** 2;
        return { corners, square, low: Math.min(p, q), high: Math.max(p, q) };
      })
      .sort((e, f) => f.square - e.square || e.low - f.low || e.high - f.high);
    const peakOpposite = (corner: number): number =>
      without(4, corner, ...ranked.find(({ corners }) => !corners.includes(corner))!.corners)[0]!;
    return Marking.of(ranked[0]!.corners, dim === 3 ? [0, 1, 2, 3].map(peakOpposite) : []);
  });
}
