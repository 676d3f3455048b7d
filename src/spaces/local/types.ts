import type { FiniteElement, ScalarFamily, ScalarLeaf } from '../../elements/element.js';
import type { CellShape } from '../../geometry/reference-cell.js';
import type { Dim, Mat, Vec } from '../../geometry/vector.js';
import type { Checked, Child, PathStep } from '../../toolkit/index.js';
import type { StepProblem } from '../../toolkit/tree/child.js';

/*
 * What an operator sees of a cell or face. These are reused cursors: whatever they return is valid until the next
 * quadrature point, and must be copied to be kept.
 */

/** A point of a quadrature rule, `q` in an operator. */
export interface QuadraturePoint<W extends Dim = Dim> {
  /** In the world. */
  readonly position: Vec<W>;
  /** The share of the cell's or face's measure. The `add…` terms apply it; `accumulate` does not. */
  readonly weight: number;
  /** The cell that holds the point; on a face, the inside one. */
  readonly cell: Cell<W>;
}

/** A point of a quadrature rule on a face. */
export interface FacePoint<W extends Dim = Dim> extends QuadraturePoint<W> {
  /** Of length one, pointing out of the inside cell. */
  readonly normal: Vec<W>;
}

interface Region<W extends Dim, Point> {
  /** Its number in the grid. */
  readonly index: number;
  /** In the world. */
  readonly centre: Vec<W>;
  /** Length, area or volume. */
  readonly measure: number;
  /** The operator's time. */
  readonly time: number;
  /** The order that `quadrature()` takes here when it is given none. */
  readonly quadratureOrder: number;
  /** Points that integrate polynomials up to `order` exactly. */
  quadrature(order?: number): readonly Point[];
}

/** A cell, `eg` in an operator. Its `centre` is the mean of its corners. */
export interface Cell<W extends Dim = Dim> extends Region<W, QuadraturePoint<W>> {
  /** Such as `'triangle'`. */
  readonly shape: CellShape;
  /** The largest distance between two corners. */
  readonly diameter: number;
}

/** A face of a cell, `ig` in an operator. */
export interface Face<W extends Dim = Dim> extends Region<W, FacePoint<W>> {
  /** The cell that the normal points out of. */
  readonly inside: Cell<W>;
  /** `undefined` on the boundary. */
  readonly outside: Cell<W> | undefined;
  /** At the centre, of length one, pointing out of the inside cell. */
  readonly normal: Vec<W>;
}

/** A face between two cells. */
export interface InteriorFace<W extends Dim = Dim> extends Face<W> {
  /** The cell that the normal points into. */
  readonly outside: Cell<W>;
}

/** The coefficients of a function in one cell, `x` in an operator. */
export interface LocalVector {
  /** The coefficient of shape function `i` of `lfsu`. */
  get(lfsu: LocalNode, i: number): number;
}

/** Any node of a space's tree on one cell. Its shape functions are those of its leaves, one leaf after another. */
export interface LocalNode {
  /** The number of shape functions. */
  readonly size: number;
  /** The highest degree of its leaves. */
  readonly degree: number;
}

/** A node whose functions have `N` components. */
export interface ValuedSpace<N extends number = number, Value = unknown> extends LocalNode {
  /** How many numbers a value has. */
  readonly components: N;
  /** At `q`, of the function with the coefficients `x`. */
  value(q: QuadraturePoint, x: LocalVector): Value;
}

/** A `lagrange` or `discontinuous` leaf. */
export interface LocalScalarSpace<W extends Dim> extends ValuedSpace<1, number> {
  /** ∇u at `q`; on a curve or a surface, the tangential one. */
  gradient(q: QuadraturePoint, x: LocalVector): Vec<W>;
  /** The second derivatives within the cell. Their trace is Δu; on a curve or a surface they are the tangential ones. */
  hessian(q: QuadraturePoint, x: LocalVector): Mat<W>;
  /** The value of each shape function at `q`. */
  shapeValues(q: QuadraturePoint): readonly number[];
  /** The gradient of each shape function at `q`. */
  shapeGradients(q: QuadraturePoint): readonly Vec<W>[];
}

/** A power of a scalar leaf. Row `i` of its gradient is the gradient of component `i`. */
export interface LocalVectorSpace<N extends number, W extends Dim> extends ValuedSpace<N, Vec<N>> {
  /** ∂uᵢ/∂xⱼ in row `i` and column `j`. */
  gradient(q: QuadraturePoint, x: LocalVector): Mat<N, W>;
  /** ∇·u, where there are as many components as coordinates. */
  divergence(this: { readonly components: W }, q: QuadraturePoint, x: LocalVector): number;
}

/** A number in 2D and a vector in 3D. */
type Curl<D extends Dim> = D extends 3 ? Vec<3> : number;

/** A `nedelec` leaf. */
export interface LocalEdgeSpace<D extends Dim, W extends Dim> extends ValuedSpace<W, Vec<W>> {
  /** ∇×u: a number in 2D and a vector in 3D. */
  curl(q: QuadraturePoint, x: LocalVector): Curl<D>;
  /** The value of each shape function at `q`. */
  shapeValues(q: QuadraturePoint): readonly Vec<W>[];
}

/** A `raviartThomas` leaf. */
export interface LocalFluxSpace<W extends Dim> extends ValuedSpace<W, Vec<W>> {
  /** ∇·u at `q`. */
  divergence(q: QuadraturePoint, x: LocalVector): number;
  /** The value of each shape function at `q`. */
  shapeValues(q: QuadraturePoint): readonly Vec<W>[];
}

/** A power node. Its first child needs no check, so that code generic in the degree can ask for it. */
export interface LocalPowerSpace<T, C> extends LocalNode {
  /** All of them, in order. */
  readonly children: readonly C[];
  /** The child of that index. */
  child<S extends PathStep>(step: 0 | Checked<S, StepProblem<T, S>>): C;
}

/** A composite node. */
export interface LocalCompositeSpace<D extends Dim, T, W extends Dim> extends LocalNode {
  /** The child of that index or name. */
  child<const S extends PathStep>(step: Checked<S, StepProblem<T, S>>): LocalSpace<D, Child<T, [S]>, W>;
}

/** The tree `T` on one cell, `lfsu` and `lfsv` in an operator. */
export type LocalSpace<D extends Dim, T, W extends Dim = D> = T extends { readonly data: FiniteElement<infer F> }
  ? F extends ScalarFamily
    ? LocalScalarSpace<W>
    : F extends 'nedelec'
      ? LocalEdgeSpace<D, W>
      : LocalFluxSpace<W>
  : T extends { readonly child: infer C; readonly degree: infer N extends number }
    ? C extends ScalarLeaf
      ? LocalVectorSpace<N, W> & LocalPowerSpace<T, LocalScalarSpace<W>>
      : LocalPowerSpace<T, LocalSpace<D, C, W>>
    : LocalCompositeSpace<D, T, W>;
