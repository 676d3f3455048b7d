import { defineLocalOperator, diffusion, functionSpace, gridFunction, gridOperator, lagrange, power } from 'barchan';
import { solve, structuredGrid } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const space = functionSpace(grid, lagrange(1));
const heat = gridOperator(space, diffusion(space));

expectType<number>(solve(heat, { initial: solve(heat) }).at([0, 0]));
// @ts-expect-error: the start belongs to another space
solve(heat, { initial: gridFunction(functionSpace(grid, power(lagrange(1), 2))) });

const applied = gridOperator(
  space,
  defineLocalOperator(space, { doAlphaVolume: true, alphaVolume() {}, jacobianApplyVolume() {} }),
);
expectType<number>(solve(applied, { matrixFree: true }).at([0, 0]));
// @ts-expect-error: a matrix needs jacobianVolume
solve(applied);
