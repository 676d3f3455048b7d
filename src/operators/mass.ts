import { defineLocalOperator } from '../assembly/operator/define.js';
import { LOAD_KIND } from '../assembly/operator/load-kind.js';
import type { LocalOperator, FlagsWith } from '../assembly/operator/local-operator.js';
import { HAS_NO_FLUX } from '../assembly/operator/review.js';
import { fullPattern } from '../assembly/operator/stand-ins.js';
import { COUPLES } from '../assembly/operator/structure.js';
import type { LocalMatrix, LocalResidual } from '../assembly/terms/types.js';
import { checkBoolean, checkOptions } from '../base/options.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import type { Coefficient } from '../spaces/coefficient.js';
import type { Data } from '../spaces/data.js';
import { checkSpace, type FunctionSpace } from '../spaces/function-space.js';
import { checkQuadratureOrder } from '../spaces/local/cell-cursor.js';
import type { LocalVector, QuadraturePoint } from '../spaces/local/types.js';
import type { SpaceShape } from '../spaces/shape.js';
import type { AnyNode, AnyTreeSpace } from './leaves.js';
import { lumpedTerms, type MassTerms } from './lumping.js';
import { nonNegativeScalar } from './physical.js';

/** What {@link mass} takes. */
export interface MassOptions<W extends Dim = Dim> {
  /** The density, 1 by default. It must not be negative. */
  readonly rho?: Data<number, W> | undefined;
  /**
   * Gives a diagonal matrix with positive entries and the same total mass, on `lagrange` and `discontinuous` leaves.
   * False by default.
   */
  readonly lumped?: boolean | undefined;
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
  checkOptions('mass', given, ['rho', 'lumped', 'quadratureOrder']);
  const { rho = 1, lumped = false, quadratureOrder } = given as MassOptions;
  checkBoolean('lumped', lumped);
  checkQuadratureOrder(quadratureOrder);
  const density = nonNegativeScalar(space.grid, 'rho', rho);

  return defineLocalOperator(space, {
    [HAS_NO_FLUX]: true,
    doPatternVolume: true,
    doAlphaVolume: true,
    constantJacobian: !density.mayChange,
    [LOAD_KIND]: 'constant',
    hints: { symmetric: true, positiveSemidefinite: true },
    [COUPLES]: (row: number, column: number) => row === column,
    // With too few points, a node could be left without mass.
    quadratureOrder: lumped && (quadratureOrder ?? 0) < 2 * space.degree ? undefined : quadratureOrder,
    ...(lumped ? lumpedTerms(space, density) : consistentTerms(density)),
  });
}

function consistentTerms(density: Coefficient<number>): MassTerms {
  return {
    patternVolume: fullPattern,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) addValues(r, lfsv as AnyNode, lfsu as AnyNode, q, x, density.at(q));
    },
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      for (const q of eg.quadrature()) addMasses(mat, lfsv as AnyNode, lfsu as AnyNode, q, density.at(q));
    },
  };
}

function addValues(r: LocalResidual, v: AnyNode, u: AnyNode, q: QuadraturePoint, x: LocalVector, rho: number): void {
  if (v.children.length === 0) r.addSource(v, q, u.value(q, x), rho);
  for (let c = 0; c < v.children.length; c++) addValues(r, v.children[c]!, u.children[c]!, q, x, rho);
}

function addMasses(mat: LocalMatrix, v: AnyNode, u: AnyNode, q: QuadraturePoint, rho: number): void {
  if (v.children.length === 0) mat.addMass(v, u, q, rho);
  for (let c = 0; c < v.children.length; c++) addMasses(mat, v.children[c]!, u.children[c]!, q, rho);
}
