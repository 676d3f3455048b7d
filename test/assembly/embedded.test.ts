import { checkJacobian, composite, convectionDiffusion, defineLocalOperator, diffusion, dirichlet } from 'barchan';
import { discontinuous, dot, eigenpairs, elasticity, embedded, fromJacobian, functionSpace } from 'barchan';
import { gridOperator, integrate, interpolate, l2Error, l2Norm, lagrange, load, mass } from 'barchan';
import {
  named,
  navierStokes,
  nedelec,
  ordered,
  pointwise,
  power,
  restricted,
  scaled,
  solve,
  structuredGrid,
} from 'barchan';
import { subspace, sum, taylorHood, timeSteps, vectorWave, withNumericalJacobian } from 'barchan';
import type { CsrMatrix, FunctionSpace, LocalOperator } from 'barchan';
import { describe, expect, it } from 'vitest';
import { indicesWithin } from '../../src/spaces/function-space.js';

const grid = structuredGrid({ cells: [3, 2], shape: 'simplex' });
const species = functionSpace(grid, composite(named('a', lagrange(1)), named('b', lagrange(1))));
const irregular = (size: number, phase = 0) => Float64Array.from({ length: size }, (_, i) => Math.sin(i * i + phase));
const gap = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i]!)));

function entriesOf({ rows, rowStart, columnIndex, values }: CsrMatrix, index = (dof: number) => dof) {
  const entries = new Map<string, number>();
  for (let row = 0; row < rows; row++)
    for (let k = rowStart[row]!; k < rowStart[row + 1]!; k++)
      entries.set(`${index(row)} ${index(columnIndex[k]!)}`, values[k]!);
  return entries;
}

/** On the part, residual, product, matrix and pattern are those of the operator alone; elsewhere there is nothing. */
function expectAsAlone(whole: FunctionSpace, onWhole: unknown, part: FunctionSpace, onOwn: (own: never) => unknown) {
  const own = functionSpace(grid, part.tree);
  const together = gridOperator(whole, onWhole as LocalOperator<FunctionSpace>);
  const alone = gridOperator(own, onOwn(own as never) as LocalOperator<FunctionSpace>);
  const within = indicesWithin(part, whole);
  const [x, z] = [irregular(whole.size), irregular(whole.size, 1)];
  const taken = (vector: Float64Array) => Float64Array.from(within, (dof) => vector[dof]!);
  const spread = (vector: Float64Array) => Array.from(x, (_, dof) => vector[within.indexOf(dof)] ?? 0);
  expect(gap(together.residual(x), spread(alone.residual(taken(x))))).toBeLessThan(1e-12);
  expect(gap(together.jacobianApply(x, z), spread(alone.jacobianApply(taken(x), taken(z))))).toBeLessThan(1e-12);
  const expected = entriesOf(alone.jacobian(taken(x)), (dof) => within[dof]!);
  for (let dof = 0; dof < whole.size; dof++) if (!within.includes(dof)) expected.set(`${dof} ${dof}`, 0);
  const found = entriesOf(together.jacobian(x));
  expect([...found.keys()].sort()).toEqual([...expected.keys()].sort());
  expect(Math.max(...[...found].map(([key, value]) => Math.abs(value - expected.get(key)!)))).toBeLessThan(1e-12);
}

describe('an embedded operator is the operator alone', () => {
  const fields = composite(named('c', discontinuous(1)), named('e', nedelec(1)), named('s', lagrange(1)));
  const space = functionSpace(grid, composite(named('high', lagrange(3)), named('fields', fields)));
  const [c, e, s] = [subspace(space, [1, 'c']), subspace(space, [1, 'e']), subspace(space, [1, 's'])];
  const f = ([x, y]: readonly [number, number]) => Math.exp(3 * x * y);

  const heat = (part: typeof s) =>
    diffusion(part, {
      K: f,
      f,
      boundary: [
        { on: 'x0', dirichlet: f },
        { on: 'x1', robin: { coefficient: 2, ambient: 1 } },
      ],
    });
  const plume = (part: typeof c) => convectionDiffusion(part, { b: [1, 2], f, boundary: [{ dirichlet: f }] });
  const jumps = (part: typeof c) =>
    defineLocalOperator(part, {
      isLinear: false,
      doAlphaSkeleton: true,
      doPatternSkeleton: true,
      doSkipIntersection: true,
      skipIntersection: (ig) => ig.centre[0] < 0.4,
      patternSkeleton(uIn, vIn, uOut, _vOut, inOut) {
        inOut.addLink(vIn, 0, uOut, 1);
      },
      alphaSkeleton(_ig, uIn, xIn, vIn, uOut, xOut, _vOut, rIn) {
        rIn.accumulate(vIn, 0, xIn.get(uIn, 2) * xOut.get(uOut, 1) ** 3);
      },
    });
  const lumped = (part: typeof s) =>
    defineLocalOperator(part, {
      doPatternVolume: true,
      doAlphaVolume: true,
      doSkipEntity: true,
      skipEntity: (eg) => eg.index === 1,
      patternVolume(lfsu, lfsv, pattern) {
        for (let i = 0; i < lfsv.size; i++) pattern.addLink(lfsv, i, lfsu, i);
      },
      alphaVolume: fromJacobian,
      jacobianVolume(eg, lfsu, _x, lfsv, mat) {
        for (let i = 0; i < lfsv.size; i++) mat.accumulate(lfsv, i, lfsu, i, eg.measure / lfsv.size);
      },
    });

  it('with constraints, boundary terms and its own quadrature order', () => {
    expectAsAlone(space, embedded(space, ['fields', 's'], heat), s, heat);
  });

  it('with face terms', () => {
    expectAsAlone(space, embedded(space, ['fields', 'c'], plume), c, plume);
  });

  it('with oriented DOFs', () => {
    const curlCurl = (part: typeof e) => vectorWave(part).R0;
    expectAsAlone(space, embedded(space, ['fields', 'e'], curlCurl), e, curlCurl);
  });

  it('with its own patterns, skips and numerical Jacobians', () => {
    const lacking = embedded(space, ['fields', 'c'], jumps);
    expect(lacking.lacks).toEqual(['jacobianSkeleton', 'jacobianApplySkeleton']);
    expectAsAlone(space, withNumericalJacobian(lacking), c, (own: typeof c) => withNumericalJacobian(jumps(own)));
    expectAsAlone(space, embedded(space, ['fields', 's'], lumped), s, lumped);
  });

  it('when nested, and among the other combinators', () => {
    const left = ([x]: readonly [number, number]) => x < 0.5;
    const inner = (part: typeof s) => sum(scaled(heat(part), 2), load(part, { f }));
    const outer = embedded(space, ['fields'], (part) => restricted(embedded(part, ['s'], inner), left));
    expectAsAlone(space, scaled(outer, 3), s, (own: typeof s) => scaled(restricted(inner(own), left), 3));
  });

  it('among discontinuous leaves in any ordering', () => {
    for (const tree of [power(discontinuous(1), 2), ordered(power(discontinuous(1), 2), 'interleaved')]) {
      const pair = functionSpace(grid, tree);
      expectAsAlone(pair, embedded(pair, [1], plume), subspace(pair, [1]), plume);
    }
  });
});

describe('embedded', () => {
  it('lets one operator serve two parts, and calls its hooks once', () => {
    const times: number[] = [];
    const clock = defineLocalOperator(functionSpace(grid, lagrange(1)), {
      doLambdaVolume: true,
      setTime: (time) => void times.push(time),
      lambdaVolume(eg, lfsv, r) {
        for (const q of eg.quadrature()) r.addSource(lfsv, q, -eg.time);
      },
    });
    const doubled = scaled(clock, 1);
    const both = sum(
      embedded(species, ['a'], () => clock),
      embedded(species, ['b'], () => doubled),
    );
    const problem = gridOperator(species, sum(mass(species), both));
    doubled.setFactor(2);
    both.setTime(3);
    expect(times).toEqual([3]);
    expect(l2Error(solve(problem), [3, 6])).toBeLessThan(1e-8);
  });

  it('keeps the hints that still hold', () => {
    const space = functionSpace(grid, composite(power(lagrange(1), 2), lagrange(1)));
    const body = embedded(space, [0], (u) => elasticity(u, { E: 1, nu: 0 }));
    const { hints } = gridOperator(space, body).problem;
    expect(hints).toEqual({ symmetric: true, positiveSemidefinite: true, rigidBodyModes: false });
  });

  it('refuses constraints that were made elsewhere', () => {
    const boundary = [{ dirichlet: 0 }];
    const onB = diffusion(subspace(species, ['b']), { boundary });
    expect(() => embedded(species, ['a'], () => onB)).toThrow('a constraint on another part of the space');
    const unrelated = diffusion(functionSpace(grid, lagrange(1)), { boundary });
    expect(() => embedded(species, ['a'], () => unrelated)).toThrow('a constraint on another space');
    const replaceable = scaled(diffusion(subspace(species, ['a']), { boundary }), 1);
    const problem = gridOperator(
      species,
      embedded(species, ['a'], () => replaceable),
    );
    replaceable.setBackend(onB);
    expect(() => problem.residual(irregular(species.size))).toThrow('another part');
  });

  it('refuses wrong arguments', () => {
    const call = embedded as (...args: unknown[]) => unknown;
    const elsewhere = functionSpace(structuredGrid({ cells: [1, 1] }), lagrange(1));
    expect(() => call(grid, ['a'], mass)).toThrow('embedded takes a space');
    expect(() => call(species, ['c'], mass)).toThrow('no child named');
    expect(() => call(species, ['a'], mass(subspace(species, ['a'])))).toThrow('(part) => diffusion(part)');
    expect(() => call(species, ['a'], () => undefined)).toThrow('must return a local operator');
    expect(() => call(species, ['a'], () => mass(species))).toThrow('cannot act on lagrange(1)');
    expect(() => call(species, ['a'], () => mass(elsewhere))).toThrow('another grid');
  });
});

describe('coupled problems', () => {
  it('have the eigenvalues of their parts', () => {
    const line = functionSpace(structuredGrid({ cells: [16] }), power(lagrange(3), 2));
    const strings = sum(
      embedded(line, [0], (u) => diffusion(u, { boundary: [{ dirichlet: 0 }] })),
      embedded(line, [1], (u) => diffusion(u, { K: 2, boundary: [{ dirichlet: 0 }] })),
    );
    const pairs = eigenpairs(
      { stiffness: gridOperator(line, strings), mass: gridOperator(line, mass(line)) },
      { count: 3 },
    );
    expect(
      gap(
        pairs.map(({ value }) => value / Math.PI ** 2),
        [1, 2, 4],
      ),
    ).toBeLessThan(1e-6);
  });

  it('react with a density for each species', () => {
    // a′ = −ab and 2b′ = −2ab from (2, 1), so b = 1 / (2eᵗ − 1).
    const reaction = pointwise(species, { source: (_, [a, b]) => ({ a: -a * b, b: -2 * a * b }) });
    const storage = sum(
      embedded(species, ['a'], mass),
      embedded(species, ['b'], (b) => mass(b, { rho: 2 })),
    );
    const operators = { spatial: gridOperator(species, reaction), temporal: gridOperator(species, storage) };
    const initial = interpolate(species, [2, 1]);
    const { u } = [...timeSteps(operators, { initial, dt: 0.05, end: 0.5, scheme: 'rk4' })].at(-1)!;
    expect(integrate(u.child('b'))).toBeCloseTo(1 / (2 * Math.exp(0.5) - 1), 5);
  });

  it('expand a heated body freely', () => {
    // With ν = 0 the strain βT has no stress, and for T = x it belongs to u = β (x² − y², 2xy) / 2.
    const space = functionSpace(grid, composite(named('u', power(lagrange(2), 2)), named('T', lagrange(1))));
    const exact = ([x, y]: readonly [number, number]) => [(x * x - y * y) / 20, (x * y) / 10] as const;
    const body = sum(
      embedded(space, ['u'], (u) => elasticity(u, { E: 1, nu: 0, boundary: [{ on: 'x0', dirichlet: exact }] })),
      embedded(space, ['T'], (T) => diffusion(T, { boundary: [{ on: ['x0', 'x1'], dirichlet: ([x]) => x }] })),
      pointwise(space, {
        flux: (_, [, T]) => ({
          u: [
            [T / 10, 0],
            [0, T / 10],
          ],
          T: [0, 0],
        }),
        isLinear: true,
      }),
    );
    expect(l2Error(solve(gridOperator(space, body)).child('u'), exact)).toBeLessThan(1e-10);
  });

  it('give the Boussinesq flow of an operator written by hand, with a pressure of zero mean', () => {
    const space = functionSpace(grid, composite(named('T', lagrange(2)), named('flow', taylorHood(2))));
    const walls = { on: ['x0', 'x1'], value: ([x]: readonly [number, number]) => 1 - x };
    const cavity = sum(
      embedded(space, ['flow'], (flow) => navierStokes(flow, { boundary: [{ dirichlet: 0 }] })),
      embedded(space, ['T'], (T) => diffusion(T, { boundary: [{ on: walls.on, dirichlet: walls.value }] })),
      pointwise(space, { source: (_, [T, [v]], [gradT]) => ({ T: -dot(v, gradT), flow: [[0, 300 * T], 0] }) }),
    );
    const problem = gridOperator(space, cavity);
    expect(checkJacobian(problem)).toContain('jacobianVolume');
    const u = solve(problem);
    expect(l2Norm(u.child('flow').child(0))).toBeGreaterThan(0.1);
    expect(integrate(u.child('flow').child(1))).toBeCloseTo(0, 10);

    const byHand = defineLocalOperator(space, {
      doAlphaVolume: true,
      isLinear: false,
      alphaVolume(eg, lfsu, x, lfsv, r) {
        const [T, v, p] = [lfsu.child('T'), lfsu.child('flow').child(0), lfsu.child('flow').child(1)];
        const [S, w, s] = [lfsv.child('T'), lfsv.child('flow').child(0), lfsv.child('flow').child(1)];
        for (const q of eg.quadrature()) {
          r.addFlux(S, q, T.gradient(q, x));
          r.addSource(S, q, dot(v.value(q, x), T.gradient(q, x)));
          r.addFlux(w, q, v.gradient(q, x));
          r.addSource(w, q, v.value(q, x), v.gradient(q, x));
          r.addSource(w, q, [0, -300 * T.value(q, x)]);
          r.addDivergence(w, q, -p.value(q, x));
          r.addSource(s, q, -v.divergence(q, x));
        }
      },
    });
    const constraints = [
      dirichlet(subspace(space, ['T']), walls),
      dirichlet(subspace(space, ['flow', 0]), { value: 0 }),
    ];
    const defect = gridOperator(space, byHand, { constraints }).residual(u);
    expect(Math.max(...defect.map(Math.abs))).toBeLessThan(1e-7);
  });
});
