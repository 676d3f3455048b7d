import type { OperatorHints } from '../../assembly/operator/local-operator.js';
import { checkOptions } from '../../base/options.js';
import type { ScalarLeaf } from '../../elements/element.js';
import { dot, type Dim, type Vec } from '../../geometry/vector.js';
import type { BoundaryConditions, BoundaryEntry } from '../../spaces/boundary-conditions.js';
import { coefficient, type Coefficient } from '../../spaces/coefficient.js';
import type { Data, Tensor } from '../../spaces/data.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import { isPlainObject } from '../../spaces/value-shape.js';
import { nonNegativeScalar, semidefiniteTensor } from '../physical.js';

/** The outward flux by diffusion is coefficient · (u − ambient). */
export interface Robin<W extends Dim> {
  /** Of transfer. It must not be negative. */
  readonly coefficient: Data<number, W>;
  /** The value of u at which nothing flows. */
  readonly ambient: Data<number, W>;
}

interface DiffusionBoundary<W extends Dim> {
  dirichlet: Data<number, W>;
  neumann: Data<number, W>;
  robin: Robin<W>;
}

/** What `diffusion` takes. */
export interface DiffusionOptions<W extends Dim = Dim> {
  /** The conductivity, 1 by default. It must not be negative in any direction. */
  readonly K?: Data<Tensor<W>, W> | undefined;
  /** The reaction rate, 0 by default. A negative one gives Helmholtz's equation. */
  readonly a0?: Data<number, W> | undefined;
  /** The source, 0 by default. */
  readonly f?: Data<number, W> | undefined;
  /** `neumann` is the outward flux −K∇u·n. It is zero where no entry says otherwise. */
  readonly boundary?: readonly BoundaryEntry<DiffusionBoundary<W>, W>[] | undefined;
  /** The polynomial degree that is integrated exactly; by default 2k on affine cells. */
  readonly quadratureOrder?: number | undefined;
}

/** What `convectionDiffusion` takes. */
export interface ConvectionDiffusionOptions<W extends Dim = Dim> extends Omit<DiffusionOptions<W>, 'boundary'> {
  /** The velocity, 0 by default. */
  readonly b?: Data<Vec<W>, W> | 0 | undefined;
  /**
   * `neumann` is the whole outward flux (bu − K∇u)·n, which is zero where no entry says otherwise. `outflow` and
   * `robin` give −K∇u·n alone, and let b carry u out.
   */
  readonly boundary?: readonly BoundaryEntry<DiffusionBoundary<W> & { outflow: Data<number, W> }, W>[] | undefined;
  /** The interior penalty method, for `discontinuous` elements from degree 1 up. `'SIPG'` by default. */
  readonly method?: 'SIPG' | 'NIPG' | 'IIPG' | undefined;
  /** The factor α of that method's penalty α k(k + d − 1) n·Kn / h, 3 by default. */
  readonly penalty?: number | undefined;
}

export type ScalarFunctionSpace = FunctionSpace<Dim, ScalarLeaf>;

type Scalar = Coefficient<number>;

/** The conditions that prescribe a flux, prepared. */
export interface FluxCondition {
  readonly neumann: Scalar | undefined;
  readonly outflow?: Scalar | undefined;
  readonly robin: { readonly h: Coefficient<number>; readonly ambient: Scalar } | undefined;
}

/** ∇·(bu − K∇u) + a0·u = f: the data that all its discretisations share. */
export class Equation {
  readonly K: Coefficient<Tensor<Dim>>;
  readonly b: Coefficient<Vec<Dim>>;
  readonly a0: Scalar;
  readonly f: Scalar;

  constructor(
    readonly space: ScalarFunctionSpace,
    readonly options: ConvectionDiffusionOptions,
  ) {
    const { K = 1, b = 0, a0 = 0, f = 0 } = options;
    this.K = semidefiniteTensor(space.grid, 'K', K);
    this.b = coefficient(space.grid, 'b', 'vector', b);
    this.a0 = this.scalar('a0')(a0);
    this.f = this.scalar('f')(f);
  }

  /** What prepares the scalar data of that name. */
  scalar(name: string): (data: Data<number, Dim>) => Scalar {
    return (data) => coefficient(this.space.grid, name, 'scalar', data);
  }

  readonly robin = (robin: Robin<Dim>): NonNullable<FluxCondition['robin']> => {
    checkOptions('robin', robin, ['coefficient', 'ambient']);
    return {
      h: nonNegativeScalar(this.space.grid, 'the Robin coefficient', robin.coefficient),
      ambient: this.scalar('the ambient value')(robin.ambient),
    };
  };

  hasConstantJacobian({ entries }: BoundaryConditions<FluxCondition>): boolean {
    const transfers = entries.flatMap(({ robin }) => robin?.h ?? []);
    return ![this.K, this.b, this.a0, ...transfers].some(({ mayChange }) => mayChange);
  }

  /** What plain numbers make certain, for a discretisation that keeps the symmetry and sign of the equation. */
  hints(): OperatorHints {
    const { K = 1, a0 = 0 } = this.options;
    if (!this.b.isZero || !entriesOf(K).every((entry) => typeof entry === 'number')) return {};
    const isPositive = entriesOf(a0).every((entry) => typeof entry === 'number' && entry >= 0);
    return isPositive ? { symmetric: true, positiveSemidefinite: true } : { symmetric: true };
  }
}

/** Those of a table by cell group, or else the data themselves. */
const entriesOf = (data: unknown): unknown[] => (isPlainObject(data) ? Object.values(data) : [data]);

/** Writes Kᵀn to `out`, so that K∇u·n = ∇u·out, and returns n·Kn. */
export function conormal(K: Tensor<Dim>, n: Vec<Dim>, out: number[]): number {
  for (let j = 0; j < n.length; j++) {
    let sum = 0;
    if (typeof K === 'number') sum = K * n[j]!;
    else for (let i = 0; i < n.length; i++) sum += K[i]![j]! * n[i]!;
    out[j] = sum;
  }
  return dot(out, n);
}

/** The conductance of two in series, which is half their harmonic mean. */
export const inSeries = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : (a * b) / (a + b));

/** A boundary list whose Dirichlet values are face terms too. */
export type WeakBoundary = BoundaryConditions<FluxCondition & { readonly dirichlet: Scalar | undefined }>;
