import type { LocalSpaceOf } from '../../assembly/operator/methods.js';
import type { LocalMatrix, LocalResidual } from '../../assembly/terms/types.js';
import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { zeroMatrix, type Dim, type Mat, type Vec } from '../../geometry/vector.js';
import { structuredGrid } from '../../grid/structured.js';
import { coefficient, type Coefficient } from '../../spaces/coefficient.js';
import type { Data } from '../../spaces/data.js';
import type { Cell, LocalVector, QuadraturePoint } from '../../spaces/local/types.js';
import { nonNegativeScalar, positiveScalar } from '../physical.js';
import { trace } from '../trace.js';
import type { FlowSpace } from './taylor-hood.js';

type Local = LocalSpaceOf<FlowSpace>;

interface FluidData {
  readonly mu?: Data<number, Dim> | undefined;
  readonly rho: Data<number, Dim>;
  readonly f?: Data<Vec<Dim>, Dim> | 0 | undefined;
  readonly viscousForm?: unknown;
}

/** V8 discards the code that it optimised for a class with the last instance, so one on a single cell is kept. */
let specimen: Fluid | undefined;

export function fluidOn({ grid }: FlowSpace, data: FluidData): Fluid {
  specimen ??= new Fluid(structuredGrid({ cells: [1, 1] }), { rho: 0 });
  return new Fluid(grid, data);
}

/** The volume terms ∫ σ : ∇v + ρ ((u·∇)u)·v − (∇·u) w − f·v, with σ = μD(u) − pI. */
export class Fluid {
  readonly mu: Coefficient<number>;
  readonly rho: Coefficient<number>;
  readonly f: Coefficient<Vec<Dim>>;
  readonly isSymmetric: boolean;
  private readonly stress: number[][];
  private readonly scaledGradient: number[][];

  constructor(grid: FlowSpace['grid'], { mu = 1, rho, f = 0, viscousForm = 'gradient' }: FluidData) {
    if (viscousForm !== 'gradient' && viscousForm !== 'symmetric')
      throw new BarchanError(
        'invalid-argument',
        `viscousForm must be 'gradient' or 'symmetric', not ${describe(viscousForm)}`,
      );
    this.mu = positiveScalar(grid, 'mu', mu);
    this.rho = nonNegativeScalar(grid, 'rho', rho);
    this.f = coefficient(grid, 'f', 'vector', f);
    this.isSymmetric = viscousForm === 'symmetric';
    this.stress = zeroMatrix(grid.dim, grid.dim);
    this.scaledGradient = zeroMatrix(grid.dim, grid.dim);
  }

  /** σ, in a reused matrix. */
  stressAt(q: QuadraturePoint, gradient: Mat<Dim>, pressure: number): Mat<Dim> {
    const { stress } = this;
    const mu = this.mu.at(q);
    const transposed = this.isSymmetric ? mu : 0;
    if (stress.length === 2) stressIn2D(gradient, mu, transposed, pressure, stress);
    else
      for (let i = 0; i < stress.length; i++) {
        const row = stress[i]!;
        for (let j = 0; j < row.length; j++) row[j] = mu * gradient[i]![j]! + transposed * gradient[j]![i]!;
        row[i]! -= pressure;
      }
    return stress;
  }

  /** σ : ∇v − (∇·u) w, which is linear in x. */
  addStokes(eg: Cell, lfsu: Local, x: LocalVector, lfsv: Local, r: LocalResidual): void {
    const u = lfsu.child(0),
      p = lfsu.child(1),
      v = lfsv.child(0),
      w = lfsv.child(1);
    for (const q of eg.quadrature()) {
      const gradient = u.gradient(q, x);
      r.addFlux(v, q, this.stressAt(q, gradient, p.value(q, x)));
      r.addSource(w, q, -trace(gradient));
    }
  }

  addNavierStokes(eg: Cell, lfsu: Local, x: LocalVector, lfsv: Local, r: LocalResidual): void {
    this.addStokes(eg, lfsu, x, lfsv, r);
    this.addConvection(eg, lfsu, x, x, lfsv, r);
  }

  /** ρ ((a·∇)b)·v for the velocities of `a` and `b`. */
  addConvection(eg: Cell, lfsu: Local, a: LocalVector, b: LocalVector, lfsv: Local, r: LocalResidual): void {
    if (this.rho.isZero) return;
    const u = lfsu.child(0),
      v = lfsv.child(0);
    for (const q of eg.quadrature()) r.addSource(v, q, u.value(q, a), this.times(this.rho.at(q), u.gradient(q, b)));
  }

  addLoad(eg: Cell, lfsv: Local, r: LocalResidual): void {
    const v = lfsv.child(0);
    if (!this.f.isZero) for (const q of eg.quadrature()) r.addSource(v, q, this.f.at(q), -1);
  }

  addJacobian(eg: Cell, lfsu: Local, x: LocalVector, lfsv: Local, mat: LocalMatrix): void {
    const u = lfsu.child(0),
      p = lfsu.child(1),
      v = lfsv.child(0),
      w = lfsv.child(1);
    for (const q of eg.quadrature()) {
      if (this.isSymmetric) mat.addElasticity(v, u, q, 0, this.mu.at(q));
      else mat.addLaplace(v, u, q, this.mu.at(q));
      mat.addDivergenceTransposed(v, p, q, -1);
      mat.addDivergence(w, u, q, -1);
      if (this.rho.isZero) continue;
      const rho = this.rho.at(q);
      mat.addAdvection(v, u, q, u.value(q, x), rho); // ρ (u·∇)δu
      mat.addMass(v, u, q, this.times(rho, u.gradient(q, x))); // ρ (δu·∇)u
    }
  }

  private times(factor: number, gradient: Mat<Dim>): Mat<Dim> {
    const product = this.scaledGradient;
    for (let i = 0; i < product.length; i++)
      for (let j = 0; j < product.length; j++) product[i]![j] = factor * gradient[i]![j]!;
    return product;
  }
}

/** Writes a ∇u + b ∇uᵀ − p I in two dimensions, where loops would cost more than the entries do. */
function stressIn2D(gradient: Mat<Dim>, a: number, b: number, p: number, stress: number[][]): void {
  const ux = gradient[0]!,
    uy = gradient[1]!,
    sx = stress[0]!,
    sy = stress[1]!;
  sx[0] = (a + b) * ux[0]! - p;
  sx[1] = a * ux[1]! + b * uy[0]!;
  sy[0] = a * uy[0]! + b * ux[1]!;
  sy[1] = (a + b) * uy[1]! - p;
}
