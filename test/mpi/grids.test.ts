import { describe, expect, it } from 'vitest';
import { hasCommand, projectPath } from '../support/environment.js';
import { launch } from './launch.js';

const MESHES = ['test/io/gmsh/periodic/sector-41.msh', 'test/reference/meshes/tet-a.msh'];

describe.skipIf(!hasCommand('mpirun'))('a distributed grid', () => {
  it('has the cells, ghosts, boundary and groups of the whole, and refuses what needs the whole', () => {
    const outcome = launch('test/mpi/programs/grids.ts', 4, { args: MESHES.map((mesh) => projectPath(mesh)) });
    expect(outcome, outcome.stderr).toMatchObject({ status: 0, stdout: '1.000000000000 alone\n' });
  }, 120_000);
});
