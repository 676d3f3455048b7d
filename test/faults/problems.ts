/* The small problems that the tests of this folder share. */
import { createGrid, type Grid } from 'barchan';
import { expect } from 'vitest';

export function expectNear(got: number, want: number, relative: number): void {
  expect(Math.abs(got - want), `got ${got}, want ${want}`).toBeLessThanOrEqual(relative * Math.abs(want));
}

export const last = <Step>(steps: Iterable<Step>): Step => [...steps].at(-1)!;

export const atX =
  (value: number) =>
  ([x]: readonly number[]) =>
    Math.abs(x! - value) < 1e-9;

/** Squares [x, y, side] of n × n quadrilaterals. With `weld`, coincident vertices become one. */
export function squares(list: readonly (readonly [number, number, number])[], n: number, weld = false): Grid<2> {
  const vertices: [number, number][] = [];
  const cells: [number, number, number, number][] = [];
  const known = new Map<string, number>();
  list.forEach(([x, y, side], piece) => {
    const vertex = (i: number, j: number) => {
      const point: [number, number] = [x + (side * i) / n, y + (side * j) / n];
      const key = `${weld || piece} ${point.join()}`;
      if (!known.has(key)) known.set(key, vertices.push(point) - 1);
      return known.get(key)!;
    };
    for (let j = 0; j < n; j++)
      for (let i = 0; i < n; i++) cells.push([vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)]);
  });
  return createGrid({ vertices, cells });
}
