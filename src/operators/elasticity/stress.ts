import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { gridOperator } from '../../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../../assembly/operator/define.js';
import { discontinuous, type FiniteElement } from '../../elements/element.js';
import { zeroMatrix, type Dim } from '../../geometry/vector.js';
import { functionSpace } from '../../spaces/function-space.js';
import { gridFunction, type GridFunction } from '../../spaces/grid-function.js';
import { power, type Leaf, type Power } from '../../toolkit/index.js';
import type { DisplacementSpace, DisplacementTree } from './boundary.js';
import { hooke, type Material } from './material.js';

type StressLeaf = Leaf<FiniteElement<'discontinuous'>>;
type StressTree = Power<Power<StressLeaf, 3>, 3>;

/**
 * The stress, projected cell by cell onto polynomials of the displacement's degree. Nodal values would not do: on an
 * interface they could take the material of the wrong side.
 */
export function stressOf(
  trial: DisplacementSpace,
  material: Material,
  u: GridFunction<Dim, DisplacementTree>,
  time: number,
): GridFunction<Dim, StressTree> {
  const test = functionSpace(trial.grid, power(power(discontinuous(trial.tree.child.data.degree), 3), 3));
  const spaces = { trial, test };
  const stress: number[][] = zeroMatrix(3, 3);
  const projection = defineLocalOperator(spaces, {
    doAlphaVolume: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      const scalar = lfsv.child(0).child(0);
      const { size } = scalar;
      const mass = Matrix.zeros(size, size);
      const moments = Matrix.zeros(size, 9);
      for (const q of eg.quadrature()) {
        const volumetric = hooke(lfsu.gradient(q, x), material.at(q), stress);
        for (let i = trial.dim; i < 3; i++) stress[i]![i] = material.isThin ? 0 : volumetric;
        const shapes = scalar.shapeValues(q);
        const { weight } = q;
        for (let a = 0; a < size; a++) {
          for (let b = 0; b < size; b++) mass.set(a, b, mass.get(a, b) + weight * (shapes[a]! * shapes[b]!));
          for (let c = 0; c < 9; c++)
            moments.set(a, c, moments.get(a, c) + weight * shapes[a]! * stress[Math.floor(c / 3)]![c % 3]!);
        }
      }
      const nodal = new CholeskyDecomposition(mass).solve(moments);
      for (let c = 0; c < 9; c++) for (let a = 0; a < size; a++) r.accumulate(lfsv, c * size + a, nodal.get(a, c));
    },
  });
  projection.setTime(time);
  return gridFunction(test, gridOperator(spaces, projection).residual(u));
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
