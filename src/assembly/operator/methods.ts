import type { Dim } from '../../geometry/vector.js';
import type { Cell, Face, InteriorFace, LocalSpace, LocalVector } from '../../spaces/local/types.js';
import type { SpaceShape } from '../../spaces/shape.js';
import type { LocalMatrix, LocalPattern, LocalResidual } from '../terms/types.js';
import type { Kind, Place } from './places.js';

/** A space on one cell: `LocalSpaceOf<typeof space>` is the type of `lfsu`. */
export type LocalSpaceOf<S extends SpaceShape> = LocalSpace<S['dim'], S['tree'], S['dimWorld']>;

/* Signatures are properties, not methods, which the compiler would check in both directions. */

/** The methods at a place with one cell: the volume, and the boundary. */
interface OneSided<G, U, V, W extends Dim, Linear> {
  pattern: (lfsu: U, lfsv: V, pattern: LocalPattern) => void;
  alpha: (g: G, lfsu: U, x: LocalVector, lfsv: V, r: LocalResidual<W>) => void;
  lambda: (g: G, lfsv: V, r: LocalResidual<W>) => void;
  jacobian: (g: G, lfsu: U, x: LocalVector, lfsv: V, mat: LocalMatrix<W>) => void;
  jacobianApply: Linear extends false
    ? (g: G, lfsu: U, x: LocalVector, z: LocalVector, lfsv: V, y: LocalResidual<W>) => void
    : (g: G, lfsu: U, z: LocalVector, lfsv: V, y: LocalResidual<W>) => void;
}

type Sides<U, V, W extends Dim> = [
  ig: InteriorFace<W>,
  lfsuInside: U,
  xInside: LocalVector,
  lfsvInside: V,
  lfsuOutside: U,
  xOutside: LocalVector,
  lfsvOutside: V,
];

type NonlinearSides<U, V, W extends Dim> = [
  ig: InteriorFace<W>,
  lfsuInside: U,
  xInside: LocalVector,
  zInside: LocalVector,
  lfsvInside: V,
  lfsuOutside: U,
  xOutside: LocalVector,
  zOutside: LocalVector,
  lfsvOutside: V,
];

type Residuals<W extends Dim> = [rInside: LocalResidual<W>, rOutside: LocalResidual<W>];

/** The side of the test space comes first, and then that of the trial space. */
type Matrices<W extends Dim> = [
  insideInside: LocalMatrix<W>,
  insideOutside: LocalMatrix<W>,
  outsideInside: LocalMatrix<W>,
  outsideOutside: LocalMatrix<W>,
];

/** The methods on a face between two cells. */
interface TwoSided<U, V, W extends Dim, Linear> {
  pattern: (
    lfsuInside: U,
    lfsvInside: V,
    lfsuOutside: U,
    lfsvOutside: V,
    insideOutside: LocalPattern,
    outsideInside: LocalPattern,
  ) => void;
  alpha: (...args: [...Sides<U, V, W>, ...Residuals<W>]) => void;
  lambda: (...args: [ig: InteriorFace<W>, lfsvInside: V, lfsvOutside: V, ...Residuals<W>]) => void;
  jacobian: (...args: [...Sides<U, V, W>, ...Matrices<W>]) => void;
  jacobianApply: Linear extends false
    ? (...args: [...NonlinearSides<U, V, W>, ...Residuals<W>]) => void
    : (...args: [...Sides<U, V, W>, ...Residuals<W>]) => void;
}

interface AtPlace<U, V, W extends Dim, Linear> {
  Volume: OneSided<Cell<W>, U, V, W, Linear>;
  VolumePostSkeleton: OneSided<Cell<W>, U, V, W, Linear>;
  Boundary: OneSided<Face<W>, U, V, W, Linear>;
  Skeleton: TwoSided<U, V, W, Linear>;
}

type PairOf<Name> = { [K in Kind]: Name extends `${K}${infer At extends Place}` ? [K, At] : never }[Kind];

type TermMethods<Table extends Record<Place, Record<Kind, unknown>>> = {
  [Name in `${Kind}${Place}`]: Table[PairOf<Name>[1]][PairOf<Name>[0]];
};

/**
 * The signature of every method, for operators written as classes. `Linear` is the operator's `isLinear`.
 * @example
 * class Source {
 *   readonly doLambdaVolume = true;
 *   lambdaVolume(...[eg, lfsv, r]: Parameters<OperatorMethods<typeof space>['lambdaVolume']>) {}
 * }
 */
export type OperatorMethods<Trial extends SpaceShape, Linear = true, Test extends SpaceShape = Trial> = TermMethods<
  AtPlace<LocalSpaceOf<Trial>, LocalSpaceOf<Test>, Trial['dimWorld'], Linear>
> & {
  skipEntity: (eg: Cell<Trial['dimWorld']>) => boolean;
  skipIntersection: (ig: Face<Trial['dimWorld']>) => boolean;
};
