import { defineLocalOperator, functionSpace, gridOperator, interpolate, lagrange, mass } from 'barchan';
import { secondOrderSteps, structuredGrid } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const [space, other] = [functionSpace(grid, lagrange(1)), functionSpace(structuredGrid({ cells: [2] }), lagrange(1))];
const M = gridOperator(space, mass(space));
const residualOnly = gridOperator(space, defineLocalOperator(space, { doAlphaVolume: true, alphaVolume() {} }));
const span = { dt: 0.1, end: 1 };

for (const { u, velocity } of secondOrderSteps({ R0: M, R2: M }, span)) {
  expectType<number>(u.at([0, 0]));
  expectType<number>(velocity().at([0, 0]));
}
secondOrderSteps({ R0: residualOnly, R2: M }, { ...span, scheme: 'centralDifferences' });
// @ts-expect-error Newmark's method needs the Jacobian of R0.
secondOrderSteps({ R0: residualOnly, R2: M }, span);
// @ts-expect-error Every scheme needs that of R2.
secondOrderSteps({ R0: M, R2: residualOnly }, { ...span, scheme: 'centralDifferences' });
// @ts-expect-error Another dimension.
secondOrderSteps({ R0: M, R2: gridOperator(other, mass(other)) }, span);
// @ts-expect-error Another dimension.
secondOrderSteps({ R0: M, R2: M }, { ...span, initialVelocity: interpolate(other, 0) });
