import {
  checkJacobian,
  defineLocalOperator,
  functionSpace,
  gridOperator,
  lagrange,
  power,
  restricted,
  scaled,
  structuredGrid,
  sum,
  withNumericalJacobian,
  type Dim,
  type FunctionSpace,
  type Grid,
  type LocalOperator,
  type ScalarLeaf,
  type SpaceShape,
  type SpaceTree,
} from 'barchan';
import { expectType } from 'tsd';

declare const unknown: boolean;
declare const x: Float64Array;
const grid = structuredGrid({ cells: [2, 2] });
const space = functionSpace(grid, lagrange(1));
const vectors = functionSpace(grid, power(lagrange(1), 2));

const linear = defineLocalOperator(space, { doAlphaVolume: true, alphaVolume() {}, jacobianVolume() {} });
const lacking = defineLocalOperator(space, { isLinear: false, doAlphaBoundary: true, alphaBoundary() {} });
const undecided = defineLocalOperator(space, { isLinear: unknown, doLambdaVolume: unknown, lambdaVolume() {} });
const source = defineLocalOperator(space, { doLambdaVolume: true, lambdaVolume() {} });
const onVectors = defineLocalOperator(vectors, { doLambdaVolume: true, lambdaVolume() {} });

const both = sum(linear, lacking);
expectType<true>(both.flags.doAlphaVolume);
expectType<true>(both.flags.doAlphaBoundary);
expectType<false>(both.flags.doAlphaSkeleton);
expectType<false>(both.flags.isLinear);
expectType<true>(sum(linear, source).flags.isLinear);
expectType<boolean>(sum(linear, undecided).flags.isLinear);
expectType<boolean>(sum(linear, undecided).flags.doLambdaVolume);
expectType<true>(sum(undecided, linear, source).flags.doLambdaVolume);
expectType<false>(sum(undecided, both).flags.isLinear);

// A list that follows a first summand may be empty; one that stands alone may not.
declare const sources: (typeof source)[];
expectType<boolean>(sum(linear, ...sources).flags.doLambdaVolume);
expectType<true>(sum(...sources).flags.doLambdaVolume);

expectType<typeof linear.flags>(scaled(linear, 2).flags);
expectType<true>(restricted(linear, 'a').flags.doSkipEntity);
expectType<true>(restricted(linear, 'a').flags.doAlphaVolume);
restricted(linear, (centre) => {
  expectType<2>(centre.length);
  return true;
});

gridOperator(space, sum(scaled(linear, 2), restricted(source, 'a'))).jacobian(x);
gridOperator(space, withNumericalJacobian(both)).jacobian(x);
gridOperator(space, sum(linear, withNumericalJacobian(lacking))).jacobian(x);
checkJacobian(gridOperator(space, both), { at: x });
// @ts-expect-error -- jacobianBoundary is missing, through every combinator
gridOperator(space, scaled(restricted(both, 'a'), 2)).jacobian(x);
// @ts-expect-error -- the summands have different trees
sum(linear, onVectors);
// @ts-expect-error -- the sum keeps its tree
gridOperator(vectors, sum(linear, source));
// @ts-expect-error -- the multiple keeps its tree
gridOperator(vectors, scaled(linear, 2));
// @ts-expect-error -- other flags
scaled(linear, 2).setBackend(source);
scaled(linear, 2).setBackend(sum(linear, linear));

export function generic<D extends Dim>(anyGrid: Grid<D>) {
  const scalars = functionSpace(anyGrid, lagrange(1));
  const a = defineLocalOperator(scalars, { doAlphaVolume: true, alphaVolume() {} });
  return gridOperator(scalars, withNumericalJacobian(sum(a, scaled(restricted(a, 'a'), 2)))).jacobian(x);
}

// An operator may be annotated with its space, with the space's shape, or with a wider tree.
const annotated: LocalOperator<typeof space> = linear;
const wide: LocalOperator<FunctionSpace<2, ScalarLeaf>> = defineLocalOperator(
  space as FunctionSpace<2, ScalarLeaf>,
  {},
);
gridOperator(space, annotated).jacobian(x);
gridOperator(space, wide).jacobian(x);
gridOperator(space, sum(linear, annotated, wide)).jacobian(x);
gridOperator(space, sum(wide, scaled(annotated, 2), restricted(annotated, 'a'), source)).jacobian(x);
scaled(linear as LocalOperator<SpaceShape<2, typeof space.tree>>).setBackend(annotated);
const quadratics = functionSpace(grid, lagrange(2));
gridOperator(quadratics, sum(wide, wide));
// @ts-expect-error -- a sum is as narrow as its narrowest summand
gridOperator(quadratics, sum(wide, linear));
// @ts-expect-error -- the annotation keeps the tree
gridOperator(vectors, annotated);
// @ts-expect-error -- only defineLocalOperator makes an operator
gridOperator(space, { flags: linear.flags, lacks: [] });

export function ofFactory<D extends Dim, T extends SpaceTree>(
  on: FunctionSpace<D, T>,
  a: LocalOperator<FunctionSpace<D, T>>,
) {
  return gridOperator(on, sum(a, scaled(a, 2), defineLocalOperator(on, {}))).jacobian(x);
}
export const twice = <S extends SpaceShape>(a: LocalOperator<S>): LocalOperator<S> => sum(a, a);

// Members of its own do not hide an operator's spaces or flags.
const tuned = defineLocalOperator(space, { alpha: 1, doAlphaVolume: true, alphaVolume() {} });
expectType<true>(sum(tuned, source).flags.doAlphaVolume);
gridOperator(space, withNumericalJacobian(sum(source, tuned, scaled(restricted(tuned, 'a'))))).jacobian(x);
// @ts-expect-error -- jacobianVolume is missing
gridOperator(space, tuned).jacobian(x);
// @ts-expect-error -- written for a scalar
gridOperator(vectors, scaled(tuned));
