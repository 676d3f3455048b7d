import { crc32, inflateSync } from 'node:zlib';
import {
  createGrid,
  discontinuous,
  functionSpace,
  interpolate,
  lagrange,
  power,
  project,
  structuredGrid,
  toSvg,
} from 'barchan';
import { describe, expect, it } from 'vitest';

const numbers = (text: string) => text.match(/-?[\d.]+/g)!.map(Number);

/** The colour of the embedded image at shares of its width and height. */
function imageOf(svg: string) {
  const png = Buffer.from(/base64,([^"]*)/.exec(svg)![1]!, 'base64');
  const [width, height, length] = [png.readUInt32BE(16), png.readUInt32BE(20), png.readUInt32BE(33)];
  expect(png.readUInt32BE(41 + length)).toBe(crc32(png.subarray(37, 41 + length)));
  const rows = inflateSync(png.subarray(41, 41 + length));
  return (x: number, y: number) => {
    const at = Math.floor(y * height) * (3 * width + 1) + 1 + 3 * Math.floor(x * width);
    return { red: rows[at]!, blue: rows[at + 2]! };
  };
}

describe('a graph', () => {
  const line = (n: number) => structuredGrid({ cells: [n], shape: 'cube' });
  const curveOf = (svg: string) => /stroke-width="2".* d="([^"]*)"/.exec(svg)![1]!;

  it('follows a parabola inside one cell', () => {
    const u = interpolate(functionSpace(line(1), lagrange(2)), ([x]) => x * x);
    const points = curveOf(toSvg(u)).split('L').map(numbers);
    expect(points.length).toBeGreaterThan(100);
    for (const [x, y] of points) expect(1 - y! / 380).toBeCloseTo((x! / 640) ** 2, 3);
  });

  it('breaks at a jump, and only there', () => {
    const u = project(functionSpace(line(4), discontinuous(1)), ([x]) => (x < 0.5 ? x : x - 0.5));
    expect(curveOf(toSvg(u)).match(/M[^L]*/g)).toEqual(['M0 380', 'M320 380']);
  });

  it('stays small, and keeps a spike of one vertex', () => {
    const u = interpolate(functionSpace(line(50_000), lagrange(1)), () => 0);
    u.coefficients[12_345] = 1;
    const svg = toSvg(u);
    expect(svg.length).toBeLessThan(50_000);
    expect(curveOf(svg)).toContain('V0V');
  });
});

describe('a solid', () => {
  it.each([
    ['simplex', 1],
    ['cube', -1],
  ] as const)('of %s cells shows the side that faces the eye, with z up', (shape, side) => {
    const space = functionSpace(structuredGrid({ cells: [1, 1, 1], shape }), lagrange(3));
    const u = interpolate(space, ([x, y, z]) => (x - 0.5) * (y - 0.5) * (z - 0.5));
    const at = imageOf(toSvg(u, { view: [side, 0, 0], colourMap: 'blue-red' }));
    // From either side, y − ½ has the sign of x − ½ on the right.
    const signs = [at(0.8, 0.2), at(0.2, 0.2), at(0.8, 0.8)].map(({ red, blue }) => Math.sign(red - blue));
    expect(signs).toEqual([1, -1, -1]);
  });

  it('hides its far side', () => {
    const u = interpolate(functionSpace(structuredGrid({ cells: [1, 1, 1] }), lagrange(1)), ([, , z]) => z);
    const [top, bottom] = [1, -1].map((z) => imageOf(toSvg(u, { view: [0, 0, z], colourMap: 'blue-red' }))(0.4, 0.5));
    expect(top!.red).toBeGreaterThan(top!.blue);
    expect(bottom!.red).toBeLessThan(bottom!.blue);
  });
});

describe('a vector function', () => {
  const space = functionSpace(structuredGrid({ cells: [2, 2] }), power(lagrange(1), 2));
  const u = interpolate(space, ([x]) => [x, 0]);

  it('has evenly spaced arrows that point its way', () => {
    const svg = toSvg(u, { arrows: interpolate(space, () => [3, 4]) });
    const shafts = numbers(/stroke="#fff".* d="([^"]*)"/.exec(svg)![1]!);
    expect(shafts.length / 12).toBeGreaterThan(300);
    // From the tip back to the tail, 26 pixels, with y pointing down.
    for (let i = 0; i < shafts.length; i += 12) expect(shafts.slice(i + 2, i + 4)).toEqual([-15.6, 20.8]);
  });

  it('stretches the body, by a tenth unless told otherwise', () => {
    const outline = /stroke-width="10" d="M[^l]*l([^"]*)"/.exec(toSvg(u, { displacement: true, magnify: 2 }))![1]!;
    expect(new Set(numbers(outline).map(Math.abs))).toEqual(new Set([0, 7200, 2400]));
    expect(toSvg(u, { displacement: true })).toContain('displacement × 0.1');
  });

  it('is refused where it does not fit', () => {
    const other = interpolate(functionSpace(structuredGrid({ cells: [1, 1] }), lagrange(1)), () => 1);
    expect(() => toSvg(other, { arrows: true })).toThrow('2 components');
    expect(() => toSvg(other, { displacement: u })).toThrow('on the grid');
    expect(() => toSvg(u, { magnify: 2 })).toThrow('displacement');
    expect(() => toSvg(u, { view: [0, 0, 0] })).toThrow('direction');
    expect(() => toSvg(space.grid, { arrows: u })).toThrow('bare grid');
  });
});

it('names the groups of a bare grid', () => {
  for (const grid of [structuredGrid({ cells: [2] }), structuredGrid({ cells: [2, 2] })]) {
    const svg = toSvg(grid);
    for (const { name } of grid.groups) expect(svg).toContain(`>${name!}</text>`);
    expect(svg.match(/stroke-width="(35|120)"/g)).toHaveLength(2 * grid.dim);
  }
});

it('draws a group whose name XML cannot hold', () => {
  const grid = createGrid({ vertices: [[0], [1]], cells: [[0, 1]], groups: { 'rod\u0001': { cells: [0] } } });
  expect(toSvg(grid)).toContain('>rod\ufffd</text>');
});

it('colours a curve in the plane', () => {
  const vertices = [0, 1, 2].map((i) => [i, i % 2] as const);
  const grid = createGrid({ dim: 1, vertices, cells: [0, 1].map((i) => [i, i + 1]) });
  const svg = toSvg(interpolate(functionSpace(grid, lagrange(1)), ([x]) => x / 2));
  expect(svg.match(/stroke-width="60"/g)).toHaveLength(20);
});
