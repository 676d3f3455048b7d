import { checkFitsHeap } from '../../base/allocate.js';
import { memo } from '../../base/memo.js';
import { contractConstantKernel, contractPointsKernel } from '../../kernels/contract.js';
import { addElastic, addLaplacian, gradientsOf } from '../../kernels/gradient-products.js';
import { clearKernel, isUniformKernel } from '../../kernels/point-data.js';
import { isSymmetric, pullBackKernel, recipeWidth, type Recipe } from '../../kernels/pull-back.js';
import { branch, call, routine, type Call } from '../../kernels/routine.js';
import { GRADIENT, type Atom, type SpaceNode } from '../../spaces/local/local-space.js';
import { Term, type PointSet } from '../../spaces/local/point-set.js';
import { ELASTIC, FULL, MULTIPLE, recipeOf } from './forms.js';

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

/** Up to this many shape functions, a contraction keeps all sums of one symmetric block in variables, and is faster. */
const FEW_FUNCTIONS = 13;

/** The call for all blocks of a term between a node's gradient and itself, if there is one that is worth it. */
function stiffnessCall(
  set: PointSet,
  term: Term,
  blocks: readonly Block[],
  form: number,
  matrix: Float64Array,
): (() => Call) | undefined {
  const { leaf, jet } = blocks[0]!.test;
  const view = set.viewOf(leaf.owner.cell);
  const { table, transform } = view.shapes(jet);
  const offsets = Int32Array.from(new Set(blocks.map(({ test }) => test.leaf.offset)));
  const fits = blocks.every(({ test }) => test.jet === jet) && transform.rows === jet.width && jet.width > 1;
  const isElastic = form === ELASTIC && jet.width === 3;
  if (!fits || !(isElastic || (form === MULTIPLE && jet.size * offsets.length > FEW_FUNCTIONS))) return undefined;
  return () => {
    const gradients = gradientsOf(table, transform, isElastic ? 3 * jet.size : jet.size);
    const kernel = isElastic ? addElastic : addLaplacian;
    return call(kernel, gradients, view.geometry, set.weights, term.numbers, matrix, offsets, leaf.rootSize);
  };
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
  const shortCut =
    v.node === u.node && v.quantity === GRADIENT && u.quantity === GRADIENT
      ? stiffnessCall(set, term, blocks, form, matrix)
      : undefined;
  const varying = (): Call[] => (shortCut && form === MULTIPLE ? [shortCut()] : calls(false));
  const uniform = isAffine ? calls(true) : shortCut && form === ELASTIC ? [shortCut()] : undefined;
  set.addClosing([
    ...(uniform ? [branch(isUniform, uniform, [onDemand(varying)])] : varying()),
    call(clearKernel(term.numbers.length), term.numbers),
  ]);
  return term;
}

/** Calls that are compiled when first needed, and apart from the routine that holds them. */
function onDemand(calls: () => Call[]): Call {
  let run: (() => void) | undefined;
  return call(() => (run ??= routine(calls()))());
}
