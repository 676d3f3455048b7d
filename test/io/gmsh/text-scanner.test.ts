import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TextScanner } from '../../../src/io/gmsh/text-scanner.js';
import { failure } from './files.js';

const scan = (text: string) => new TextScanner(new TextEncoder().encode(text));

function misread(words: string[]) {
  const scanner = scan(words.join(' '));
  return words.filter((word) => !Object.is(scanner.real(), Number(word)));
}

describe('a real number', () => {
  it('is read in every spelling, and at the ends of the range', () => {
    const spellings = '0 -0 +1 1. .5 -.5e1 1E+3 007.250 0e999 1e22 1e23 1e-22 1e-23 0.000000000000000000000000001';
    const ends = '5e-324 1e-999 2.2250738585072011e-308 1.7976931348623157e308 123456789012345678901234567890';
    expect(misread(`${spellings} ${ends}`.split(' '))).toEqual([]);
  });

  it('is the nearest double, for 1 to 21 digits', () => {
    const parts = fc.tuple(fc.noBias(fc.bigInt(10n ** 20n, 10n ** 21n)), fc.nat(20), fc.integer({ min: -12, max: 20 }));
    const words = fc
      .sample(parts, { seed: 1, numRuns: 50_000 })
      .map(([digits, length, exponent]) => `0.${String(digits).slice(0, length + 1)}e${exponent}`);
    expect(misread(words)).toEqual([]);
  });

  it('is rounded rightly at and beside the midpoint of two doubles', () => {
    const mantissas = fc.sample(fc.noBias(fc.bigInt(2n ** 52n, 2n ** 53n - 1n)), { seed: 2, numRuns: 2000 });
    // (2m + 1) / 2^k, written exactly.
    const words = mantissas.flatMap((m) =>
      [0n, 1n, 2n, 3n].flatMap((k) => [-1n, 0n, 1n].map((off) => `${(2n * m + 1n) * 5n ** k + off}e-${k}`)),
    );
    expect(misread(words)).toEqual([]);
  });

  it.each(['nan', 'inf', '1e999', '-', '.', '1e', '1e+', '1.2.3', '1,5', '0x10', '1e2.5', '1-2'])(
    'is not %s',
    (word) => {
      expect(failure(() => scan(`${word}\n`).real())).toMatch(/^invalid-file: .*line 1: expected a/);
    },
  );
});

it.each(['-1', '1.0', '1e3', '9007199254740993'])('a size is not %s', (word) => {
  expect(failure(() => scan(`${word}\n`).size())).toContain(`found "${word}"`);
});
