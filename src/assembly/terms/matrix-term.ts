import { checkFitsHeap } from '../../base/allocate.js';
import { memo } from '../../base/memo.js';
import { contractConstantKernel, contractPointsKernel } from '../../kernels/contract.js';
import { clearKernel, isUniformKernel } from '../../kernels/point-data.js';
import { isSymmetric, pullBackKernel, recipeWidth, type Recipe } from '../../kernels/pull-back.js';
import { branch, call, routine, type Call } from '../../kernels/routine.js';
import type { Atom, SpaceNode } from '../../spaces/local/local-space.js';
import { Term, type PointSet } from '../../spaces/local/point-set.js';
import { FULL, recipeOf } from './forms.js';

/** A quantity of a node. */
export interface Operand {
  readonly node: SpaceNode;
  readonly quantity: number;
}

/** The part of a term between one test leaf and one trial leaf. */
interface Block {
  readonly test: Atom;
  readonly trial: Atom;
  readonly recipe: Recipe[number][];
}

/** The objects that a block takes, with its calls and their kernel. */
const BLOCK_BYTES = 2500;

function blocksOf(v: Operand, u: Operand, recipe: Recipe): Block[] {
  const [testAtoms, trialAtoms] = [v.node.atoms(v.quantity), u.node.atoms(u.quantity)];
  const blocks = new Map<string, Block>();
  for (const [row, column, k] of recipe)
    for (const test of testAtoms[row]!)
      for (const trial of trialAtoms[column]!)
        memo(blocks, `${test.leaf.id} ${trial.leaf.id}`, () => ({ test, trial, recipe: [] })).recipe.push([
          test.row,
          trial.row,
          k,
        ]);
  return [...blocks.values()];
}

/** Adds a block to the local matrix. A term that is constant on an affine cell needs its first point alone. */
function blockCalls(
  set: PointSet,
  term: Term,
  { test, trial, recipe }: Block,
  isConstant: boolean,
  matrix: Float64Array,
): Call[] {
  const [testView, trialView] = [set.viewOf(test.leaf.owner.cell), set.viewOf(trial.leaf.owner.cell)];
  const [v, u] = [testView.shapes(test.jet), trialView.shapes(trial.jet)];
  const count = isConstant ? 1 : set.points.length;
  const pulled = new Float64Array(count * v.transform.columns * u.transform.columns);
  const pullBack = pullBackKernel(v.transform, u.transform, recipe, term.width, isConstant);
  const symmetric = testView === trialView && v.transform.key === u.transform.key && isSymmetric(recipe);
  const contract = isConstant
    ? contractConstantKernel(v.table, u.table, symmetric)
    : contractPointsKernel(v.table, u.table, symmetric);
  const stride = trial.leaf.rootSize;
  return [
    call(pullBack, term.numbers, count, testView.geometry, trialView.geometry, set.weights, pulled),
    call(
      contract,
      pulled,
      v.table.data,
      u.table.data,
      count,
      matrix,
      test.leaf.offset * stride + trial.leaf.offset,
      stride,
    ),
  ];
}

/** Registers one kind of term between two nodes with a set of points, which from then on takes it to `matrix`. */
export function addMatrixTerm(set: PointSet, v: Operand, u: Operand, form: number, matrix: Float64Array): Term {
  const pairs = form === FULL ? v.node.components * u.node.components : 0;
  checkFitsHeap(BLOCK_BYTES * pairs, `a term that couples ${pairs} pairs of components`, 'Use fewer components');
  const recipe = recipeOf(form, {
    rows: v.node.widthOf(v.quantity),
    columns: u.node.widthOf(u.quantity),
    testComponents: v.node.components,
    trialComponents: u.node.components,
  });
  const term = new Term(set, v.node, u.node, recipeWidth(recipe));
  const blocks = blocksOf(v, u, recipe);
  const calls = (isConstant: boolean): Call[] =>
    blocks.flatMap((block) => blockCalls(set, term, block, isConstant, matrix));
  const isAffine = set.viewOf(v.node.owner.cell).affine && set.viewOf(u.node.owner.cell).affine;
  const isUniform = call(isUniformKernel(set.points.length, term.width), term.numbers);
  set.addClosing([
    ...(isAffine ? [branch(isUniform, calls(true), [onDemand(() => calls(false))])] : calls(false)),
    call(clearKernel(term.numbers.length), term.numbers),
  ]);
  return term;
}

/** Calls that are compiled when first needed, and apart from the routine that holds them. */
function onDemand(calls: () => Call[]): Call {
  let run: (() => void) | undefined;
  return call(() => (run ??= routine(calls()))());
}
