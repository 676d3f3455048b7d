import type { Dim, GridFunction, QuadraturePoint, ScalarLeaf, Vec } from 'barchan';
import { expectAssignable, expectType } from 'tsd';

declare const line: GridFunction<1, ScalarLeaf>;
declare const u: GridFunction<2, ScalarLeaf>;
declare const solid: GridFunction<3, ScalarLeaf>;
declare const either: number[] | QuadraturePoint<2>;

for (const p of [[0.1, 0.2]]) {
  expectType<number>(u.at(p));
  expectType<Vec<2>>(u.gradientAt(p));
  expectType<number>(line.at(p));
  expectType<number>(solid.at([0, ...p]));
}
u.at(either);

// @ts-expect-error -- a point of this grid is [x]
line.at([1, 2]);
// @ts-expect-error -- a point of this grid is [x, y, z]
solid.gradientAt([1, 2]);
// @ts-expect-error -- a point of this grid is [x, y]
u.at([1, 2, 3] as Vec<2> | Vec<3>);
// @ts-expect-error -- no numbers
u.at(['1', '2'] as string[]);

export function generic<D extends Dim>(f: GridFunction<D, ScalarLeaf>, x: Vec<D>, q: QuadraturePoint<D>, p: number[]) {
  return [f.at(x), f.at(q), f.at(q.position), f.at(p), f.gradientAt(x)];
}

expectAssignable<GridFunction>(u);
expectAssignable<GridFunction<2>>(u);
expectAssignable<(point: Vec<2>) => number>(u.at);
// @ts-expect-error -- another dimension
expectAssignable<GridFunction<3>>(u);
