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
  type Grid,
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
