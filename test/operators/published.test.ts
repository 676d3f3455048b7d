import { readFileSync } from 'node:fs';
import { integrate } from 'barchan';
import { readGmsh } from 'barchan/node';
import { describe, expect, test } from 'vitest';
import { solveDiffusion } from '../spaces/samples.js';
import { hasShared, projectPath, sharedPath } from '../support/environment.js';

test('NAFEMS T4 has its published temperature', async () => {
  const grid = await readGmsh(projectPath('docs', 'examples', 'meshes', 'plate.msh'), { dim: 2 });
  const boundary = [
    { on: 'hot', dirichlet: 100 },
    { on: ['right', 'top'], robin: { coefficient: 750, ambient: 0 } },
  ];
  expect(Math.abs(solveDiffusion(grid, 2, { K: 52, boundary }).at([0.6, 0.2]) - 18.25)).toBeLessThan(0.01);
});

interface Facts {
  poisson?: { integralU: number; relTol: number };
}

const known = hasShared ? readFileSync(sharedPath('meshes', 'expected.json'), 'utf8') : '{}';
const files = Object.entries(JSON.parse(known) as Record<string, Facts>).flatMap(([name, { poisson }]) =>
  poisson ? [{ name, ...poisson }] : [],
);

describe.skipIf(!hasShared)('−Δu = 1 on meshes from other projects', () => {
  test('has values to meet', () => {
    expect(files).not.toHaveLength(0);
  });

  test.each(files)('$name gives the known ∫u', async ({ name, integralU, relTol }) => {
    const u = solveDiffusion(await readGmsh(sharedPath('meshes', name)), 1, { f: 1, boundary: [{ dirichlet: 0 }] });
    expect(Math.abs(integrate(u) - integralU)).toBeLessThanOrEqual(relTol * integralU);
  });
});
