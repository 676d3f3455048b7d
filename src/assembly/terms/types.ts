import type { Dim, Mat, Vec } from '../../geometry/vector.js';
import type {
  LocalNode,
  LocalVector,
  QuadraturePoint,
  LocalScalarSpace,
  ValuedSpace,
} from '../../spaces/local/types.js';

type Has<Quantity extends string, Result = unknown> = LocalNode &
  Record<Quantity, (q: QuadraturePoint, x: LocalVector) => Result>;

/** A flux element, or a power of as many scalar leaves as the world has dimensions. */
type HasDivergence<W extends Dim> = LocalNode & { readonly components: W; readonly divergence: unknown };

type HasGradient<N extends number> = ValuedSpace<N> & Has<'gradient'>;

/** Only in 3D is the curl a vector, on which a matrix can act. */
type CurlFactor<W extends Dim> = number | (W extends 3 ? Mat<3> : never);

/** What of a function a term takes. */
export type QuantityName = 'value' | 'gradient' | 'divergence' | 'curl';

/**
 * The residual on one cell, `r` in an operator. Each `add…` is one term of the weak form at one point: it applies the
 * point's weight, and tests with every shape function v of `lfsv`. A `factor` left out is 1.
 */
export interface LocalResidual<W extends Dim = Dim> {
  /** factor · source · v */
  addSource<N extends number, Value>(
    lfsv: ValuedSpace<N, Value>,
    q: QuadraturePoint,
    source: NoInfer<Value>,
    factor?: number | Mat<NoInfer<N>>,
  ): void;
  /** (factor · flux) · ∇v; for a vector-valued v, row by row. */
  addFlux<Flux>(lfsv: Has<'gradient', Flux>, q: QuadraturePoint, flux: NoInfer<Flux>, factor?: number | Mat<W>): void;
  /** value · ∇·v */
  addDivergence(lfsv: HasDivergence<W>, q: QuadraturePoint, value: number): void;
  /** (factor · value) · ∇×v */
  addCurl<Value>(lfsv: Has<'curl', Value>, q: QuadraturePoint, value: NoInfer<Value>, factor?: CurlFactor<W>): void;
  /** Adds `value`, as it is, to the entry of shape function `i`. */
  accumulate(lfsv: LocalNode, i: number, value: number): void;
}

/**
 * The Jacobian on one cell or pair of cells, `mat` in an operator. Each `add…` is one term at one point: it applies
 * the point's weight, for every shape function v of `lfsv` and u of `lfsu`.
 */
export interface LocalMatrix<W extends Dim = Dim> {
  /** (c u) · v */
  addMass<N extends number>(
    lfsv: ValuedSpace<N>,
    lfsu: ValuedSpace<NoInfer<N>>,
    q: QuadraturePoint,
    c: number | Mat<NoInfer<N>>,
  ): void;
  /** (K ∇u) · ∇v, for each component. */
  addLaplace<N extends number>(
    lfsv: HasGradient<N>,
    lfsu: HasGradient<NoInfer<N>>,
    q: QuadraturePoint,
    K: number | Mat<W>,
  ): void;
  /** factor · (b·∇u) v, for each component. */
  addAdvection<N extends number>(
    lfsv: ValuedSpace<N>,
    lfsu: HasGradient<NoInfer<N>>,
    q: QuadraturePoint,
    b: Vec<W>,
    factor?: number,
  ): void;
  /** factor · u (b·∇v), for each component. */
  addAdvectionTransposed<N extends number>(
    lfsv: HasGradient<N>,
    lfsu: ValuedSpace<NoInfer<N>>,
    q: QuadraturePoint,
    b: Vec<W>,
    factor?: number,
  ): void;
  /** c (∇·u) v */
  addDivergence(lfsv: LocalScalarSpace<W>, lfsu: HasDivergence<W>, q: QuadraturePoint, c: number): void;
  /** c u (∇·v) */
  addDivergenceTransposed(lfsv: HasDivergence<W>, lfsu: LocalScalarSpace<W>, q: QuadraturePoint, c: number): void;
  /** c (∇·u)(∇·v) */
  addDivDiv(lfsv: HasDivergence<W>, lfsu: HasDivergence<W>, q: QuadraturePoint, c: number): void;
  /** (c ∇×u) · ∇×v */
  addCurlCurl(lfsv: Has<'curl'>, lfsu: Has<'curl'>, q: QuadraturePoint, c: CurlFactor<W>): void;
  /** λ (∇·u)(∇·v) + μ (∇u + ∇uᵀ) : ∇v */
  addElasticity(
    lfsv: HasDivergence<W> & Has<'gradient'>,
    lfsu: HasDivergence<W> & Has<'gradient'>,
    q: QuadraturePoint,
    lambda: number,
    mu: number,
  ): void;
  /**
   * Any other term: (a quantity of v) · (D · a quantity of u). A gradient that is a matrix counts row after row.
   * A number for `D` is that multiple of the identity.
   */
  addTerm<OfV extends QuantityName, OfU extends QuantityName>(
    lfsv: LocalNode & Record<NoInfer<OfV>, unknown>,
    ofV: OfV,
    lfsu: LocalNode & Record<NoInfer<OfU>, unknown>,
    ofU: OfU,
    q: QuadraturePoint,
    D: number | readonly (readonly number[])[],
  ): void;
  /** Adds `value`, as it is, to the entry of test function `i` and trial function `j`. */
  accumulate(lfsv: LocalNode, i: number, lfsu: LocalNode, j: number, value: number): void;
}

/** The entries of the Jacobian that one cell or pair of cells may write to. */
export interface LocalPattern {
  /** Links test function `i` with trial function `j`. */
  addLink(lfsv: LocalNode, i: number, lfsu: LocalNode, j: number): void;
  /** Links every test function of `lfsv` with every trial function of `lfsu`. */
  addBlock(lfsv: LocalNode, lfsu: LocalNode): void;
}
