import { expect, test, vi } from 'vitest';

test("Cook's membrane deflects by the published 23.97, to 0.1 %", async () => {
  vi.spyOn(console, 'log').mockImplementation(() => {});
  const { deflection } = await import('../../docs/examples/cook.js');
  expect(Math.abs(deflection / 23.97 - 1)).toBeLessThan(1e-3);
});
