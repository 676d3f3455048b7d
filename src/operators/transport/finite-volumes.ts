import { gridOperator } from '../../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../../assembly/operator/define.js';
import { REVIEW } from '../../assembly/operator/review.js';
import { discontinuous } from '../../elements/element.js';
import { dot, zeroVector, type Dim, type Vec } from '../../geometry/vector.js';
import type { Coefficient } from '../../spaces/coefficient.js';
import { functionSpace } from '../../spaces/function-space.js';
import { gridFunction, type GridFunction } from '../../spaces/grid-function.js';
import type { Cell, Face, InteriorFace } from '../../spaces/local/types.js';
import { power } from '../../toolkit/index.js';
import { conormal, inSeries, type Equation, type WeakBoundary } from './equation.js';
import { faceCoupled } from './face-coupled.js';
import { withFluxes, type Solution } from './fluxes.js';
import type { Terms } from './galerkin.js';
import { StableStep } from './stable-step.js';
import { twoPointReview } from './two-point-limit.js';

const midpoint = <Point>(region: { quadrature(order: number): readonly Point[] }): Point => region.quadrature(0)[0]!;

function distance(a: Vec<Dim>, b: Vec<Dim>): number {
  let sum = 0;
  for (let w = 0; w < a.length; w++) sum += (a[w]! - b[w]!) ** 2;
  return Math.sqrt(sum);
}

/** The flux through a whole face: ofInside · u⁻ + ofOutside · u⁺. On the boundary u⁺ is the entry's datum. */
class TwoPointFlux {
  ofInside = NaN;
  ofOutside = NaN;
  private readonly scratch: number[];

  constructor(
    private readonly equation: Equation,
    private readonly boundary: WeakBoundary,
  ) {
    this.scratch = zeroVector<Dim>(equation.space.dimWorld);
  }

  onSkeleton(ig: InteriorFace): void {
    const conductivity = 2 * inSeries(this.conductivity(ig, ig.inside), this.conductivity(ig, ig.outside));
    this.upwind(ig, conductivity / distance(ig.inside.centre, ig.outside.centre));
  }

  onBoundary(ig: Face): void {
    const { dirichlet, outflow, robin } = this.boundary.at(ig);
    const { measure } = ig;
    if (dirichlet) return this.upwind(ig, this.conductanceTo(ig));
    if (robin) {
      // Eliminating u on the face puts the half cell and the transfer in series.
      const transfer = inSeries(this.conductanceTo(ig), robin.h.at(midpoint(ig)));
      this.ofInside = measure * (this.speed(ig) + transfer);
      this.ofOutside = -measure * transfer;
    } else {
      this.ofInside = outflow ? measure * this.speed(ig) : 0;
      this.ofOutside = measure;
    }
  }

  datum(ig: Face): Coefficient<number> | undefined {
    const { dirichlet, neumann, outflow, robin } = this.boundary.at(ig);
    return dirichlet ?? neumann ?? outflow ?? robin?.ambient;
  }

  private upwind(ig: Face, conductance: number): void {
    const speed = this.speed(ig);
    const { measure } = ig;
    this.ofInside = measure * (Math.max(speed, 0) + conductance);
    this.ofOutside = measure * (Math.min(speed, 0) - conductance);
  }

  private speed(ig: Face): number {
    const { b } = this.equation;
    if (b.isZero) return 0;
    const q = midpoint(ig);
    return dot(b.at(q), q.normal);
  }

  private conductivity({ normal }: Face, cell: Cell): number {
    return conormal(this.equation.K.at(midpoint(cell)), normal, this.scratch);
  }

  private conductanceTo(ig: Face): number {
    return this.conductivity(ig, ig.inside) / distance(ig.inside.centre, ig.centre);
  }
}

/** Cell-centred finite volumes with two-point fluxes and upwinding. A cell has one DOF, so each term is one entry. */
export function finiteVolumes(equation: Equation, boundary: WeakBoundary): unknown {
  const { a0, f } = equation;
  const { quadratureOrder } = equation.options;
  const flux = new TwoPointFlux(equation, boundary);
  const stable = new StableStep(equation.space.grid.cellCount);

  function integral(data: Coefficient<number>, eg: Cell): number {
    if (data.isZero) return 0;
    if (quadratureOrder === undefined) return eg.measure * data.at(midpoint(eg));
    let sum = 0;
    for (const q of eg.quadrature()) sum += q.weight * data.at(q);
    return sum;
  }

  const terms: Terms<'Boundary'> = {
    alphaBoundary(ig, lfsu, x, lfsv, r) {
      flux.onBoundary(ig);
      stable.add(ig.inside, Math.max(flux.ofInside, 0));
      r.accumulate(lfsv, 0, flux.ofInside * x.get(lfsu, 0));
    },
    jacobianBoundary(ig, lfsu, _x, lfsv, mat) {
      flux.onBoundary(ig);
      mat.accumulate(lfsv, 0, lfsu, 0, flux.ofInside);
    },
    lambdaBoundary(ig, lfsv, r) {
      const datum = flux.datum(ig);
      if (!datum) return;
      flux.onBoundary(ig);
      r.accumulate(lfsv, 0, flux.ofOutside * datum.at(midpoint(ig)));
    },
  };

  const operator = defineLocalOperator(equation.space, {
    ...faceCoupled(equation, boundary),
    hints: equation.hints(),
    [REVIEW]: twoPointReview(equation, boundary),
    ...terms,
    ...stable.hooks(),

    alphaVolume(eg, lfsu, x, lfsv, r) {
      const reaction = integral(a0, eg);
      stable.add(eg, Math.max(reaction, 0));
      r.accumulate(lfsv, 0, reaction * x.get(lfsu, 0));
    },
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      mat.accumulate(lfsv, 0, lfsu, 0, integral(a0, eg));
    },
    lambdaVolume(eg, lfsv, r) {
      r.accumulate(lfsv, 0, -integral(f, eg));
    },

    alphaSkeleton(ig, uIn, xIn, vIn, uOut, xOut, vOut, rIn, rOut) {
      flux.onSkeleton(ig);
      stable.add(ig.inside, flux.ofInside);
      stable.add(ig.outside, -flux.ofOutside);
      const total = flux.ofInside * xIn.get(uIn, 0) + flux.ofOutside * xOut.get(uOut, 0);
      rIn.accumulate(vIn, 0, total);
      rOut.accumulate(vOut, 0, -total);
    },
    jacobianSkeleton(ig, uIn, _xIn, vIn, uOut, _xOut, vOut, inIn, inOut, outIn, outOut) {
      flux.onSkeleton(ig);
      inIn.accumulate(vIn, 0, uIn, 0, flux.ofInside);
      inOut.accumulate(vIn, 0, uOut, 0, flux.ofOutside);
      outIn.accumulate(vOut, 0, uIn, 0, -flux.ofInside);
      outOut.accumulate(vOut, 0, uOut, 0, -flux.ofOutside);
    },
  });
  return withFluxes(operator, equation, { field: (u, time) => meanFlux(flux, u, time) });
}

/** Σ F (x_face − x_cell) / |cell| over the outward fluxes F of a cell, which is exact for a constant field. */
function meanFlux(flux: TwoPointFlux, u: Solution, time: number): GridFunction {
  const { grid, dimWorld } = u.space;
  const spaces = { trial: u.space, test: functionSpace(grid, power(discontinuous(0), dimWorld)) };
  const arm = (ig: Face, cell: Cell, w: number): number => (ig.centre[w]! - cell.centre[w]!) / cell.measure;
  const moments = defineLocalOperator(spaces, {
    doAlphaSkeleton: true,
    doAlphaBoundary: true,
    alphaSkeleton(ig, uIn, xIn, vIn, uOut, xOut, vOut, rIn, rOut) {
      flux.onSkeleton(ig);
      const total = flux.ofInside * xIn.get(uIn, 0) + flux.ofOutside * xOut.get(uOut, 0);
      for (let w = 0; w < dimWorld; w++) {
        rIn.accumulate(vIn, w, total * arm(ig, ig.inside, w));
        rOut.accumulate(vOut, w, -total * arm(ig, ig.outside, w));
      }
    },
    alphaBoundary(ig, lfsu, x, lfsv, r) {
      flux.onBoundary(ig);
      const total = flux.ofInside * x.get(lfsu, 0) + flux.ofOutside * (flux.datum(ig)?.at(midpoint(ig)) ?? 0);
      for (let w = 0; w < dimWorld; w++) r.accumulate(lfsv, w, total * arm(ig, ig.inside, w));
    },
  });
  moments.setTime(time);
  return gridFunction(spaces.test, gridOperator(spaces, moments).residual(u));
}
