// Solves Poisson's equation on meshes from Gmsh, with and without `renumber`, whose own time counts.
import { diffusion, functionSpace, gridOperator, integrate, lagrange, renumber, solve, type Grid } from 'barchan';
import { meshedByGmsh } from './gmsh-mesh.js';
import { markdownTable, quotient } from './results.js';
import { timed } from './timed.js';

const ROUNDS = 3;

function solution(grid: Grid, degree: number) {
  const space = functionSpace(grid, lagrange(degree));
  return solve(gridOperator(space, diffusion(space, { f: 1, boundary: [{ dirichlet: 0 }] })));
}

function compare(grid: Grid, degree: number): string[] {
  const turns = Array.from({ length: ROUNDS }, () => {
    const [plain, u] = timed(() => solution(grid, degree));
    const [renumbered, v] = timed(() => solution(renumber(grid), degree));
    if (!(Math.abs(integrate(v) / integrate(u) - 1) < 1e-8)) throw new Error('The two solutions differ.');
    return { plain, renumbered };
  });
  const best = (side: 'plain' | 'renumbered'): number => 1000 * Math.min(...turns.map((turn) => turn[side]));
  return [`${grid.cellCount} cells in ${grid.dim}D, degree ${degree}`, quotient(best('renumbered'), best('plain'))];
}

const grids = [meshedByGmsh(2, 0.0022), meshedByGmsh(3, 0.021)];
const rows = grids.flatMap((grid) => [1, 2].map((degree) => compare(grid, degree)));
console.log(markdownTable(['Mesh', 'renumbered / as read, ms'], rows));
