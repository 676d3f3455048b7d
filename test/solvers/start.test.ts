import { diffusion, discontinuous, eigenpairs, eigenpairsAsync, functionSpace, gridOperator } from 'barchan';
import { interpolate, lagrange, mass, pointwise, power, scaled, secondOrderSteps, solve, solveAsync } from 'barchan';
import { structuredGrid, timeSteps, timeStepsAsync, withGroups } from 'barchan';
import { describe, expect, it } from 'vitest';

const grid = withGroups(structuredGrid({ cells: [4] }), {
  left: { cells: ([x]) => x < 0.5 },
  right: { cells: ([x]) => x > 0.75 },
});
const [scalar, pair] = [functionSpace(grid, lagrange(1)), functionSpace(grid, power(lagrange(1), 2))];
const M = gridOperator(scalar, mass(scalar));
const free = { R0: gridOperator(pair, scaled(mass(pair), 0)), R2: gridOperator(pair, mass(pair)) };
const span = { start: 2, dt: 1, end: 3 };

describe('initial', () => {
  it('chooses the root of u² = 4, at the time of the operator', () => {
    const roots = pointwise(scalar, { source: (_, u) => 4 - u * u });
    const operator = gridOperator(scalar, roots);
    expect(solve(operator, { initial: 20 }).at([0.3])).toBeCloseTo(2, 9);
    roots.setTime(5);
    expect(solve(operator, { initial: (_, t) => 2 - t }).at([0.3])).toBeCloseTo(-2, 9);
  });

  it('is taken at the start: an Euler step of u′ = −u halves it', () => {
    const [step] = timeSteps(
      { spatial: M, temporal: M },
      { ...span, scheme: 'implicitEuler', initial: ([x], t) => x * t },
    );
    expect(step!.u.at([0.3])).toBeCloseTo(0.3, 9);
  });

  it('gives a free body its place and velocity', () => {
    const [step] = secondOrderSteps(free, { ...span, initial: ([x], t) => [x, t], initialVelocity: [3, -1] });
    expect(step!.u.at([0.3])).toEqual([expect.closeTo(3.3, 9), expect.closeTo(1, 9)]);
  });

  it('reads a Float64Array as coefficients', () => {
    const initial = interpolate(pair, ([x]) => [x, 7]).coefficients;
    const [step] = secondOrderSteps(free, { ...span, initial });
    expect(step!.u.at([0.3])).toEqual([expect.closeTo(0.3, 9), expect.closeTo(7, 9)]);
  });

  it.each([
    [Array<number>(pair.size).fill(1), /initial is a list of 10.*list of 2 numbers.*Float64Array/],
    [20, /initial is 20; it must be a list of 2 numbers/],
    [() => [0, NaN], /initial is \[0, NaN\] at/],
    [interpolate(functionSpace(grid, power(discontinuous(0), 2)), 0), /initial belongs to power\(discontinuous/],
    [{ left: 0, right: 0 }, /table for initial has no value for cell 2.*in no cell group/],
    [null, /initial is null/],
  ])('refuses bad start %#', (initial, message) => {
    expect(() => solve(free.R2, { initial } as never)).toThrow(message);
  });
});

describe('a wrong call from JavaScript', () => {
  const byName = (call: string) => `write ${call}, options)`;

  it.each([
    [timeSteps, [M, M, span], byName('timeSteps({ spatial, temporal }')],
    [timeStepsAsync, [M, M, span], byName('timeStepsAsync({ spatial, temporal }')],
    [eigenpairs, [M, M, { count: 1 }], byName('eigenpairs({ stiffness, mass }')],
    [eigenpairsAsync, [M, M, { count: 1 }], byName('eigenpairsAsync({ stiffness, mass }')],
    [secondOrderSteps, [M, M, span], byName('secondOrderSteps({ R0, R1, R2 }')],
    [timeSteps, [{ spatial: M }, span], 'temporal is missing'],
    [eigenpairs, [{ K: M, M }, { count: 1 }], 'none is called "K"'],
    [solve, [scalar, mass(scalar)], 'solve takes the result of gridOperator(space, operator)'],
    [solveAsync, [scalar, mass(scalar)], 'solveAsync takes the result of gridOperator(space, operator)'],
    [solve, [M, interpolate(scalar, 1)], 'solve takes an object of options, not a grid function'],
    [solveAsync, [M, new AbortController().signal], 'solveAsync takes an object of options'],
  ])('%# is told what to write', async (solver, args, message) => {
    await expect(async () => {
      await Reflect.apply(solver, undefined, args);
    }).rejects.toThrow(message);
  });
});

it('blames rows of zeros where a coefficient vanishes', () => {
  const heat = diffusion(scalar, { K: 0, f: 1, boundary: [{ dirichlet: 0 }] });
  expect(() => solve(gridOperator(scalar, heat))).toThrow(/only zeros in 3 of its 5 rows.*K may be zero/);
});
