import type { Task } from '../../base/progress.js';
import type { CsrMatrix } from '../csr-matrix.js';
import type { AssemblyTree } from './assembly-tree.js';
import { Factors } from './factors.js';
import { Front } from './front.js';
import { allocate, copyBlock } from './storage.js';

/** The Schur complement that a front leaves to its parent. Its first `delayed` rows and columns found no pivot. */
interface Contribution {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly delayed: number;
  /** Where its values start in the stack. */
  readonly offset: number;
}

const ENTRIES_BETWEEN_PAUSES = 1e5;

/** Multifrontal LU with threshold pivoting (Duff and Reid, 1984). There are no factors if a column has no pivot at all. */
export function* factorise(A: CsrMatrix, transposed: CsrMatrix, tree: AssemblyTree): Task<Factors | undefined> {
  const elimination = new Elimination(A, transposed, tree);
  const { front } = elimination;
  for (let index = 0, work = 0; index < tree.childCount.length; index++) {
    elimination.assemble(index);
    while (!front.finished) {
      front.eliminatePanel();
      work += front.size ** 2;
      if (work < ENTRIES_BETWEEN_PAUSES) continue;
      work = 0;
      yield;
    }
    elimination.store();
  }
  return front.eliminated === front.size ? elimination.factors : undefined;
}

class Elimination {
  readonly front: Front;
  readonly factors = new Factors();
  private readonly pending: Contribution[] = [];
  private stack: Float64Array = new Float64Array(0);
  private top = 0;
  private complete = 0;
  private size = 0;
  /** The places of equations and unknowns in the front, and the last front that each was in. */
  private readonly rowOf: Int32Array;
  private readonly columnOf: Int32Array;
  private readonly lastFront: Int32Array;
  private readonly places: Int32Array;

  constructor(
    private readonly A: CsrMatrix,
    private readonly transposed: CsrMatrix,
    private readonly tree: AssemblyTree,
  ) {
    this.front = new Front(A.rows);
    this.rowOf = new Int32Array(A.rows);
    this.columnOf = new Int32Array(A.rows);
    this.places = new Int32Array(A.rows);
    this.lastFront = new Int32Array(A.rows).fill(-1);
  }

  /** Sums a front from its own entries of the matrix and from what its children left. */
  assemble(index: number): void {
    const { start, items } = this.tree.unknowns;
    const own = items.subarray(start[index], start[index + 1]);
    const children = this.pending.splice(this.pending.length - this.tree.childCount[index]!);
    this.size = 0;
    for (const i of own) this.include(i, index);
    for (const { rows, columns, delayed } of children)
      for (let k = 0; k < delayed; k++) this.place(rows[k]!, columns[k]!);
    this.complete = this.size;
    for (const { rows, delayed } of children) for (let k = delayed; k < rows.length; k++) this.include(rows[k]!, index);
    for (const i of own) {
      this.includeLater(this.A, i, index);
      this.includeLater(this.transposed, i, index);
    }
    this.front.reset(this.size, this.complete);
    for (const i of own) this.addEntries(i, index);
    for (const child of children) this.addContribution(child);
    this.top = children[0]?.offset ?? this.top;
  }

  /** Hands the eliminated part of the front to the factors, and the rest to the stack. */
  store(): void {
    const { size, stride, values, eliminated } = this.front;
    const indices = this.factors.append(this.front);
    const rest = size - eliminated;
    const offset = this.top;
    this.top += rest * rest;
    if (this.top > this.stack.length) {
      const larger = allocate(2 * this.top);
      larger.set(this.stack.subarray(0, offset));
      this.stack = larger;
    }
    copyBlock(values, stride, eliminated * (stride + 1), rest, rest, this.stack, offset);
    const [rows, columns] = [indices.subarray(eliminated, size), indices.subarray(size + eliminated)];
    this.pending.push({ rows, columns, delayed: this.complete - eliminated, offset });
  }

  private place(row: number, column: number): void {
    this.front.rows[this.size] = row;
    this.front.columns[this.size] = column;
    this.rowOf[row] = this.columnOf[column] = this.size++;
  }

  private include(i: number, index: number): void {
    if (this.lastFront[i] === index) return;
    this.lastFront[i] = index;
    this.place(i, i);
  }

  private includeLater({ rowStart, columnIndex, values }: CsrMatrix, i: number, index: number): void {
    const { frontOf } = this.tree;
    for (let k = rowStart[i]!; k < rowStart[i + 1]!; k++)
      if (values[k] !== 0 && frontOf[columnIndex[k]!]! > index) this.include(columnIndex[k]!, index);
  }

  /** An entry belongs to the earlier of the fronts of its row and its column. */
  private addEntries(i: number, index: number): void {
    const { A, transposed, rowOf, columnOf } = this;
    const { frontOf } = this.tree;
    const { values, stride } = this.front;
    for (let k = A.rowStart[i]!; k < A.rowStart[i + 1]!; k++) {
      const j = A.columnIndex[k]!;
      if (A.values[k] !== 0 && frontOf[j]! >= index) values[rowOf[i]! + columnOf[j]! * stride] = A.values[k]!;
    }
    for (let k = transposed.rowStart[i]!; k < transposed.rowStart[i + 1]!; k++) {
      const j = transposed.columnIndex[k]!;
      if (transposed.values[k] !== 0 && frontOf[j]! > index)
        values[rowOf[j]! + columnOf[i]! * stride] = transposed.values[k]!;
    }
  }

  private addContribution({ rows, columns, offset }: Contribution): void {
    const { stack, places } = this;
    const { values, stride } = this.front;
    const count = rows.length;
    for (let i = 0; i < count; i++) places[i] = this.rowOf[rows[i]!]!;
    for (let j = 0, next = offset; j < count; j++) {
      const column = this.columnOf[columns[j]!]! * stride;
      for (let i = 0; i < count; i++) values[column + places[i]!]! += stack[next++]!;
    }
  }
}
