import { memo } from '../../base/memo.js';
import { zeroMatrix } from '../../geometry/vector.js';
import { contractConstantKernel, contractPointsKernel, type Contract } from '../../kernels/contract.js';
import { isSymmetric, pullBackKernel, type PullBack, type Recipe } from '../../kernels/pull-back.js';
import type { CellView } from '../../spaces/local/cell-view.js';
import type { Atom, SpaceNode } from '../../spaces/local/local-space.js';
import type { PointSet, Rows } from '../../spaces/local/point-set.js';
import { recipeOf } from './forms.js';

/** A quantity of a node. */
export interface Operand {
  readonly node: SpaceNode;
  readonly quantity: number;
}

/** The part of a term between one test leaf and one trial leaf. */
class Block {
  private readonly pullBack: PullBack;
  private readonly pulled: Float64Array;
  private readonly testTable: Float64Array;
  private readonly trialTable: Float64Array;
  private readonly offset: number;
  private atPoints: Contract | undefined = undefined;
  private constant: Contract | undefined = undefined;

  constructor(
    private readonly test: CellView,
    private readonly trial: CellView,
    private readonly atoms: readonly [test: Atom, trial: Atom],
    private readonly recipe: Recipe,
    private readonly stride: number,
  ) {
    const [v, u] = [test.shapes(atoms[0].jet), trial.shapes(atoms[1].jet)];
    this.pullBack = pullBackKernel(v.transform, u.transform, recipe);
    this.pulled = new Float64Array(test.at.points.length * v.transform.columns * u.transform.columns);
    this.testTable = v.table.data;
    this.trialTable = u.table.data;
    this.offset = atoms[0].leaf.offset * stride + atoms[1].leaf.offset;
  }

  flush(rows: Rows, isConstant: boolean, weights: Float64Array, matrix: Float64Array): void {
    const count = isConstant ? 1 : rows.length;
    const contract = (isConstant ? this.constant : this.atPoints) ?? this.addKernel(isConstant);
    this.pullBack(rows, count, this.test.geometry, this.trial.geometry, weights, this.pulled);
    contract(this.pulled, this.testTable, this.trialTable, count, matrix, this.offset, this.stride);
  }

  private addKernel(isConstant: boolean): Contract {
    const [v, u] = [this.test.shapes(this.atoms[0].jet), this.trial.shapes(this.atoms[1].jet)];
    if (!isConstant) return (this.atPoints = contractPointsKernel(v.table, u.table));
    const symmetric = this.test === this.trial && v.transform.key === u.transform.key && isSymmetric(this.recipe);
    return (this.constant = contractConstantKernel(v.table, u.table, symmetric));
  }
}

/** One kind of term between two nodes, on one set of points: the numbers recorded there, and their way to the matrix. */
export class MatrixTerm {
  readonly rows: Rows;
  private readonly blocks: readonly Block[];
  private readonly isAffine: boolean;

  constructor(
    private readonly set: PointSet,
    v: Operand,
    u: Operand,
    form: number,
    private readonly matrix: Float64Array,
  ) {
    const [test, trial] = [set.viewOf(v.node.owner.cell), set.viewOf(u.node.owner.cell)];
    const [testAtoms, trialAtoms] = [v.node.atoms(v.quantity), u.node.atoms(u.quantity)];
    const recipe = recipeOf(form, {
      rows: testAtoms.length,
      columns: trialAtoms.length,
      testComponents: v.node.components,
      trialComponents: u.node.components,
    });
    const parts = new Map<string, { atoms: readonly [Atom, Atom]; entries: Recipe[number][] }>();
    for (const [row, column, k] of recipe)
      for (const a of testAtoms[row]!)
        for (const b of trialAtoms[column]!)
          memo(parts, `${a.leaf.id} ${b.leaf.id}`, () => ({ atoms: [a, b] as const, entries: [] })).entries.push([
            a.row,
            b.row,
            k,
          ]);
    this.blocks = [...parts.values()].map(
      ({ atoms, entries }) => new Block(test, trial, atoms, entries, u.node.rootSize),
    );
    this.rows = zeroMatrix(
      set.points.length,
      recipe.reduce((count, [, , k]) => Math.max(count, k + 1), 0),
    );
    this.isAffine = test.affine && trial.affine;
  }

  flush(): void {
    const { rows, blocks } = this;
    const first = rows[0]!;
    const isConstant = this.isAffine && allEqual(rows, first);
    for (let k = 0; k < blocks.length; k++) blocks[k]!.flush(rows, isConstant, this.set.weights, this.matrix);
    for (let q = 0; q < rows.length; q++) {
      const row = rows[q]!;
      for (let k = 0; k < row.length; k++) row[k] = 0;
    }
  }
}

function allEqual(rows: Rows, first: readonly number[]): boolean {
  for (let q = 1; q < rows.length; q++) {
    const row = rows[q]!;
    for (let k = 0; k < row.length; k++) if (row[k] !== first[k]) return false;
  }
  return true;
}
