import { atCellCentres, boundaryConditions, coefficient, composite, dirichlet, functionSpace } from 'barchan';
import { interpolate, lagrange, named, power, structuredGrid } from 'barchan';
import type { Coefficient, Data, Dim, DirichletOptions, Face, FunctionSpace, GridFunction } from 'barchan';
import type { InterpolateOptions, ScalarLeaf, SpaceTree, ValueOf, Vec } from 'barchan';
import { expectType } from 'tsd';

const grid = structuredGrid({ cells: [2, 2] });
const tree = composite(named('velocity', power(lagrange(2), 2)), named('pressure', lagrange(1)));
const mixed = functionSpace(grid, tree);
const half = functionSpace(grid, composite(named('a', lagrange(1)), lagrange(1)));
declare const ig: Face<2>;
declare const options: InterpolateOptions;

// A function may give named children by name, and a result is by position all the same.
const u = interpolate(mixed, ([x, y]) => ({ velocity: [y, x], pressure: 0 }), options);
expectType<readonly [readonly [number, number], number]>(u.at([0, 0]));
interpolate(
  mixed,
  atCellCentres(([x]) => ({ velocity: [x, 0], pressure: 0 })),
);
coefficient(grid, 'f', tree, ([x]) => ({ velocity: [x, 0], pressure: 0 }));
const inflow: DirichletOptions<typeof tree, 2> = { on: 'x0', value: ([, y]) => ({ velocity: [y, 0], pressure: 0 }) };
dirichlet(mixed, inflow);
// @ts-expect-error a child is missing
interpolate(mixed, () => ({ velocity: [1, 0] }));
// @ts-expect-error the velocity has two components
interpolate(mixed, () => ({ velocity: [1, 0, 0], pressure: 0 }));
// @ts-expect-error one child has no name
interpolate(half, () => ({ a: 1 }));

// The handlers type the list and what is prepared from it.
const boundary = boundaryConditions(
  grid,
  [{ fixed: ([x]) => [[x, 0], 0] }, { on: ([x]) => x > 0.9, push: ([x, y], t) => [x, y * t] }, { label: 'a' }],
  { fixed: mixed, push: 'vector', label: (text: string) => text.length },
);
expectType<Coefficient<Vec<2>> | undefined>(boundary.at(ig).push);
expectType<number | undefined>(boundary.at(ig).label);
expectType<undefined>(boundary.at(ig).fixed);
// @ts-expect-error a number is no vector
boundaryConditions(grid, [{ push: 1 }], { push: 'vector' });
// @ts-expect-error an entry has one kind
boundaryConditions(grid, [{ a: 1, b: 1 }], { a: 'scalar', b: 'scalar' });

export function ofAnyTree<D extends Dim, T extends SpaceTree>(
  space: FunctionSpace<D, T>,
  f: Data<ValueOf<T, D>, D>,
  x: Vec<D>,
) {
  coefficient(space.grid, 'f', space.tree, 0);
  dirichlet(space, { value: f });
  const v: GridFunction<D, T> = interpolate(space, f);
  return v.at(x);
}

export function ofAnyDimension<D extends Dim>(
  space: FunctionSpace<D, ScalarLeaf>,
  g: Data<number, D>,
  push: Data<Vec<D>, D>,
) {
  return boundaryConditions(space.grid, [{ dirichlet: g }, { neumann: g }, { push }], {
    dirichlet: space,
    neumann: 'scalar',
    push: 'vector',
  });
}
