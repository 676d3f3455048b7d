import { expectType } from 'tsd';
import { defineLocalOperator, functionSpace, gridOperator, lagrange, mass, structuredGrid, timeSteps } from 'barchan';

const space = functionSpace(structuredGrid({ cells: [2, 2] }), lagrange(1));
const line = functionSpace(structuredGrid({ cells: [2] }), lagrange(1));
const temporal = gridOperator(space, mass(space));
const residualOnly = gridOperator(space, defineLocalOperator(space, { doAlphaVolume: true, alphaVolume() {} }));

for (const { u } of timeSteps({ spatial: residualOnly, temporal }, { scheme: 'rk4', dt: 1, end: 1 }))
  expectType<number>(u.at([0, 0]));
// @ts-expect-error an implicit scheme needs the Jacobian
timeSteps({ spatial: residualOnly, temporal }, { dt: 1, end: 1 });
// @ts-expect-error another dimension
timeSteps({ spatial: temporal, temporal: gridOperator(line, mass(line)) }, { dt: 1, end: 1 });
// @ts-expect-error no such scheme
timeSteps({ spatial: temporal, temporal }, { scheme: 'euler', dt: 1, end: 1 });
