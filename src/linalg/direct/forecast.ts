import type { CsrMatrix } from '../csr-matrix.js';
import { mostNeighbours } from './point-graph.js';
import type { Work } from './work.js';

/** Fitted to nested dissection on thin, thick, graded and periodic meshes, in 2D and 3D. */
const ENTRIES_PER_SQUARE = 0.48;
const FLOPS_PER_CUBE = 0.6;

/**
 * What LDLᵀ would cost, mostly within a factor of 2 for the entries and 3 for the flops. It takes no ordering, and only
 * one and a half passes over the matrix.
 *
 * Dissection cuts n unknowns into n/v parts of v, for v = n/2, n/4 and so on, and each has a dense front about as large
 * as its surface. Balls that grow in the graph, from its first unknown and from the farthest from that, show what
 * surface goes with each volume. The smaller counts, since a ball about a finely meshed hole is a poor cut.
 */
export function estimateWork(A: CsrMatrix): Work {
  const [pieces, balls] = [new Search(A), new Search(A)];
  let [entries, flops] = [A.rows, A.rows];
  for (let seed = 0; seed < A.rows; seed++) {
    if (pieces.hasFound(seed)) continue;
    const aboutSeed = pieces.grow(seed, Infinity);
    const size = aboutSeed.at(-1)!.volume;
    if (size === 1 || balls.hasFound(pieces.farthest)) continue;
    const aboutCorner = balls.grow(pieces.farthest, size / 2);
    for (let volume = size / 2; volume >= 1; volume /= 2) {
      const surface = Math.min(surfaceAt(aboutSeed, volume), surfaceAt(aboutCorner, volume));
      entries += ENTRIES_PER_SQUARE * (size / volume) * surface ** 2;
      flops += FLOPS_PER_CUBE * (size / volume) * surface ** 3;
    }
  }
  return { entries, flops };
}

/** How many unknowns a ball holds, and how many of them are coupled to others outside it. */
interface Ball {
  readonly volume: number;
  readonly surface: number;
}

function surfaceAt(balls: readonly Ball[], volume: number): number {
  const next = balls.findIndex((ball) => ball.volume >= volume);
  if (next < 1) return 0;
  const [inner, outer] = [balls[next - 1]!, balls[next]!];
  const share = Math.log(volume / inner.volume) / Math.log(outer.volume / inner.volume);
  // The last ball has no surface, though its unknowns are coupled to each other.
  return inner.surface ** (1 - share) * (outer.surface || outer.volume - inner.volume) ** share;
}

/** Breadth-first searches along the nonzeros, each among the unknowns that no earlier one has found. */
class Search {
  /** The last unknown of the latest search that has a neighbour. */
  farthest = 0;
  /** From 1 at a seed; 0 until found. */
  private readonly layerOf: Int32Array;
  private readonly queue: Int32Array;
  private found = 0;
  private readonly most: number;

  constructor(private readonly A: CsrMatrix) {
    [this.layerOf, this.queue] = [new Int32Array(A.rows), new Int32Array(A.rows)];
    this.most = mostNeighbours(A.rows);
  }

  hasFound(i: number): boolean {
    return this.layerOf[i] !== 0;
  }

  /** The balls about a seed, up to the first of some volume. */
  grow(seed: number, volume: number): Ball[] {
    const balls: Ball[] = [];
    this.farthest = this.queue[0] = seed;
    this.found = this.layerOf[seed] = 1;
    for (let next = 0; next < this.found && next < volume;) {
      let surface = 0;
      for (const end = this.found; next < end; next++) if (this.leadsOut(this.queue[next]!)) surface++;
      balls.push({ volume: next, surface });
    }
    return balls;
  }

  /** Finds the neighbours of an unknown, and tells whether one is in the next layer. */
  private leadsOut(i: number): boolean {
    const { layerOf, queue } = this;
    const { rowStart, columnIndex, values } = this.A;
    const [from, to, layer] = [rowStart[i]!, rowStart[i + 1]!, layerOf[i]!];
    if (to - from > this.most) return false;
    let [outwards, neighbours] = [0, 0];
    for (let k = from; k < to; k++) {
      if (values[k] === 0) continue;
      const j = columnIndex[k]!;
      if (layerOf[j] === 0) layerOf[(queue[this.found++] = j)] = layer + 1;
      outwards |= layer - layerOf[j]!;
      neighbours++;
    }
    if (neighbours > 1) this.farthest = i;
    return outwards < 0;
  }
}
