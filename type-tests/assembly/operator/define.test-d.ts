import { defineLocalOperator, discontinuous, functionSpace, gridOperator, lagrange, power, solve } from 'barchan';
import { structuredGrid } from 'barchan';
import type { Cell, Face, FlagsOf, InteriorFace, LocalMatrix, LocalResidual, LocalVector } from 'barchan';
import type { LocalFluxSpace, OperatorMethods, LocalScalarSpace } from 'barchan';
import { raviartThomas } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const space = functionSpace(grid, lagrange(1));
const zero = new Float64Array(space.size);
declare const maybe: boolean;

// No parameter needs an annotation, and flags are literal types with their defaults.
const linear = defineLocalOperator(space, {
  doAlphaVolume: true,
  doAlphaSkeleton: true,
  doLambdaBoundary: maybe,
  doSkipIntersection: true,
  skipIntersection: (ig) => ig.outside === undefined,
  alphaVolume(eg, lfsu, x, lfsv, r) {
    expectType<Cell<2>>(eg);
    expectType<LocalScalarSpace<2>>(lfsu);
    expectType<LocalVector>(x);
    expectType<LocalScalarSpace<2>>(lfsv);
    expectType<LocalResidual<2>>(r);
  },
  jacobianApplyVolume(_eg, _lfsu, _z, lfsv) {
    expectType<LocalScalarSpace<2>>(lfsv);
  },
  alphaSkeleton(ig) {
    expectType<InteriorFace<2>>(ig);
  },
  jacobianSkeleton(...args) {
    expectType<11>(args.length);
    expectType<LocalMatrix<2>>(args[10]);
  },
  lambdaBoundary(ig) {
    expectType<Face<2>>(ig);
  },
  preStage(time, stage) {
    expectType<[number, number]>([time, stage]);
  },
});
expectType<true>(linear.flags.doAlphaVolume);
expectType<false>(linear.flags.doAlphaBoundary);
expectType<boolean>(linear.flags.doLambdaBoundary);
expectType<true>(linear.flags.isLinear);
expectType<readonly 'jacobianVolume'[]>(linear.lacks);
gridOperator(space, linear).jacobianApply(zero, zero);
// @ts-expect-error -- jacobianVolume is missing
gridOperator(space, linear).jacobian(zero);
// @ts-expect-error -- jacobianVolume is missing
solve(gridOperator(space, linear));

// A type with no members says nothing of the flags.
expectType<boolean>(({} as FlagsOf<object>).doAlphaVolume);

// A nonlinear jacobianApply takes the point and the direction, wherever isLinear stands.
defineLocalOperator(space, {
  doAlphaVolume: true,
  alphaVolume() {},
  jacobianApplyVolume(_eg, _lfsu, _x, z) {
    expectType<LocalVector>(z);
  },
  isLinear: false,
});
// @ts-expect-error -- the arguments of jacobianApply are unknown
defineLocalOperator(space, { isLinear: maybe, doAlphaVolume: true, alphaVolume() {}, jacobianApplyVolume() {} });

// Members of its own, reached through `this` and on the operator.
const upwind = defineLocalOperator(space, {
  alpha: 2,
  lambda: 3,
  domain: 'plate',
  maxSpeed: 0,
  rate: (t: number) => 2 * t,
  doLambdaVolume: true,
  lambdaVolume(eg, lfsv, r) {
    this.maxSpeed = Math.max(this.maxSpeed, eg.diameter);
    r.accumulate(lfsv, 0, this.alpha * this.rate(eg.time));
  },
  suggestTimestep(dt) {
    return Math.min(dt, 1 / this.maxSpeed);
  },
});
expectType<number>(upwind.maxSpeed);
expectType<number>(upwind.rate(1));
upwind.alpha = 3;
// @ts-expect-error -- a method of the assembler is not for users to call
upwind.lambdaVolume;
expectType<false>(defineLocalOperator(space, { flags: 3 }).flags.doAlphaVolume);

class Tuned {
  readonly order = 2;
  mode: 1 | 2 = 1;
  private hidden = 0;
}
const tuned = defineLocalOperator(space, new Tuned());
expectType<1 | 2>(tuned.mode);
// @ts-expect-error -- readonly in its class
tuned.order = 2;
// @ts-expect-error -- private in its class
tuned.hidden;

// @ts-expect-error -- a flag is true and its method is missing
defineLocalOperator(space, { doAlphaVolume: true });
// @ts-expect-error -- a flag that may be true needs its method too
defineLocalOperator(space, { doLambdaVolume: maybe });
// @ts-expect-error -- a method without its flag
defineLocalOperator(space, { alphaVolume() {} });
// @ts-expect-error -- a method whose flag is false
defineLocalOperator(space, { doAlphaVolume: false, alphaVolume() {} });
// @ts-expect-error -- a misspelt flag
defineLocalOperator(space, { doAlphaVolum: true });
// @ts-expect-error -- a flag is a boolean
defineLocalOperator(space, { doSkeletonTwoSided: 1 });
// @ts-expect-error -- a skip gives a boolean
defineLocalOperator(space, { doSkipEntity: true, skipEntity() {} });
// @ts-expect-error -- a hook has its signature
defineLocalOperator(space, { getTime: () => 'noon' });
// @ts-expect-error -- an operator is an object
defineLocalOperator(space, 1);

// Classes, with private members and inheritance.
type Methods = OperatorMethods<typeof space>;
class Mass {
  readonly doAlphaVolume = true;
  constructor(private readonly density: number) {}
  alphaVolume(...[eg, lfsu, x, lfsv, r]: Parameters<Methods['alphaVolume']>): void {
    for (const q of eg.quadrature()) r.addSource(lfsv, q, lfsu.value(q, x), this.density);
  }
}
class FullMass extends Mass {
  jacobianVolume: Methods['jacobianVolume'] = (eg, lfsu, _x, lfsv, mat) => {
    for (const q of eg.quadrature()) mat.addMass(lfsv, lfsu, q, 1);
  };
}
class Unflagged extends Mass {
  lambdaVolume(): void {}
}
// @ts-expect-error -- the class itself, and not an instance
defineLocalOperator(space, Mass);
expectType<true>(defineLocalOperator(space, new Mass(1)).flags.doAlphaVolume);
expectType<readonly ('jacobianVolume' | 'jacobianApplyVolume')[]>(defineLocalOperator(space, new Mass(1)).lacks);
solve(gridOperator(space, defineLocalOperator(space, new FullMass(1))));
// @ts-expect-error -- a method without its flag
defineLocalOperator(space, new Unflagged(1));

// The wrong tree or dimension.
const vectors = functionSpace(grid, power(lagrange(1), 2));
const solid = functionSpace(structuredGrid({ cells: [1, 1, 1] }), lagrange(1));
// @ts-expect-error -- written for a scalar
gridOperator(vectors, linear);
// @ts-expect-error -- written for 2D
gridOperator(solid, linear);
// @ts-expect-error -- written for a scalar
defineLocalOperator(vectors, new Mass(1));
// @ts-expect-error -- written for 2D
defineLocalOperator(solid, new Mass(1));

// Trial and test spaces that differ.
const pair = { trial: functionSpace(grid, raviartThomas(1)), test: functionSpace(grid, discontinuous(0)) };
const divergence = defineLocalOperator(pair, {
  doAlphaVolume: true,
  alphaVolume(_eg, lfsu, _x, lfsv) {
    expectType<LocalFluxSpace<2>>(lfsu);
    expectType<LocalScalarSpace<2>>(lfsv);
  },
});
gridOperator(pair, divergence);
// @ts-expect-error -- the test space is not the trial space
gridOperator(pair.trial, divergence);
// @ts-expect-error -- the two are swapped
gridOperator({ trial: pair.test, test: pair.trial }, divergence);
// @ts-expect-error -- the two differ in dimension
gridOperator({ trial: space, test: solid }, defineLocalOperator(space, {}));
// @ts-expect-error -- the two differ in dimension
defineLocalOperator({ trial: space, test: solid }, {});
