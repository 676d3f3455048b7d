// Operators as users write them.
import { convectionDiffusion, defineLocalOperator, diffusion, elasticity, functionSpace, gridOperator } from 'barchan';
import { lagrange, mass, power, stokes, structuredGrid, taylorHood, type Grid } from 'barchan';

export const linearSpace = (grid: Grid<2>) => functionSpace(grid, lagrange(1));
export type LinearSpace = ReturnType<typeof linearSpace>;

/** The operator of docs/operators.md, with f = 1. */
export function usersPoisson(space: LinearSpace) {
  return defineLocalOperator(space, {
    doAlphaVolume: true,
    doLambdaVolume: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) r.addFlux(lfsv, q, lfsu.gradient(q, x));
    },
    lambdaVolume(eg, lfsv, r) {
      for (const q of eg.quadrature()) r.addSource(lfsv, q, -1);
    },
    jacobianVolume(eg, lfsu, x, lfsv, mat) {
      for (const q of eg.quadrature()) mat.addLaplace(lfsv, lfsu, q, 1);
    },
  });
}

/** Assembles ten unlike operators, each for long enough that the engine tunes shared code to it. */
export function runTenOthers(): void {
  const triangles = structuredGrid({ cells: [48, 48], shape: 'simplex' });
  const squares = structuredGrid({ cells: [64, 64] });
  const tetrahedra = structuredGrid({ cells: [8, 8, 8], shape: 'simplex' });
  const p1 = linearSpace(triangles);
  const p3 = functionSpace(triangles, lagrange(3));
  const q2 = functionSpace(squares, lagrange(2));
  const solid = functionSpace(tetrahedra, lagrange(2));
  const plate = functionSpace(squares, power(lagrange(1), 2));
  const body = functionSpace(tetrahedra, power(lagrange(1), 3));
  const flow = functionSpace(triangles, taylorHood(2));
  const operators = [
    gridOperator(p1, mass(p1)),
    gridOperator(p1, diffusion(p1, { K: (x) => 1 + x[0] })),
    gridOperator(p1, convectionDiffusion(p1, { b: [1, 2] })),
    gridOperator(p3, diffusion(p3, { f: 1 })),
    gridOperator(q2, diffusion(q2, { f: (x) => x[1] })),
    gridOperator(q2, mass(q2)),
    gridOperator(solid, diffusion(solid, { f: 1 })),
    gridOperator(plate, elasticity(plate, { E: 1, nu: 0.3, plane: 'strain' })),
    gridOperator(body, elasticity(body, { E: 1, nu: 0.3 })),
    gridOperator(flow, stokes(flow, { mu: 1 })),
  ];
  for (const operator of operators) {
    const x = new Float64Array(operator.space.size);
    for (let turn = 0; turn < 3; turn++) {
      operator.residual(x);
      operator.jacobian(x);
    }
  }
}
