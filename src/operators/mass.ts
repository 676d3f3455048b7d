import { defineLocalOperator } from '../assembly/operator/define.js';
import type { LocalOperator, FlagsWith } from '../assembly/operator/local-operator.js';
import { fullPattern } from '../assembly/operator/stand-ins.js';
import type { LocalMatrix, LocalResidual } from '../assembly/terms/types.js';
import { checkOptions } from '../base/options.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import type { Data } from '../spaces/data.js';
import { checkSpace, type FunctionSpace } from '../spaces/function-space.js';
import type { LocalVector, QuadraturePoint } from '../spaces/local/types.js';
import type { SpaceShape } from '../spaces/shape.js';
import type { AnyNode, AnyTreeSpace } from './leaves.js';
import { nonNegativeScalar } from './physical.js';

/** What {@link mass} takes. */
export interface MassOptions<W extends Dim = Dim> {
  /** The density, 1 by default. It must not be negative. */
  readonly rho?: Data<number, W> | undefined;
  /** The polynomial degree that is integrated exactly; by default 2k on affine cells. */
  readonly quadratureOrder?: number | undefined;
}

/**
 * ∫ ρ u·v, on any tree. With `embedded`, each part of a tree has a density of its own, or none.
 * @example mass(space, { rho: { steel: 7850, copper: 8960 } })
 */
export function mass<D extends Dim, T extends SpaceTree, W extends Dim>(
  space: FunctionSpace<D, T, W>,
  options?: MassOptions<NoInfer<W>>,
): LocalOperator<SpaceShape<D, T, W>, FlagsWith<'doPatternVolume' | 'doAlphaVolume'>>;
export function mass(space: AnyTreeSpace, given: unknown = {}): unknown {
  checkSpace('mass', space);
  checkOptions('mass', given, ['rho', 'quadratureOrder']);
  const { rho = 1, quadratureOrder } = given as MassOptions;
  const density = nonNegativeScalar(space.grid, 'rho', rho);

  return defineLocalOperator(space, {
    doPatternVolume: true,
    doAlphaVolume: true,
    constantJacobian: !density.mayChange,
    hints: { symmetric: true, positiveSemidefinite: true },
    quadratureOrder,
    patternVolume: fullPattern,

    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) addValues(r, lfsv as AnyNode, lfsu as AnyNode, q, x, density.at(q));
    },
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      for (const q of eg.quadrature()) addMasses(mat, lfsv as AnyNode, lfsu as AnyNode, q, density.at(q));
    },
  });
}

function addValues(r: LocalResidual, v: AnyNode, u: AnyNode, q: QuadraturePoint, x: LocalVector, rho: number): void {
  if (v.children.length === 0) r.addSource(v, q, u.value(q, x), rho);
  for (let c = 0; c < v.children.length; c++) addValues(r, v.children[c]!, u.children[c]!, q, x, rho);
}

function addMasses(mat: LocalMatrix, v: AnyNode, u: AnyNode, q: QuadraturePoint, rho: number): void {
  if (v.children.length === 0) mat.addMass(v, u, q, rho);
  for (let c = 0; c < v.children.length; c++) addMasses(mat, v.children[c]!, u.children[c]!, q, rho);
}
