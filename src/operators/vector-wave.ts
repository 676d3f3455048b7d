import { defineLocalOperator } from '../assembly/operator/define.js';
import type { FlagsWith, LocalOperator } from '../assembly/operator/local-operator.js';
import { fullPattern } from '../assembly/operator/stand-ins.js';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions, checkPositive } from '../base/options.js';
import type { FiniteElement } from '../elements/element.js';
import type { Dim, Vec } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { boundaryConditions, type BoundaryEntry } from '../spaces/boundary-conditions.js';
import { coefficient, type Coefficient, type Data } from '../spaces/coefficient.js';
import { checkSpace, type FunctionSpace } from '../spaces/function-space.js';
import { formatTree, type SpaceShape } from '../spaces/shape.js';
import type { Leaf } from '../toolkit/index.js';

/** The medium and its walls. */
export interface VectorWaveOptions<W extends Dim = Dim> {
  /** The permittivity, 1 by default. */
  readonly epsilon?: Data<number, W> | undefined;
  /** The permeability, 1 by default. */
  readonly mu?: Data<number, W> | undefined;
  /** `dirichlet` fixes the tangential part of E, so 0 is a perfect conductor. Elsewhere n × μ⁻¹∇×E = 0. */
  readonly boundary?: readonly BoundaryEntry<{ dirichlet: Data<Vec<W>, W> | 0 }, W>[] | undefined;
  readonly quadratureOrder?: number | undefined;
}

type EdgeLeaf = Leaf<FiniteElement<'nedelec'>>;
type VolumeFlags = FlagsWith<'doPatternVolume' | 'doAlphaVolume'>;

/** The parts of R0(E) + ∂t R1(E) + ∂t² R2(E) = 0. */
export interface VectorWaveOperators<Shape extends SpaceShape<Dim, EdgeLeaf, Dim>> {
  /** ∫ μ⁻¹ ∇×E · ∇×v */
  readonly R0: LocalOperator<Shape, VolumeFlags>;
  /** Empty, since nothing damps the wave. */
  readonly R1: LocalOperator<Shape, FlagsWith<never>>;
  /** ∫ ε E · v */
  readonly R2: LocalOperator<Shape, VolumeFlags>;
}

/**
 * ∂t²(εE) + ∇×(μ⁻¹∇×E) = 0 on edge elements, as one operator for each number of time derivatives.
 * @example const { R0, R2 } = vectorWave(space, { epsilon: 2, boundary: [{ dirichlet: 0 }] });
 */
export function vectorWave<D extends Dim, T extends EdgeLeaf, W extends Dim>(
  space: FunctionSpace<D, T, W>,
  options?: VectorWaveOptions<NoInfer<W>>,
): VectorWaveOperators<SpaceShape<D, T, W>>;
export function vectorWave(space: FunctionSpace<Dim, EdgeLeaf>, options: VectorWaveOptions = {}): unknown {
  checkSpace('vectorWave', space);
  checkOptions('vectorWave', options, ['epsilon', 'mu', 'boundary', 'quadratureOrder']);
  if (space.tree.data?.family !== 'nedelec')
    throw new BarchanError('space-mismatch', `vectorWave needs a nedelec space, not ${formatTree(space.tree)}`);
  const { epsilon: permittivity = 1, mu: permeability = 1, boundary = [], quadratureOrder } = options;
  const epsilon = positiveCoefficient(space.grid, 'epsilon', permittivity);
  const mu = positiveCoefficient(space.grid, 'mu', permeability);
  const shared = {
    doPatternVolume: true,
    doAlphaVolume: true,
    constraints: boundaryConditions(space.grid, boundary, { dirichlet: space }).constraints,
    hints: { symmetric: true, positiveSemidefinite: true },
    quadratureOrder,
    patternVolume: fullPattern,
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

function positiveCoefficient(
  grid: Grid<Dim, Dim>,
  name: string,
  data: Data<number, Dim>,
): Pick<Coefficient<number>, 'mayChange' | 'at'> {
  const values = coefficient(grid, name, 'scalar', data);
  if (values.isConstant) checkPositive(name, data);
  return {
    mayChange: values.mayChange,
    at(q) {
      const value = values.at(q);
      if (value <= 0) checkPositive(`${name} at ${describe(q.position)}`, value);
      return value;
    },
  };
}
