import type { Task } from '../../../base/progress.js';
import type { CsrMatrix } from '../../csr-matrix.js';
import { Layout } from '../../engine/region.js';
import type { AssemblyTree } from '../assembly-tree.js';
import { Pace } from '../pace.js';
import { flopsOfFront, workOf } from '../work.js';
import { Arena } from './arena.js';
import { adding, COLUMNS_PER_CHUNK, compacting } from './blocks.js';
import { Factors, reserveForSolves, roomForFactors } from './factors.js';
import { Front, roomForFront } from './front.js';
import { lowerEntries, type LowerEntries } from './lower-entries.js';

/** The Schur complement that a front leaves to its parent. Its first `delayed` rows and columns found no pivot. */
interface Contribution {
  readonly size: number;
  readonly delayed: number;
  /** Where the labels of its rows and columns start, among the integers of the arena. */
  readonly rows: number;
  readonly columns: number;
  /** The height of the stack with its values on top. */
  readonly height: number;
}

/** Room for delayed pivots, as a share of the forecast. What stays untouched takes no physical memory. */
const SPARE = 0.15;

/**
 * Multifrontal LU with threshold pivoting (Duff and Reid, 1984). There are no factors if a column has no pivot at all.
 * All the memory that the tree forecasts is claimed first, so what cannot fit is refused before the work.
 */
export function* factorise(A: CsrMatrix, tree: AssemblyTree): Task<Factors | undefined> {
  const lower = lowerEntries(A, tree);
  yield;
  const elimination = new Elimination(A, lower, tree);
  const { front, factors } = elimination;
  const pace = new Pace(2 * workOf(tree).flops, `sparse LU: factorising ${A.rows} unknowns`);
  let isRegular = false;
  try {
    while (!elimination.advance(pace)) yield pace.pause();
    isRegular = front.eliminated === front.size;
    return isRegular ? factors : undefined;
  } finally {
    if (!isRegular) factors.release();
  }
}

/** The most bytes that the factors, the stack and a front take together, if no pivot is delayed. */
function peakOf({ widths, borders, childCount }: AssemblyTree): number {
  const heights = [0];
  let [kept, peak] = [0, 0];
  for (let front = 0; front < widths.length; front++) {
    const size = widths[front]! + borders[front]!;
    const before = heights.at(-1)!;
    heights.length -= childCount[front]!;
    const after = heights.at(-1)! + 8 * borders[front]! ** 2;
    heights.push(after);
    peak = Math.max(peak, kept + roomForFront(size, widths[front]!) + Math.max(before, after));
    kept += roomForFactors(size, widths[front]!);
  }
  return peak;
}

class Elimination {
  readonly front: Front;
  readonly factors: Factors;
  private readonly arena: Arena;
  private readonly pending: Contribution[] = [];
  /** The current front, and its labels as they are collected. */
  private index = -1;
  private size = 0;
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  /** The places of equations and unknowns in the front, and the last front that each was in. */
  private readonly rowOf: Int32Array;
  private readonly columnOf: Int32Array;
  private readonly lastFront: Int32Array;
  /** Where the arena has room for the places of a contribution's rows and columns. */
  private readonly places: number;

  constructor(
    private readonly A: CsrMatrix,
    private readonly lower: LowerEntries,
    private readonly tree: AssemblyTree,
  ) {
    const integers = (): Int32Array => new Int32Array(A.rows);
    [this.rows, this.columns, this.rowOf, this.columnOf] = [integers(), integers(), integers(), integers()];
    this.lastFront = integers().fill(-1);
    const layout = new Layout();
    const forSolves = reserveForSolves(layout, A.rows, tree.widths.length);
    const stopped = layout.reserve(1, 4);
    this.places = layout.reserve(2 * A.rows, 4);
    this.arena = new Arena(layout.bytes, layout.bytes + (1 + SPARE) * peakOf(tree));
    this.front = new Front(this.arena, stopped);
    this.factors = new Factors(this.arena, forSolves);
  }

  /** Works until a pause is due, or to the end. Tells if that is reached. */
  advance(pace: Pace): boolean {
    const { front } = this;
    for (;;) {
      while (!front.finished) {
        const before = front.eliminated;
        front.eliminatePanel();
        if (pace.add(2 * flopsOfFront(front.eliminated - before, front.size - front.eliminated))) return false;
      }
      if (this.index >= 0) this.store();
      if (++this.index === this.tree.widths.length) return true;
      this.assemble();
    }
  }

  /** Sums a front from what its children left and from its own entries of the matrix. */
  private assemble(): void {
    const { index, pending, arena, lower } = this;
    const { start, items } = this.tree.unknowns;
    const from = start[index]!;
    const to = start[index + 1]!;
    const firstChild = pending.length - this.tree.childCount[index]!;
    this.size = 0;
    for (let k = from; k < to; k++) this.include(items[k]!);
    for (let child = firstChild; child < pending.length; child++) this.includeDelayed(pending[child]!);
    const complete = this.size;
    for (let child = firstChild; child < pending.length; child++) this.includeBorder(pending[child]!);
    for (let k = from; k < to; k++) this.includeRow(items[k]!);
    for (let k = lower.start[index]!; k < lower.start[index + 1]!; k++) this.include(lower.rows[k]!);
    this.front.reset(this.rows, this.columns, this.size, complete);
    for (let k = from; k < to; k++) this.copyRow(items[k]!);
    this.copyLowerEntries();
    while (pending.length > firstChild) this.addContribution(pending.pop()!);
    arena.stacked = pending.at(-1)?.height ?? 0;
  }

  /** Hands the rest of the front to the stack, and its eliminated part to the factors. */
  private store(): void {
    const { arena, front } = this;
    const { eliminated } = front;
    const size = front.size - eliminated;
    arena.ensure(front.at(0, front.size) - front.start + 8 * size * size);
    const height = (arena.stacked += 8 * size * size);
    const from = front.at(eliminated, eliminated);
    const to = arena.inStack(height);
    arena.region.run(compacting, 1, 0, { from, to, rows: size, columns: size, step: 8 * front.size });
    const rows = front.start / 4 + eliminated;
    this.pending.push({ size, delayed: front.complete - eliminated, rows, columns: rows + front.size, height });
    this.factors.append(front);
  }

  private place(row: number, column: number): void {
    this.rows[this.size] = row;
    this.columns[this.size] = column;
    this.rowOf[row] = this.columnOf[column] = this.size++;
  }

  private include(i: number): void {
    if (this.lastFront[i] === this.index) return;
    this.lastFront[i] = this.index;
    this.place(i, i);
  }

  private includeDelayed({ rows, columns, delayed }: Contribution): void {
    const { i32 } = this.arena.region.views;
    for (let k = 0; k < delayed; k++) this.place(i32[rows + k]!, i32[columns + k]!);
  }

  private includeBorder({ rows, delayed, size }: Contribution): void {
    const { i32 } = this.arena.region.views;
    for (let k = delayed; k < size; k++) this.include(i32[rows + k]!);
  }

  private includeRow(i: number): void {
    const { rowStart, columnIndex, values } = this.A;
    const { frontOf } = this.tree;
    for (let k = rowStart[i]!, end = rowStart[i + 1]!; k < end; k++)
      if (frontOf[columnIndex[k]!]! > this.index && values[k] !== 0) this.include(columnIndex[k]!);
  }

  private copyRow(i: number): void {
    const { columnOf, index, size } = this;
    const { rowStart, columnIndex, values } = this.A;
    const { frontOf } = this.tree;
    const { f64 } = this.arena.region.views;
    for (let k = rowStart[i]!, end = rowStart[i + 1]!, row = this.front.at(this.rowOf[i]!, 0) / 8; k < end; k++) {
      const j = columnIndex[k]!;
      if (frontOf[j]! >= index && values[k] !== 0) f64[row + columnOf[j]! * size] = values[k]!;
    }
  }

  private copyLowerEntries(): void {
    const { rowOf, columnOf, index, size } = this;
    const { start, rows, columns, values } = this.lower;
    const { f64 } = this.arena.region.views;
    for (let k = start[index]!, end = start[index + 1]!, corner = this.front.at(0, 0) / 8; k < end; k++)
      f64[corner + rowOf[rows[k]!]! + columnOf[columns[k]!]! * size] = values[k]!;
  }

  private addContribution({ size, rows, columns, height }: Contribution): void {
    const { arena, front, places, rowOf, columnOf } = this;
    const { i32 } = arena.region.views;
    for (let k = 0, at = places / 4; k < size; k++, at++) {
      i32[at] = rowOf[i32[rows + k]!]!;
      i32[at + size] = columnOf[i32[columns + k]!]!;
    }
    arena.region.run(adding, Math.ceil(size / COLUMNS_PER_CHUNK), 4 * size * size, {
      block: arena.inStack(height),
      front: front.at(0, 0),
      rows: places,
      columns: places + 4 * size,
      size,
      step: 8 * front.size,
    });
  }
}
