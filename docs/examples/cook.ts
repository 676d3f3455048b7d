// Cook's membrane: a tapered panel, clamped on the left and sheared on the right. Run: npx tsx docs/examples/cook.ts
import { createGrid, elasticity, functionSpace, gridOperator, lagrange, power, solve, structuredGrid } from 'barchan';
import { writeSvg } from 'barchan/node';
import './strict.js';

// The unit square, mapped to the corners (0, 0), (48, 44), (48, 60) and (0, 44), and finer towards those.
const graded = (s: number) => (1 - Math.cos(Math.PI * s)) / 2;
const square = structuredGrid({ cells: [12, 12] });
const grid = createGrid({
  vertices: Array.from({ length: square.vertexCount }, (_, i) => {
    const [a, b] = square.vertex(i);
    const [s, t] = [graded(a), graded(b)];
    return [48 * s, 44 * s + (44 - 28 * s) * t] as const;
  }),
  cells: Array.from({ length: square.cellCount }, (_, i) => square.cell(i).vertices),
});

const space = functionSpace(grid, power(lagrange(2), 2));
const panel = elasticity(space, {
  E: 1,
  nu: 1 / 3,
  plane: 'stress',
  boundary: [
    { on: ([x]) => x < 1e-9, dirichlet: 0 },
    { on: ([x]) => x > 48 - 1e-9, traction: [0, 1 / 16] },
  ],
});
const u = solve(gridOperator(space, panel));

export const deflection = u.at([48, 52])[1];
console.log(`Deflection at (48, 52): ${deflection.toFixed(3)} (published: 23.97)`);
console.log(`Von Mises stress at (24, 22): ${panel.vonMises(u).at([24, 22]).toFixed(4)}`);

await writeSvg('output/cook.svg', panel.vonMises(u), {
  title: "Cook's membrane: von Mises stress",
  displacement: u,
  magnify: 0.25,
  range: [0, 0.4],
  mesh: true,
});
console.log('Wrote output/cook.svg');
