import type { LocalSpaceOf } from '../../assembly/operator/methods.js';
import type { LocalMatrix, LocalResidual } from '../../assembly/terms/types.js';
import { dot, zeroVector, type Dim, type Vec } from '../../geometry/vector.js';
import type { Coefficient } from '../../spaces/coefficient.js';
import type { Tensor } from '../../spaces/data.js';
import type { Face, FacePoint, LocalVector } from '../../spaces/local/types.js';
import { conormal, inSeries, type ScalarFunctionSpace } from './equation.js';

type Local = LocalSpaceOf<ScalarFunctionSpace>;
type Values<Value> = Pick<Coefficient<Value>, 'at' | 'isConstant' | 'isZero'>;

/**
 * The numerical flux at one point of a face:
 * ofInside · u⁻ + ofOutside · u⁺ − inside·∇u⁻ − outside·∇u⁺. On the boundary u⁺ is the Dirichlet value.
 */
export class NumericalFlux {
  /** Keeps the class's layout, and so its optimised code, from one problem to the next. See `keepSpecimen`. */
  static readonly specimen = new NumericalFlux(nothing(0), nothing([0]), 1, NaN, NaN);

  /** ω Kᵀn on each side. The weights ω favour the side that conducts less, which keeps jumps in K harmless. */
  readonly inside: number[];
  readonly outside: number[];
  /** The penalty and the upwind part of b·n. */
  ofInside = NaN;
  ofOutside = NaN;
  /** α k(k + d − 1) / h */
  private scale = NaN;
  /** The normal that the numbers hold for, where they depend on nothing else. The points of a flat face share theirs. */
  private normal: Vec<Dim> | undefined = undefined;

  constructor(
    private readonly K: Values<Tensor<Dim>>,
    private readonly b: Values<Vec<Dim>>,
    dimWorld: Dim,
    /** α k(k + d − 1) */
    private readonly penalty: number,
    /** The factor of the term [u]{K∇v·n}. */
    private readonly theta: number,
  ) {
    this.inside = zeroVector<Dim>(dimWorld);
    this.outside = zeroVector<Dim>(dimWorld);
  }

  enter(ig: Face): void {
    const { inside, outside } = ig;
    const smallest = outside === undefined ? inside.measure : Math.min(inside.measure, outside.measure);
    this.scale = (this.penalty * ig.measure) / smallest;
    this.normal = undefined;
  }

  moveTo(ig: Face, q: FacePoint): void {
    if (q.normal !== this.normal) this.evaluate(ig, q);
  }

  /** ∫ flux [v] + θ [u]{K∇v·n} on an interior face. */
  // prettier-ignore
  addResidual(
    ig: Face,
    uIn: Local, xIn: LocalVector, vIn: Local,
    uOut: Local, xOut: LocalVector, vOut: Local,
    rIn: LocalResidual<Dim>, rOut: LocalResidual<Dim>,
  ): void {
    const { inside, outside, theta } = this;
    this.enter(ig);
    for (const q of ig.quadrature()) {
      this.moveTo(ig, q);
      const here = uIn.value(q, xIn);
      const there = uOut.value(q, xOut);
      const mean = dot(inside, uIn.gradient(q, xIn)) + dot(outside, uOut.gradient(q, xOut));
      const total = this.ofInside * here + this.ofOutside * there - mean;
      rIn.addSource(vIn, q, total);
      rOut.addSource(vOut, q, -total);
      rIn.addFlux(vIn, q, inside, theta * (here - there));
      rOut.addFlux(vOut, q, outside, theta * (here - there));
    }
  }

  /** The derivative of those terms by u on one side, for v on one side. A side's sign is the one it has in a jump. */
  addBlock(q: FacePoint, lfsv: Local, signOfV: Sign, lfsu: Local, signOfU: Sign, mat: LocalMatrix<Dim>): void {
    mat.addMass(lfsv, lfsu, q, signOfV * (signOfU > 0 ? this.ofInside : this.ofOutside));
    mat.addAdvection(lfsv, lfsu, q, signOfU > 0 ? this.inside : this.outside, -signOfV);
    mat.addAdvectionTransposed(lfsv, lfsu, q, signOfV > 0 ? this.inside : this.outside, signOfU * this.theta);
  }

  private evaluate(ig: Face, q: FacePoint): void {
    const { inside, outside, K, b } = this;
    const { normal } = q;
    let conductivity = conormal(K.at(q), normal, inside);
    if (ig.outside !== undefined) {
      const beyond = conormal(K.at(q, ig.outside), normal, outside);
      const weight = conductivity === beyond ? 0.5 : beyond / (conductivity + beyond);
      for (let w = 0; w < inside.length; w++) {
        inside[w]! *= weight;
        outside[w]! *= 1 - weight;
      }
      conductivity = 2 * inSeries(conductivity, beyond);
    }
    const sigma = this.scale * conductivity;
    const speed = b.isZero ? 0 : dot(b.at(q), normal);
    this.ofInside = Math.max(speed, 0) + sigma;
    this.ofOutside = Math.min(speed, 0) - sigma;
    if (K.isConstant && b.isConstant) this.normal = normal;
  }
}

/** 1 for the inside of a face, and −1 for the outside. */
type Sign = 1 | -1;

function nothing<Value>(zero: Value): Values<Value> {
  return { at: () => zero, isConstant: true, isZero: true };
}
