import { defineLocalOperator, dirichlet, functionSpace, gridFunction, lagrange, structuredGrid } from 'barchan';
import { expectType } from 'tsd';

const space = functionSpace(structuredGrid({ cells: [2, 2] }), lagrange(1));

// @ts-expect-error -- did you mean constraints?
defineLocalOperator(space, { constraint: [dirichlet(space, { value: 0 })] });
// @ts-expect-error -- did you mean constraints?
defineLocalOperator(space, { constraint: dirichlet(space, { value: 0 }) });
// @ts-expect-error -- did you mean hints?
defineLocalOperator(space, { hint: { symmetric: true } });

expectType<number>(defineLocalOperator(space, { maxSpeed: 0, alpha: 1, lambda: 2, max_speed: 3 }).lambda);
defineLocalOperator(space, { constraint: gridFunction(space), hint: 'coarse' });
defineLocalOperator(space, { constraint: [], hint: {} });
defineLocalOperator(space, { _hints: 1, hints: {}, _quadratureOrder: 4 });
defineLocalOperator(space, {} as Record<string, unknown>);

export const holding = <Value>(value: Value) => defineLocalOperator(space, { own_value: value, hint: 1 });
