// The lowest mode of an L-shaped membrane, on a mesh that adapts to it. Run: npx tsx docs/examples/l-shape.ts
import { createGrid, diffusion, eigenpairs, errorIndicators, functionSpace, gridOperator, lagrange } from 'barchan';
import { markDorfler, mass, refine, spatialEstimator, type Grid } from 'barchan';
import { writeSvg } from 'barchan/node';
import './strict.js';

// prettier-ignore
export const lShape = createGrid({
  vertices: [[0, 0], [1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1]],
  cells: [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5], [0, 5, 6], [0, 6, 7]],
});
const boundary = [{ dirichlet: 0 }];

function adapt(grid: Grid<2>) {
  for (;;) {
    const space = functionSpace(grid, lagrange(3));
    const stiffness = gridOperator(space, diffusion(space, { boundary }));
    const { value, mode } = eigenpairs({ stiffness, mass: gridOperator(space, mass(space)) }, { count: 1 })[0]!;

    // The mode solves −Δu − λu = 0, and the error of λ goes with the square of the error of u.
    const indicators = errorIndicators(spatialEstimator(space, { a0: -value, boundary }), mode);
    const estimate = indicators.reduce((a, b) => a + b);
    console.log(`${space.size} DOFs: λ = ${value.toFixed(7)}, η² = ${estimate.toExponential(1)}`);
    if (estimate < 8e-4) return { value, mode };
    grid = refine(grid, markDorfler(indicators, 0.7));
  }
}

export const { value, mode } = adapt(lShape);
console.log('published: λ = 9.6397238');
await writeSvg('output/l-shape.svg', mode, { title: `L-shaped membrane, λ = ${value.toFixed(5)}`, mesh: true });
