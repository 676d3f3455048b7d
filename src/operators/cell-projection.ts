import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { gridOperator } from '../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../assembly/operator/define.js';
import type { LocalSpaceOf } from '../assembly/operator/methods.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { functionSpace, type FunctionSpace } from '../spaces/function-space.js';
import { gridFunction, type GridFunction } from '../spaces/grid-function.js';
import type { LocalVector, QuadraturePoint } from '../spaces/local/types.js';
import { leavesOf, type AnyTreeSpace } from './leaves.js';

/** A quantity that derives from a function: one number for each leaf of its own tree. */
type Quantity<T extends SpaceTree> = (
  q: QuadraturePoint,
  lfsu: LocalSpaceOf<FunctionSpace<Dim, T>>,
  x: LocalVector,
) => readonly number[];

/**
 * The L2 projection of a quantity on each cell, onto a tree of equal discontinuous leaves. Nodal values would not do:
 * on an interface they could take the material of the wrong side.
 */
export function projectOnCells<T extends SpaceTree, Target extends SpaceTree>(
  u: GridFunction<Dim, T>,
  target: Target,
  time: number,
  quantity: Quantity<T>,
): GridFunction<Dim, Target>;
export function projectOnCells(u: GridFunction, target: SpaceTree, time: number, quantity: unknown): GridFunction {
  const test = functionSpace(u.space.grid, target) as AnyTreeSpace;
  const spaces = { trial: u.space as AnyTreeSpace, test };
  const projection = defineLocalOperator(spaces, {
    doAlphaVolume: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      const leaves = leavesOf(lfsv);
      const scalar = leaves[0]!;
      const { size } = scalar;
      const mass = Matrix.zeros(size, size);
      const moments = Matrix.zeros(size, leaves.length);
      for (const q of eg.quadrature()) {
        const values = (quantity as Quantity<AnyTreeSpace['tree']>)(q, lfsu, x);
        const shapes = scalar.shapeValues(q);
        const { weight } = q;
        for (let a = 0; a < size; a++) {
          for (let b = 0; b < size; b++) mass.set(a, b, mass.get(a, b) + weight * (shapes[a]! * shapes[b]!));
          for (let c = 0; c < leaves.length; c++)
            moments.set(a, c, moments.get(a, c) + weight * shapes[a]! * values[c]!);
        }
      }
      const nodal = new CholeskyDecomposition(mass).solve(moments);
      for (const [c, leaf] of leaves.entries()) for (let a = 0; a < size; a++) r.accumulate(leaf, a, nodal.get(a, c));
    },
  });
  projection.setTime(time);
  return gridFunction(test, gridOperator(spaces, projection).residual(u.coefficients));
}
