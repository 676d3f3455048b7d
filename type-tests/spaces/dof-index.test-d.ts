import { coefficientIndex, composite, DOFIndex, dofIndices, functionSpace, lagrange, named, power } from 'barchan';
import { structuredGrid, type FunctionSpace } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const scalar = functionSpace(grid, lagrange(1));
const taylorHood = functionSpace(grid, composite(named('u', power(lagrange(2), 2)), named('p', lagrange(1))));
declare const count: number;
declare const unknownSpace: FunctionSpace;

const [shallow, deep, either] = [dofIndices(scalar)[0]!, dofIndices(taylorHood)[0]!, dofIndices(unknownSpace)[0]!];
expectType<1>(shallow.maxDepth);
expectType<3>(deep.maxDepth);
expectType<number>(either.maxDepth);
expectType<DOFIndex<4>[]>(dofIndices(functionSpace(grid, composite(lagrange(1), power(power(lagrange(1), count), 2)))));

expectType<boolean>(deep.equals(new DOFIndex(3)));
expectType<boolean>(deep.equals(either));
expectType<number>(coefficientIndex(taylorHood, deep));
// @ts-expect-error The depths differ.
deep.equals(shallow);
// @ts-expect-error The depths differ.
coefficientIndex(taylorHood, shallow);
