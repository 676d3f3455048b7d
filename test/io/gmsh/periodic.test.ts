import { readFileSync } from 'node:fs';
import { diffusion, functionSpace, gridOperator, l2Error, lagrange, parseGmsh, periodic, refine, solve } from 'barchan';
import { structuredGrid, type Grid } from 'barchan';
import { describe, expect, it } from 'vitest';
import { hasShared, sharedPath } from '../../support/environment.js';
import { failure } from './files.js';

const bytesOf = (name: string) => readFileSync(new URL(`periodic/${name}.msh`, import.meta.url));
const VERSIONS = ['22', '22-binary', '40', '41', '41-binary'];

const freeCount = (grid: Grid, degree: number) => {
  const space = functionSpace(grid, lagrange(degree));
  return (
    space.size - gridOperator(space, diffusion(space, {}), { constraints: [periodic(space)] }).constrainedDofs.length
  );
};

/** A triangulated 3-torus has V − E + F − T = 0 and F = 2T, so P2 has 2V + T DOFs. */
function expectTorus(grid: Grid) {
  const inside = Array.from({ length: grid.vertexCount }, (_, v) => grid.vertex(v)).filter((x) =>
    x.every((coordinate) => coordinate < 1 - 1e-9),
  );
  expect(freeCount(grid, 1)).toBe(inside.length);
  expect(freeCount(grid, 2)).toBe(2 * inside.length + grid.cellCount);
}

describe('$Periodic', () => {
  it.each([...VERSIONS, '40-binary'])('closes a cube into a torus, refined or not, in format %s', (version) => {
    const grid = parseGmsh(bytesOf(`cube-${version}`));
    expectTorus(grid);
    expectTorus(refine(grid));
  });

  it.each(VERSIONS)('ties a turned side as a map does, in format %s', (version) => {
    const space = functionSpace(refine(refine(parseGmsh(bytesOf(`sector-${version}`), { dim: 2 }))), lagrange(3));
    const solution = (tie: ReturnType<typeof periodic>) =>
      solve(gridOperator(space, diffusion(space, { f: (x) => x[0], a0: 1 }), { constraints: [tie] }));
    const byMap = solution(periodic(space, { from: 'start', to: 'end', map: ([x, y]) => [-y, x], factor: 2 }));
    expect(l2Error(solution(periodic(space, { factor: 2 })), byMap)).toBeLessThan(1e-9);
  });

  it('refuses sides that local refinement split differently', () => {
    let grid = parseGmsh(bytesOf('cube-41'), { dim: 3 });
    const nearX0 = (cell: number) => grid.cellCentre(cell)[0] < 0.2;
    for (let i = 0; i < 3; i++) grid = refine(grid, [...Array(grid.cellCount).keys()].filter(nearX0));
    expect(failure(() => periodic(functionSpace(grid, lagrange(1))))).toMatch(
      /Periodic Surface \{2\} = \{1\}.*no partner/,
    );
  });

  it('says so if the grid has no links', () => {
    const space = functionSpace(structuredGrid({ cells: [2, 2] }), lagrange(1));
    expect(failure(() => periodic(space))).toMatch(/needs the options from and to.*\$Periodic/);
  });

  it.skipIf(!hasShared)('reads public files', () => {
    const read = (name: string) => parseGmsh(readFileSync(sharedPath(`meshes/${name}.msh`)));
    // The copied sides have 29 nodes, 18 segments and 2 segments.
    expect(freeCount(read('petsc-gmsh-3d-binary-32'), 1)).toBe(131 - 29);
    expect(freeCount(read('gridap-periodic'), 1)).toBe(365 - 19);
    expect(freeCount(read('mfem-periodic-annulus-sector'), 1)).toBe(20 - 3);
  });
});
