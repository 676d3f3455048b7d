import { discontinuous, type FiniteElement } from '../../elements/element.js';
import { zeroMatrix, type Dim } from '../../geometry/vector.js';
import { functionSpace } from '../../spaces/function-space.js';
import { gridFunction, type GridFunction } from '../../spaces/grid-function.js';
import { power, type Leaf, type Power } from '../../toolkit/index.js';
import { projectOnCells } from '../cell-projection.js';
import type { DisplacementTree } from './boundary.js';
import { hooke, type Material } from './material.js';

type StressLeaf = Leaf<FiniteElement<'discontinuous'>>;
type StressTree = Power<Power<StressLeaf, 3>, 3>;

/** The stress, projected cell by cell onto polynomials of the displacement's degree. */
export function stressOf(
  material: Material,
  u: GridFunction<Dim, DisplacementTree>,
  time: number,
): GridFunction<Dim, StressTree> {
  const { dim, tree } = u.space;
  const stress: number[][] = zeroMatrix(3, 3);
  const entries: number[] = [];
  return projectOnCells(u, power(power(discontinuous(tree.child.data.degree), 3), 3), time, (q, lfsu, x) => {
    const volumetric = hooke(lfsu.gradient(q, x), material.at(q), stress);
    for (let i = dim; i < 3; i++) stress[i]![i] = material.isThin ? 0 : volumetric;
    for (let c = 0; c < 9; c++) entries[c] = stress[Math.floor(c / 3)]![c % 3]!;
    return entries;
  });
}

/** √(3/2 s : s) at each node, where s is the deviator of the stress. */
export function vonMisesOf(stress: GridFunction<Dim, StressTree>): GridFunction<Dim, StressLeaf> {
  const entries = [0, 1, 2].map((i) => stress.child(i)).map((row) => [0, 1, 2].map((j) => row.child(j).coefficients));
  const result = gridFunction(functionSpace(stress.space.grid, stress.space.tree.child.child));
  for (let node = 0; node < result.coefficients.length; node++) {
    let square = 0;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      square += (entries[i]![i]![node]! - entries[j]![j]![node]!) ** 2 / 2 + 3 * entries[i]![j]![node]! ** 2;
    }
    result.coefficients[node] = Math.sqrt(square);
  }
  return result;
}
