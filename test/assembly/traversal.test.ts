import { functionSpace, gridOperator, lagrange, restricted, structuredGrid, type Cell, type Face } from 'barchan';
import { describe, expect, test } from 'vitest';
import { PLACES, recording, TERM_FLAGS, type AnyOperator } from './recording.js';

const line = (cells: number) => functionSpace(structuredGrid({ cells: [cells] }), lagrange(1));

const PASSES = {
  pattern: ['pattern'],
  residual: ['alpha', 'lambda'],
  jacobian: ['jacobian'],
  jacobianApply: ['jacobianApply'],
};
type PassName = keyof typeof PASSES;

function callsOf(pass: PassName, cells: number, flags: readonly string[], more = {}, wrap = (op: AnyOperator) => op) {
  const space = line(cells);
  const { operator, log } = recording(space, flags, more);
  const assembled = gridOperator(space, wrap(operator));
  const x = new Float64Array(space.size);
  if (pass === 'jacobian') assembled.pattern();
  log.length = 0;
  if (pass === 'jacobianApply') assembled.jacobianApply(x, x);
  else assembled[pass](x);
  return log;
}

/** The documented order, on a line whose cell c lies between cells c − 1 and c + 1. */
function documented(pass: PassName, cells: number, flags: readonly string[]) {
  const at = (place: string, where: string) =>
    PASSES[pass]
      .filter((kind) => flags.includes(`do${{ pattern: 'Pattern', lambda: 'Lambda' }[kind] ?? 'Alpha'}${place}`))
      .map((kind) => (kind === 'pattern' ? kind + place : `${kind}${place} ${where}`));
  const fromRight = (c: number) => (flags.includes('doSkeletonTwoSided') ? at('Skeleton', `${c}|${c - 1}`) : []);
  return Array.from({ length: cells }, (_, c) => [
    ...at('Volume', `${c}`),
    ...(c === 0 ? at('Boundary', '0|') : fromRight(c)),
    ...(c === cells - 1 ? at('Boundary', `${c}|`) : at('Skeleton', `${c}|${c + 1}`)),
    ...at('VolumePostSkeleton', `${c}`),
  ]).flat();
}

describe.each([[[]], [['doSkeletonTwoSided']]])('with %j', (sidedness) => {
  const passes = Object.keys(PASSES) as PassName[];

  test.each(TERM_FLAGS)('%s alone calls its own methods and no others', (flag) => {
    const flags = [flag, ...sidedness];
    for (const pass of passes) expect(callsOf(pass, 4, flags)).toEqual(documented(pass, 4, flags));
    expect(passes.flatMap((pass) => documented(pass, 4, flags))).not.toEqual([]);
  });

  test.each([1, 3, 2100])('all flags together keep the order on %i cells', (cells) => {
    const flags = [...TERM_FLAGS, ...sidedness];
    for (const pass of passes) expect(callsOf(pass, cells, flags)).toEqual(documented(pass, cells, flags));
  });
});

describe('skips', () => {
  const alphas = PLACES.map((place) => `doAlpha${place}`);
  const steps = (text: string) => text.split(/,\s+/);

  test.each([[[]], [['doSkeletonTwoSided']]])('a skipped cell is never inside, with %j', (sidedness) => {
    const expected = steps(`skipEntity 0, alphaVolume 0, alphaBoundary 0|, alphaSkeleton 0|1, alphaVolumePostSkeleton 0,
      skipEntity 1, skipEntity 2, alphaVolume 2, alphaSkeleton 2|1, alphaBoundary 2|, alphaVolumePostSkeleton 2`);
    const [flags, skipEntity] = [[...alphas, ...sidedness], (eg: Cell) => eg.index === 1];
    for (const pass of ['residual', 'jacobian', 'jacobianApply'] as const)
      expect(callsOf(pass, 3, [...flags, 'doSkipEntity'], { skipEntity })).toEqual(
        expected.map((call) => call.replace('alpha', PASSES[pass][0]!)),
      );
    expect(callsOf('residual', 3, flags, {}, (op) => restricted(op, ([x]) => Math.abs(x! - 0.5) > 0.1))).toEqual(
      expected.filter((call) => !call.startsWith('skip')),
    );
  });

  test('skipIntersection comes before each face, and one that a side skips is offered to the other', () => {
    const skipIntersection = (ig: Face) => ig.inside.index === 0;
    expect(
      callsOf('residual', 3, ['doAlphaSkeleton', 'doAlphaBoundary', 'doSkipIntersection'], { skipIntersection }),
    ).toEqual(
      steps(`skipIntersection 0|, skipIntersection 0|1, skipIntersection 1|0, alphaSkeleton 1|0,
        skipIntersection 1|2, alphaSkeleton 1|2, skipIntersection 2|, alphaBoundary 2|`),
    );
  });

  test('faces are not visited when no flag needs them', () => {
    expect(callsOf('residual', 2, ['doAlphaVolume', 'doSkipIntersection'], { skipIntersection: () => false })).toEqual(
      steps('alphaVolume 0, alphaVolume 1'),
    );
  });

  test('the pattern skips what the Jacobian skips', () => {
    const skipEntity = (eg: Cell) => eg.index === 0;
    expect(callsOf('pattern', 2, ['doPatternVolume', 'doSkipEntity'], { skipEntity })).toEqual(
      steps('skipEntity 0, skipEntity 1, patternVolume'),
    );
  });
});

test.each([
  [true, 5, 9],
  [false, 6, 11],
])('with isLinear %s, jacobianApply gets %i arguments, and %i on the skeleton', (isLinear, oneSided, twoSided) => {
  const space = line(2);
  const { operator, arities } = recording(space, TERM_FLAGS, { isLinear });
  gridOperator(space, operator).jacobianApply(new Float64Array(3), new Float64Array(3));
  expect(PLACES.map((at) => arities.get(`jacobianApply${at}`))).toEqual([oneSided, twoSided, oneSided, oneSided]);
});
