import {
  composite,
  createGrid,
  discontinuous,
  functionSpace,
  interpolate,
  lagrange,
  power,
  structuredGrid,
  toSvg,
} from 'barchan';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { colourScale } from '../../src/io/svg/colour-scale.js';

const square = (n: number, shape: 'simplex' | 'cube' = 'simplex') => structuredGrid({ cells: [n, n], shape });
const ramp = () => interpolate(functionSpace(square(2), lagrange(1)), ([x]) => x);

/** The area that each colour is painted on, from the lowest up, as a share of the first. */
function paintedShares(svg: string): number[] {
  const areas = Array.from(svg.matchAll(/<path fill="#\w+" d="([^"]*)"/g), ([, path]) => {
    let area = 0;
    for (const loop of path!.split('M').slice(1)) {
      expect(loop).toMatch(/z$/);
      const steps = loop.match(/-?\d+/g)!.map(Number);
      for (let i = 2, x = 0, y = 0; i < steps.length; x += steps[i++]!, y += steps[i++]!)
        area += x * steps[i + 1]! - y * steps[i]!;
    }
    return area;
  });
  return areas.map((area) => area / areas[0]!);
}

const labels = (svg: string) => Array.from(svg.matchAll(/dy="0.35em">([^<]*)</g), ([, label]) => label);
/** What 20 bands from 0 to 1 cover, to a third of a pixel. */
const shares = (above: (level: number) => number) =>
  Array.from({ length: 20 }, (_, i): unknown => expect.closeTo(above(i / 20), 3));

describe('toSvg', () => {
  it.each(['simplex', 'cube'] as const)('follows the round contours of x² + y² on %s cells', (shape) => {
    const u = interpolate(functionSpace(square(8, shape), lagrange(2)), ([x, y]) => x * x + y * y);
    expect(paintedShares(toSvg(u, { range: [0, 1] }))).toEqual(shares((level) => 1 - (Math.PI * level) / 4));
  });

  it.each([1, 1e-9, 1e6])('paints clockwise cells too, at scale %d', (s) => {
    const vertices = [0, 1, 3, 2].map((i) => [s * (i & 1), s * (i >> 1)] as const);
    const cells = [0, 1, 2, 3].map((i) => (i % 2 ? [(i + 1) % 4, i, 4] : [i, (i + 1) % 4, 4]));
    const grid = createGrid({ vertices: [...vertices, [s / 2, s / 2] as const], cells });
    const u = interpolate(functionSpace(grid, lagrange(1)), ([x]) => x / s);
    expect(paintedShares(toSvg(u))).toEqual(shares((level) => 1 - level));
  });

  it('paints the right areas of a function that jumps across every edge', () => {
    // The share of a triangle on which the linear function with the corner values a < b < c exceeds t.
    const above = ([a = 0, b = 0, c = 0]: Float64Array, t: number) =>
      t <= a ? 1 : t >= c ? 0 : t < b ? 1 - (t - a) ** 2 / ((b - a) * (c - a)) : (c - t) ** 2 / ((c - a) * (c - b));
    const u = interpolate(functionSpace(square(4), discontinuous(1)), () => 0);
    u.coefficients.set(u.coefficients.map((_, i) => 0.5 + 0.6 * Math.sin(i * i)));
    const cells = Array.from({ length: 32 }, (_, cell) => u.coefficients.slice(3 * cell, 3 * cell + 3).sort());
    const expected = shares((level) =>
      level === 0 ? 1 : cells.reduce((sum, cell) => sum + above(cell, level), 0) / 32,
    );
    expect(paintedShares(toSvg(u, { range: [0, 1] }))).toEqual(expected);
  });

  it('shows the length of a vector', () => {
    const v = interpolate(functionSpace(square(8), power(lagrange(1), 2)), ([x, y]) => [x, -y]);
    expect(paintedShares(toSvg(v, { range: [0, 1] }))).toEqual(shares((level) => 1 - (Math.PI * level ** 2) / 4));
  });

  it('keeps the picture of a large mesh small, with its mesh too', () => {
    const u = interpolate(functionSpace(square(200), lagrange(1)), ([x, y]) => Math.sin(6 * x) * Math.cos(5 * y));
    expect(toSvg(u, { mesh: true }).length).toBeLessThan(50_000);
  });

  it('draws each inner edge once', () => {
    const u = interpolate(functionSpace(square(3, 'cube'), lagrange(2)), ([x]) => x);
    const lines = /stroke-opacity.* d="([^"]*)"/.exec(toSvg(u, { mesh: true }))![1]!;
    const steps = lines.replace(/M[^l]*/g, '').match(/\d+/g)!;
    // Two lines each way, in a square of 6000 units.
    expect(steps.reduce((sum, step) => sum + Number(step), 0)).toBe(4 * 6000);
    expect(toSvg(u)).not.toContain('stroke-opacity');
  });

  it.each([0, 0.1, -3e20])('paints the constant %d in one colour', (value) => {
    const svg = toSvg(interpolate(functionSpace(square(2), lagrange(3)), () => value));
    expect(paintedShares(svg)).toEqual([1]);
    expect(labels(svg).map((label) => Number(label!.replace('−', '-')))).toEqual([value]);
  });

  it('has round ticks, and keeps a title as text', () => {
    const svg = toSvg(ramp(), { title: '<script>a & b</script>' });
    expect(labels(svg)).toEqual(['0', '0.2', '0.4', '0.6', '0.8', '1']);
    expect(svg).toContain('&#60;script&#62;a &#38; b');
    expect(svg).not.toContain('<script');
  });

  it('refuses what it cannot draw', () => {
    const pair = functionSpace(square(1), composite(lagrange(1), lagrange(2)));
    expect(() => toSvg(interpolate(pair, () => [1, 2]))).toThrow('u.child');
    const u = ramp();
    for (const options of [
      { titel: '' },
      { title: 1 },
      { mesh: 'no' },
      { range: [1, 1] },
      { range: [0, NaN] },
      { colourMap: 'toString' },
    ])
      expect(() => toSvg(u, options as never)).toThrow(Object.keys(options)[0]);
    u.coefficients[0] = NaN;
    expect(() => toSvg(u)).toThrow('NaN');
  });
});

it('puts each tick where its label says, at any magnitude and offset', () => {
  const cases = fc.tuple(
    fc.integer({ min: -1e9, max: 1e9 }),
    fc.integer({ min: 1, max: 1e9 }),
    fc.integer({ min: -200, max: 200 }),
  );
  fc.assert(
    fc.property(cases, ([start, span, exponent]) => {
      const [low, high] = [start * 10 ** exponent, (start + span) * 10 ** exponent];
      const { ticks, bands } = colourScale(low, high, String, false);
      expect(ticks.length).toBeGreaterThanOrEqual(3);
      expect(bands.length).toBeLessThanOrEqual(40);
      for (const { at, label } of ticks)
        expect((Number(label.replaceAll('−', '-')) - low) / (high - low)).toBeCloseTo(at, 3);
    }),
    { seed: 1, numRuns: 300 },
  );
});
