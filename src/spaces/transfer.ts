import { allocate } from '../base/allocate.js';
import { BarchanError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import type { Basis, Mapping } from '../elements/basis.js';
import { isScalar, type SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { descentOf, type Descent } from '../grid/refine/lineage.js';
import type { Placement } from '../grid/refine/placement.js';
import { checkSpace, type FunctionSpace, type SpaceLeaf } from './function-space.js';
import { checkGridFunction, coefficientsOf, GridFunction } from './grid-function.js';
import { formatTree } from './shape.js';

/**
 * `u` as a function of `fineSpace`, whose grid comes from that of `u` by any number of calls of `refine`. It is the
 * same function wherever `fineSpace` contains it, and else its interpolant. The trees must match, but for their
 * orderings and for the degree and continuity of scalar leaves.
 * @example transfer(functionSpace(refine(u.space.grid), u.space.tree), u)
 */
export function transfer<D extends Dim, T extends SpaceTree, W extends Dim>(
  fineSpace: FunctionSpace<D, T, W>,
  u: GridFunction<NoInfer<D>, SpaceTree, NoInfer<W>>,
): GridFunction<D, T, W> {
  checkSpace('transfer', fineSpace);
  checkGridFunction('transfer', u);
  checkLeaves(u.space, fineSpace);
  const descent = descentOf(u.space.grid, fineSpace.grid);
  if (descent === undefined)
    throw new BarchanError(
      'space-mismatch',
      "transfer needs a space on a grid that refine made from the function's; " +
        'for any other grid, use interpolate(space, u)',
    );
  const source = coefficientsOf('the function', u, u.space);
  const target = allocate(Float64Array, fineSpace.size, 'the transferred function');
  const cellsByPlacement = new Map<Placement, number[]>();
  descent.placements.forEach((placement, cell) => memo(cellsByPlacement, placement, (): number[] => []).push(cell));
  for (const leaf of fineSpace.leaves)
    transferLeaf(u.space.byLeaf.get(leaf.path), source, leaf, target, descent.parents, cellsByPlacement);
  return new GridFunction(fineSpace, target);
}

function checkLeaves(coarse: FunctionSpace, fine: FunctionSpace): void {
  const outline = ({ leaves }: FunctionSpace): string =>
    leaves.map(({ path, element }) => `${path.join()} ${isScalar(element) ? 'scalar' : element.family}`).join(';');
  if (outline(coarse) !== outline(fine))
    throw new BarchanError(
      'space-mismatch',
      `a function of ${formatTree(coarse.tree)} cannot be transferred to ${formatTree(fine.tree)}; ` +
        'build the fine space from u.space.tree',
    );
}

function transferLeaf(
  coarse: SpaceLeaf,
  source: Float64Array,
  fine: SpaceLeaf,
  target: Float64Array,
  parents: Descent['parents'],
  cellsByPlacement: ReadonlyMap<Placement, readonly number[]>,
): void {
  const from = coarse.numbering;
  const to = fine.numbering;
  // As in `interpolate`, a shared DOF takes its value from the first of its cells.
  const firstPlace = allocate(Int32Array, to.count, 'the transferred function');
  for (let k = to.ofCell.length - 1; k >= 0; k--) firstPlace[to.ofCell[k]!] = k;
  for (const [placement, cells] of cellsByPlacement) {
    const rows = prolongation(coarse.bases[placement.parent.id]!, fine.bases[placement.child.id]!, placement);
    for (const cell of cells) {
      const start = from.offsets[parents[cell]!]!;
      for (let i = 0, k = to.offsets[cell]!; i < rows.length; i++, k++) {
        if (firstPlace[to.ofCell[k]!] !== k) continue;
        const row = rows[i]!;
        let sum = 0;
        for (let j = 0; j < row.length; j++)
          sum += row[j]! * source[coarse.indices[from.ofCell[start + j]!]!]! * (from.signs?.[start + j] ?? 1);
        target[fine.indices[to.ofCell[k]!]!] = sum * (to.signs?.[k] ?? 1);
      }
    }
  }
}

/** Each DOF of the child, applied to the parent's shape functions. The parent's own map cancels. */
function prolongation({ size, value }: Basis, child: Basis, placement: Placement): Float64Array[] {
  const values = new Float64Array(size * value.width);
  return child.functionals.map((functional) => {
    const row = new Float64Array(size);
    for (const { local, weight } of functional) {
      value.evaluate(placement.toParent(local), values);
      weightInParent(weight, value.mapping, placement).forEach((factor, a) => {
        for (let j = 0; j < size; j++) row[j]! += factor * values[j * value.width + a]!;
      });
    }
    return row;
  });
}

/** A tangent is carried by J, and a normal with its area by det J·J⁻ᵀ. */
function weightInParent(weight: readonly number[], mapping: Mapping, placement: Placement): readonly number[] {
  if (mapping === 'identity') return weight;
  const [matrix, scale] =
    mapping === 'covariant' ? [placement.jacobian, 1] : [placement.inverseTransposed, placement.determinant];
  return weight.map((_, row) => scale * weight.reduce((sum, x, d) => sum + matrix[row * weight.length + d]! * x, 0));
}
