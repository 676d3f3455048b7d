import { expect, it, vi } from 'vitest';

/** The number after the equals sign of each line that an example prints. */
async function printedBy(example: () => Promise<unknown>) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  try {
    await example();
    return log.mock.calls.flatMap(([line]) => /= (\S+)/.exec(String(line))?.[1] ?? []).map(Number);
  } finally {
    log.mockRestore();
  }
}

const miss = (value: number | undefined, published: number) => Math.abs(value! / published - 1);

it('reaches the drag, lift and pressure drop of DFG 2D-1', { timeout: 120_000 }, async () => {
  const [drag, lift, drop] = await printedBy(() => import('../../docs/examples/cylinder.js'));
  expect(miss(drag, 5.57953523384)).toBeLessThan(1e-4);
  expect(miss(lift, 0.010618948146)).toBeLessThan(5e-3);
  expect(miss(drop, 0.11752016697)).toBeLessThan(5e-4);
});

it('reaches the extreme velocities of the lid-driven cavity', { timeout: 120_000 }, async () => {
  const [minU, maxV, minV] = await printedBy(() => import('../../docs/examples/driven-cavity.js'));
  expect(miss(minU, -0.21404)).toBeLessThan(1e-3);
  expect(miss(maxV, 0.17957)).toBeLessThan(1e-3);
  expect(miss(minV, -0.2538)).toBeLessThan(1e-3);
});
