import {
  defineLocalOperator,
  discontinuous,
  errorIndicators,
  functionSpace,
  interpolate,
  lagrange,
  mass,
} from 'barchan';
import { spatialEstimator, structuredGrid, type Flags, type LocalOperator } from 'barchan';

const grid = structuredGrid({ cells: [2, 2] });
const [space, cells] = [functionSpace(grid, lagrange(1)), functionSpace(grid, discontinuous(0))];
const u = interpolate(space, 1);

const annotated: LocalOperator<typeof space, Flags, never, typeof cells> = defineLocalOperator(
  { trial: space, test: cells },
  {},
);
errorIndicators(annotated, u);
errorIndicators(spatialEstimator(space), u);
// @ts-expect-error A function of another space.
errorIndicators(annotated, interpolate(cells, 1));
// @ts-expect-error Its test space is not discontinuous(0).
errorIndicators(mass(space), u);
