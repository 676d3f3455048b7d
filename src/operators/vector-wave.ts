import { defineLocalOperator } from '../assembly/operator/define.js';
import { LOAD_KIND } from '../assembly/operator/load-kind.js';
import type { FlagsWith, LocalOperator } from '../assembly/operator/local-operator.js';
import { fullPattern } from '../assembly/operator/stand-ins.js';
import { checkOptions } from '../base/options.js';
import type { FiniteElement } from '../elements/element.js';
import type { Dim, Vec } from '../geometry/vector.js';
import { boundaryConditions, type BoundaryEntry } from '../spaces/boundary-conditions.js';
import type { Data } from '../spaces/data.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import type { SpaceShape } from '../spaces/shape.js';
import type { Leaf } from '../toolkit/index.js';
import { positiveScalar } from './physical.js';
import { checkLeafSpace, type SpaceFor } from './space-for.js';

/** The medium and its walls. */
export interface VectorWaveOptions<W extends Dim = Dim> {
  /** The permittivity: positive, and 1 by default. */
  readonly epsilon?: Data<number, W> | undefined;
  /** The permeability: positive, and 1 by default. */
  readonly mu?: Data<number, W> | undefined;
  /** `dirichlet` fixes the tangential part of E, so 0 is a perfect conductor. Elsewhere n × μ⁻¹∇×E = 0. */
  readonly boundary?: readonly BoundaryEntry<{ dirichlet: Data<Vec<W>, W> | 0 }, W>[] | undefined;
  /** The polynomial degree that is integrated exactly; by default 2 on affine cells. */
  readonly quadratureOrder?: number | undefined;
}

type EdgeLeaf = Leaf<FiniteElement<'nedelec'>>;

/** The parts of R0(E) + ∂t R1(E) + ∂t² R2(E) = 0. */
export interface VectorWaveOperators<Shape extends SpaceShape<Dim, EdgeLeaf, Dim>> {
  /** ∫ μ⁻¹ ∇×E · ∇×v */
  readonly R0: LocalOperator<Shape, FlagsWith<'doPatternVolume' | 'doAlphaVolume'>>;
  /** Empty, since nothing damps the wave. */
  readonly R1: LocalOperator<Shape, FlagsWith<never>>;
  /** ∫ ε E · v */
  readonly R2: LocalOperator<Shape, FlagsWith<'doPatternVolume' | 'doAlphaVolume'>>;
}

/**
 * ∂t²(εE) + ∇×(μ⁻¹∇×E) = 0 on edge elements, as one operator for each number of time derivatives.
 * @example const { R0, R2 } = vectorWave(functionSpace(grid, nedelec(1)), { epsilon: 2, boundary: [{ dirichlet: 0 }] });
 */
export function vectorWave<D extends Dim, T extends EdgeLeaf, W extends Dim, Given = T>(
  space: SpaceFor<FunctionSpace<D, T, W>, Given, 'vectorWave needs a space of one nedelec(1)'>,
  options?: VectorWaveOptions<NoInfer<W>>,
): VectorWaveOperators<SpaceShape<D, T, W>>;
export function vectorWave(space: FunctionSpace<Dim, EdgeLeaf>, options: VectorWaveOptions = {}): unknown {
  checkLeafSpace('vectorWave', space, 'nedelec');
  checkOptions('vectorWave', options, ['epsilon', 'mu', 'boundary', 'quadratureOrder']);
  const { epsilon: permittivity = 1, mu: permeability = 1, boundary = [], quadratureOrder } = options;
  const epsilon = positiveScalar(space.grid, 'epsilon', permittivity);
  const mu = positiveScalar(space.grid, 'mu', permeability);
  const shared = {
    doPatternVolume: true,
    doAlphaVolume: true,
    constraints: boundaryConditions(space.grid, boundary, { dirichlet: space }).constraints,
    hints: { symmetric: true, positiveSemidefinite: true },
    quadratureOrder,
    patternVolume: fullPattern,
    [LOAD_KIND]: 'constant',
  } as const;

  return {
    R0: defineLocalOperator(space, {
      ...shared,
      constantJacobian: !mu.mayChange,
      alphaVolume(eg, lfsu, x, lfsv, r) {
        for (const q of eg.quadrature()) r.addCurl(lfsv, q, lfsu.curl(q, x), 1 / mu.at(q));
      },
      jacobianVolume(eg, lfsu, _x, lfsv, mat) {
        for (const q of eg.quadrature()) mat.addCurlCurl(lfsv, lfsu, q, 1 / mu.at(q));
      },
    }),
    R1: defineLocalOperator(space, { constantJacobian: true, hints: shared.hints, quadratureOrder }),
    R2: defineLocalOperator(space, {
      ...shared,
      constantJacobian: !epsilon.mayChange,
      alphaVolume(eg, lfsu, x, lfsv, r) {
        for (const q of eg.quadrature()) r.addSource(lfsv, q, lfsu.value(q, x), epsilon.at(q));
      },
      jacobianVolume(eg, lfsu, _x, lfsv, mat) {
        for (const q of eg.quadrature()) mat.addMass(lfsv, lfsu, q, epsilon.at(q));
      },
    }),
  };
}
