import { defineLocalOperator } from '../assembly/operator/define.js';
import type { FlagsWith, LocalOperator } from '../assembly/operator/local-operator.js';
import { fullPattern } from '../assembly/operator/stand-ins.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { FiniteElement } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { boundaryConditions, type BoundaryEntry } from '../spaces/boundary-conditions.js';
import { coefficient, type Data, type Tensor } from '../spaces/coefficient.js';
import { checkSpace, type FunctionSpace } from '../spaces/function-space.js';
import { formatTree, type SpaceShape } from '../spaces/shape.js';
import type { Leaf } from '../toolkit/index.js';

/** The outward flux is coefficient · (u − ambient). */
export interface Robin<W extends Dim> {
  readonly coefficient: Data<number, W>;
  readonly ambient: Data<number, W>;
}

export interface DiffusionOptions<W extends Dim = Dim> {
  /** The conductivity, 1 by default. */
  readonly K?: Data<Tensor<W>, W> | undefined;
  /** The reaction rate, 0 by default. */
  readonly a0?: Data<number, W> | undefined;
  /** The source, 0 by default. */
  readonly f?: Data<number, W> | undefined;
  /** `neumann` is the outward flux −K∇u·n. It is zero where no entry says otherwise. */
  readonly boundary?:
    readonly BoundaryEntry<{ dirichlet: Data<number, W>; neumann: Data<number, W>; robin: Robin<W> }, W>[] | undefined;
  readonly quadratureOrder?: number | undefined;
}

type LagrangeLeaf = Leaf<FiniteElement<'lagrange'>>;
type DiffusionFlags = FlagsWith<
  'doPatternVolume' | 'doAlphaVolume' | 'doLambdaVolume' | 'doLambdaBoundary',
  'doAlphaBoundary'
>;

/**
 * −∇·(K∇u) + a0·u = f, with continuous elements.
 * @example diffusion(space, { K: 52, boundary: [{ on: 'hot', dirichlet: 100 }] })
 */
export function diffusion<D extends Dim, T extends LagrangeLeaf, W extends Dim>(
  space: FunctionSpace<D, T, W>,
  options?: DiffusionOptions<NoInfer<W>>,
): LocalOperator<SpaceShape<D, T, W>, DiffusionFlags>;
export function diffusion(space: FunctionSpace<Dim, LagrangeLeaf>, options: DiffusionOptions = {}): unknown {
  checkSpace('diffusion', space);
  checkOptions('diffusion', options, ['K', 'a0', 'f', 'boundary', 'quadratureOrder']);
  if (space.tree.data?.family !== 'lagrange')
    throw new BarchanError('space-mismatch', `diffusion needs a lagrange space, not ${formatTree(space.tree)}`);
  const { grid } = space;
  const { K: conductivity = 1, a0: rate = 0, f: source = 0, boundary: list = [] } = options;
  const K = coefficient(grid, 'K', 'tensor', conductivity);
  const a0 = coefficient(grid, 'a0', 'scalar', rate);
  const f = coefficient(grid, 'f', 'scalar', source);
  const boundary = boundaryConditions(grid, list, {
    dirichlet: space,
    neumann: (flux: Data<number, Dim>) => coefficient(grid, 'neumann', 'scalar', flux),
    robin(robin: Robin<Dim>) {
      checkOptions('robin', robin, ['coefficient', 'ambient']);
      return {
        h: coefficient(grid, 'the Robin coefficient', 'scalar', robin.coefficient),
        ambient: coefficient(grid, 'the ambient value', 'scalar', robin.ambient),
      };
    },
  });
  const transfers = boundary.entries.flatMap(({ robin }) => robin?.h ?? []);

  return defineLocalOperator(space, {
    doPatternVolume: true,
    doAlphaVolume: true,
    doLambdaVolume: true,
    doAlphaBoundary: transfers.length > 0,
    doLambdaBoundary: true,
    constraints: boundary.constraints,
    constantJacobian: ![K, a0, ...transfers].some(({ mayChange }) => mayChange),
    quadratureOrder: options.quadratureOrder,
    patternVolume: fullPattern,

    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) {
        r.addFlux(lfsv, q, lfsu.gradient(q, x), K.at(q));
        if (!a0.isZero) r.addSource(lfsv, q, a0.at(q) * lfsu.value(q, x));
      }
    },
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      for (const q of eg.quadrature()) {
        mat.addLaplace(lfsv, lfsu, q, K.at(q));
        if (!a0.isZero) mat.addMass(lfsv, lfsu, q, a0.at(q));
      }
    },
    lambdaVolume(eg, lfsv, r) {
      if (!f.isZero) for (const q of eg.quadrature()) r.addSource(lfsv, q, -f.at(q));
    },

    alphaBoundary(ig, lfsu, x, lfsv, r) {
      const { robin } = boundary.at(ig);
      if (robin) for (const q of ig.quadrature()) r.addSource(lfsv, q, robin.h.at(q) * lfsu.value(q, x));
    },
    jacobianBoundary(ig, lfsu, _x, lfsv, mat) {
      const { robin } = boundary.at(ig);
      if (robin) for (const q of ig.quadrature()) mat.addMass(lfsv, lfsu, q, robin.h.at(q));
    },
    lambdaBoundary(ig, lfsv, r) {
      const { neumann, robin } = boundary.at(ig);
      if (neumann) for (const q of ig.quadrature()) r.addSource(lfsv, q, neumann.at(q));
      if (robin) for (const q of ig.quadrature()) r.addSource(lfsv, q, -robin.h.at(q) * robin.ambient.at(q));
    },
  });
}
