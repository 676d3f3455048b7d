import { expect, test, vi } from 'vitest';

test('a metal box has its exact lowest resonances, and no others', async () => {
  vi.spyOn(console, 'log').mockImplementation(() => {});
  const { frequencies } = await import('../../docs/examples/resonator.js');
  const indices = [0, 1, 2, 3];
  const exact = indices
    .flatMap((l) => indices.flatMap((m) => indices.map((n) => [l, m / 0.8, n / 0.6])))
    .flatMap((k) => Array<number>(Math.max(k.filter(Boolean).length - 1, 0)).fill(Math.PI * Math.hypot(...k)))
    .sort((a, b) => a - b);
  expect(frequencies).toHaveLength(6);
  // The dispersion error is (kh)²/24 along each axis: at most 1.2 % for these modes.
  frequencies.forEach((omega, i) => expect(Math.abs(omega / exact[i]! - 1)).toBeLessThan(0.012));
});
