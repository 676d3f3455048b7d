import { convectionDiffusion, discontinuous, functionSpace, lagrange, load, mass, nedelec, power } from 'barchan';
import { structuredGrid } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const space = functionSpace(grid, lagrange(1));
const pair = functionSpace(grid, power(lagrange(1), 2));

expectType<false>(convectionDiffusion(space).flags.doAlphaSkeleton);
expectType<true>(convectionDiffusion(functionSpace(grid, discontinuous(1))).flags.doAlphaSkeleton);
convectionDiffusion(space, { b: ([x, y]) => [y, -x] as const, boundary: [{ on: 'x1', outflow: 0 }] });
// @ts-expect-error -- the velocity has a component too many
convectionDiffusion(space, { b: [1, 0, 0] });
// @ts-expect-error -- edge elements are not scalar
convectionDiffusion(functionSpace(grid, nedelec(1)));

expectType<false>(mass(pair).flags.doLambdaVolume);
expectType<false>(load(pair, { f: [0, 1] }).flags.doAlphaVolume);
// @ts-expect-error -- each leaf needs a value
load(pair, { f: 1 });
