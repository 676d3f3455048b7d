import { diffusion, functionSpace, gridOperator, lagrange, solve } from 'barchan';
import { readGmsh, writeVtu } from 'barchan/node';

const grid = await readGmsh('plate.msh', { dim: 2 });
const space = functionSpace(grid, lagrange(2));
const heat = diffusion(space, {
  K: 52,
  boundary: [
    { on: 'hot', dirichlet: 100 },
    { on: ['right', 'top'], robin: { coefficient: 750, ambient: 0 } },
  ],
});
const u = solve(gridOperator(space, heat));
console.log(u.at([0.6, 0.2]));
await writeVtu('plate.vtu', { temperature: u });
