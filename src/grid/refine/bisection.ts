import { allocate } from '../../base/allocate.js';
import { memo } from '../../base/memo.js';
import { checkCellCount } from '../check-data.js';
import type { Grid } from '../grid.js';
import { REFINE_LESS } from './forecast.js';
import type { Marking } from './marking.js';
import { midpoint, Placement, type Subdivision } from './placement.js';

const NONE = -1;

/** A copy with room for half as many corners again, and for one cell at least. */
function withRoom(corners: Int32Array): Int32Array {
  const longer = allocate(Int32Array, Math.ceil(1.5 * corners.length) + 4, 'the refined grid', REFINE_LESS);
  longer.set(corners);
  return longer;
}

/** The vertices that cut edges, each found through a list at the edge's lower end. */
class Midpoints {
  private readonly first: number[];
  private readonly next: number[] = [];
  private readonly upperEnds: number[] = [];

  constructor(private readonly oldCount: number) {
    this.first = new Array<number>(oldCount).fill(NONE);
  }

  get vertexCount(): number {
    return this.first.length;
  }

  find(p: number, q: number): number {
    const upper = Math.max(p, q);
    let k = this.first[Math.min(p, q)]!;
    while (k !== NONE && this.upperEnds[k] !== upper) k = this.next[k]!;
    return k === NONE ? NONE : this.oldCount + k;
  }

  obtain(p: number, q: number): number {
    const known = this.find(p, q);
    if (known !== NONE) return known;
    const lower = Math.min(p, q);
    this.next.push(this.first[lower]!);
    this.first[lower] = this.upperEnds.push(Math.max(p, q)) - 1;
    return this.first.push(NONE) - 1;
  }
}

/** A simplex grid while it is cut. A cell's first half keeps its number, and the second follows it in a linked list. */
class Bisection {
  private readonly size: number;
  private readonly edges: readonly (readonly number[])[];
  private readonly midpoints: Midpoints;
  private vertices: Int32Array;
  private readonly next: number[];
  private readonly placements: Placement[];
  private readonly halves = new Map<Placement, Placement[]>();

  constructor(
    private readonly grid: Grid,
    private readonly markings: Marking[],
  ) {
    const { cellCount } = grid;
    const simplex = grid.cellTypes[0]!;
    this.size = grid.dim + 1;
    this.edges = simplex.entities[1]!;
    this.midpoints = new Midpoints(grid.vertexCount);
    this.vertices = withRoom(grid.cells.vertices);
    this.next = new Array<number>(cellCount).fill(NONE);
    this.placements = new Array<Placement>(cellCount).fill(Placement.whole(simplex));
  }

  cut(cell: number): void {
    const { size, markings, placements, next } = this;
    const marking = markings[cell]!;
    const [a, b] = marking.edge;
    const twin = next.length;
    checkCellCount(twin + 1);
    if ((twin + 1) * size > this.vertices.length) this.vertices = withRoom(this.vertices);
    const { vertices } = this;
    const middle = this.midpoints.obtain(vertices[cell * size + a]!, vertices[cell * size + b]!);
    for (let k = 0; k < size; k++) vertices[twin * size + k] = k === a ? middle : vertices[cell * size + k]!;
    vertices[cell * size + b] = middle;
    markings.push(marking.half(0, size - 1));
    markings[cell] = marking.half(1, size - 1);
    placements.push(this.halfOf(placements[cell]!, a, b));
    placements[cell] = this.halfOf(placements[cell]!, b, a);
    next.push(next[cell]!);
    next[cell] = twin;
  }

  /** Cuts until no vertex hangs on an edge. */
  close(): void {
    for (let before = 0; before < this.next.length;) {
      before = this.next.length;
      for (let cell = 0; cell < this.next.length; cell++) while (this.hasCutEdge(cell)) this.cut(cell);
    }
  }

  result(): Subdivision & { readonly markings: Marking[] } {
    const { size, next } = this;
    const parents = allocate(Int32Array, next.length, 'the refined grid', REFINE_LESS);
    const vertices = allocate(Int32Array, next.length * size, 'the refined grid', REFINE_LESS);
    const order: number[] = [];
    for (let parent = 0; parent < this.grid.cellCount; parent++)
      for (let cell = parent; cell !== NONE; cell = next[cell]!) {
        const at = order.push(cell) - 1;
        parents[at] = parent;
        for (let k = 0; k < size; k++) vertices[at * size + k] = this.vertices[cell * size + k]!;
      }
    return {
      parents,
      vertices,
      vertexCount: this.midpoints.vertexCount,
      placements: order.map((cell) => this.placements[cell]!),
      markings: order.map((cell) => this.markings[cell]!),
    };
  }

  private hasCutEdge(cell: number): boolean {
    const at = cell * this.size;
    for (const edge of this.edges)
      if (this.midpoints.find(this.vertices[at + edge[0]!]!, this.vertices[at + edge[1]!]!) !== NONE) return true;
    return false;
  }

  /** Moving one corner along an edge keeps the orientation. */
  private halfOf(whole: Placement, moved: number, towards: number): Placement {
    const { parent, child, corners } = whole;
    const known = memo(this.halves, whole, (): Placement[] => []);
    return (known[moved * this.size + towards] ??= new Placement(
      parent,
      child,
      corners.with(moved, midpoint(corners[moved]!, corners[towards]!)),
    ));
  }
}

/** Bisects each of the distinct `cells` once, and as much else as conformity needs. */
export function bisect(
  grid: Grid,
  markings: readonly Marking[],
  cells: Iterable<number>,
): Subdivision & { readonly markings: Marking[] } {
  const bisection = new Bisection(grid, [...markings]);
  for (const cell of cells) bisection.cut(cell);
  bisection.close();
  return bisection.result();
}
