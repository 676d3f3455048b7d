import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';

const firstFigure = async (run: () => Promise<unknown>) => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await run();
  const figure = Number(/: ([\d.]+)/.exec(String(log.mock.calls[0]![0]))![1]);
  log.mockRestore();
  return figure;
};
const frames = (path: string) => readFileSync(path, 'utf8').match(/<DataSet/g);

test('an insulated plate holds the heat that the torch gave', async () => {
  expect(await firstFigure(() => import('../../docs/examples/transient-heat.js'))).toBeCloseTo(0.75, 3);
  expect(frames('output/transient-heat/heat.pvd')).toHaveLength(30);
});

test('a pulse keeps its energy as it enters glass', async () => {
  expect(await firstFigure(() => import('../../docs/examples/wave.js'))).toBeCloseTo(1, 9);
  expect(frames('output/wave/wave.pvd')).toHaveLength(7);
});
