import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  composite,
  createGrid,
  discontinuous,
  elasticity,
  functionSpace,
  interpolate,
  lagrange,
  named,
  nedelec,
  power,
  raviartThomas,
  structuredGrid,
  toVtu,
} from 'barchan';
import { beforeAll, describe, expect, it } from 'vitest';
import { nodalBasis } from '../../src/geometry/nodal-basis.js';
import { referenceCell } from '../../src/geometry/reference-cell.js';
import { Grid } from '../../src/grid/grid.js';
import { hasPythonModule, projectPath, PYTHON } from '../support/environment.js';

type Table = Record<string, number[][]>;
/** What read-vtu.py prints for a file. */
interface Found {
  pointCount: number;
  types: number[];
  sizes: number[];
  pointData: Table;
  cellData: Table;
  samples: { cell: number; x: [number, number, number]; values: Record<string, number[]> }[];
  fieldData: Table;
  meshio: Table;
  meshioCells: Table;
}

const square = (n: number) => structuredGrid({ cells: [n, n], shape: 'cube' });
const ramp = (n = 2) => interpolate(functionSpace(square(n), lagrange(1)), ([x, y]) => x + 2 * y);
const polynomial =
  (k: number) =>
  ([x = 0, y = 0, z = 0]: readonly number[]) =>
    (0.3 + 0.4 * x - 0.7 * y + 0.2 * z) ** k;
const near = (values: number[]) => values.map((value): unknown => expect.closeTo(value, 10));

describe.skipIf(!hasPythonModule('vtkmodules') || !hasPythonModule('meshio'))('VTK and meshio', () => {
  const cases: { make: () => Uint8Array; found?: Found }[] = [];
  /** Starting VTK is slow, so one process reads the files of all tests. */
  function read(name: string, make: () => Uint8Array, check: (found: Found) => void): void {
    const index = cases.push({ make }) - 1;
    it(name, () => {
      const found = cases[index]!.found!;
      expect(found.meshio).toEqual(found.pointData);
      expect(found.meshioCells).toEqual(found.cellData);
      check(found);
    });
  }

  beforeAll(() => {
    const folder = mkdtempSync(join(tmpdir(), 'barchan-vtu-'));
    try {
      const paths = cases.map((_, i) => join(folder, `${i}.vtu`));
      for (const [i, { make }] of cases.entries()) writeFileSync(paths[i]!, make());
      const python = spawnSync(PYTHON, [projectPath('test/io/read-vtu.py'), ...paths], {
        encoding: 'utf8',
        maxBuffer: 1 << 28,
      });
      expect(python.stderr).toBe('');
      for (const [i, found] of (JSON.parse(python.stdout) as Found[]).entries()) cases[i]!.found = found;
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  for (const shape of ['line', 'triangle', 'quadrilateral', 'tetrahedron', 'hexahedron', 'prism', 'pyramid'] as const)
    for (const degree of shape === 'pyramid' ? [1] : [1, 2, 3, 5, 8])
      for (const stretch of [2, -2]) {
        const { vertices: corners, volume } = referenceCell(shape);
        const f = polynomial(degree);
        read(
          `find the volume of a ${stretch < 0 ? 'mirrored ' : ''}${shape} and a polynomial of degree ${degree} in it`,
          () => {
            const vertices = corners.map(([x, ...rest]) => [stretch * x! + 0.25 * (rest[0] ?? 0), ...rest]);
            const grid = createGrid({ vertices, cells: [corners.map((_, i) => i)] });
            return toVtu({ u: interpolate(functionSpace(grid, lagrange(degree)), f) });
          },
          ({ sizes, samples }) => {
            expect(sizes).toEqual(near([2 * volume]));
            expect(samples).toHaveLength(2);
            for (const { x, values } of samples) expect(values.u).toEqual(near([f(x)]));
          },
        );
      }

  for (const degree of [2, 3])
    for (const height of [3, -3])
      read(
        `see a pyramid of degree ${degree} and height ${height} as linear cells that fill it, beside a Lagrange cell`,
        () => {
          const base = referenceCell('quadrilateral').vertices.map((x) => [...x, 0]);
          const vertices = [...base, [0.5, 0.5, height], [2, 0.5, 0]];
          const cells = ['1245', '01234'].map((word) => Array.from(word, Number));
          const grid = createGrid({ dim: 3, vertices: vertices as [number, number, number][], cells });
          const u = interpolate(functionSpace(grid, lagrange(degree)), polynomial(degree));
          const x = interpolate(functionSpace(grid, power(lagrange(1), 3)), (x) => x);
          return toVtu({ u, x }, { cellData: { origin: [10, 20] } });
        },
        ({ types, sizes, cellData, pointData, samples }) => {
          const [first, ...parts] = types;
          expect([first, new Set(parts)]).toEqual([71, new Set([10, 14])]);
          // The whole has volume 1. A small pyramid is similar to it, and a tetrahedron is half of that.
          expect(sizes).toEqual(near([0.5, ...parts.map((type) => (type === 14 ? 1 : 0.5) / degree ** 3)]));
          expect(sizes.reduce((a, b) => a + b)).toBeCloseTo(1.5, 10);
          expect(cellData.origin).toEqual([[10], ...parts.map(() => [20])]);
          expect(pointData.u!.flat()).toEqual(near(pointData.x!.map(polynomial(degree))));
          for (const { x, values } of samples) expect(values.x).toEqual(near(x));
        },
      );

  read(
    'see shared points, and each field of a tree under its name',
    () => {
      const grid = structuredGrid({ cells: [2, 2, 2], shape: 'simplex' });
      const tree = composite(named('velocity', power(lagrange(3), 3)), named('pressure', lagrange(1)));
      const flow = interpolate(functionSpace(grid, tree), (x) => [[polynomial(3)(x), x[0], x[1]], x[2]]);
      return toVtu({ flow });
    },
    ({ pointCount, samples, sizes }) => {
      expect(pointCount).toBe(7 ** 3);
      expect(sizes).toEqual(near(Array<number>(48).fill(1 / 48)));
      expect(Object.keys(samples[0]!.values)).toEqual([
        expect.stringContaining('velocity'),
        expect.stringContaining('pressure'),
      ]);
      for (const { x, values } of samples)
        expect(Object.values(values)).toEqual([near([polynomial(3)(x), x[0], x[1]]), near([x[2]])]);
    },
  );

  read(
    'see a 2 × 2 tensor as 3 × 3, and tell apart the children of two functions of one space',
    () => {
      const space = functionSpace(square(1), composite(named('stress', power(power(lagrange(1), 2), 2))));
      const u = interpolate(space, ([x, y]) => [
        [
          [x, y],
          [3, 4],
        ],
      ]);
      return toVtu({ a: u, b: u });
    },
    ({ samples }) => {
      for (const { x, values } of samples) {
        const stress = near([x[0], x[1], 0, 3, 4, 0, 0, 0, 0]);
        expect(values).toEqual({ a_stress: stress, b_stress: stress });
      }
    },
  );

  const bulge = (x: number) => 0.4 * x * (1 - x);
  read(
    'see a linear 2D vector on a curved cell with three components',
    () => {
      const nodes = nodalBasis('triangle', 2).nodes.flatMap(([x, y]) => [x!, y! + bulge(x!)]);
      const grid = new Grid<2>({
        dim: 2,
        dimWorld: 2,
        coordinates: Float64Array.from(nodes.slice(0, 6)),
        cells: {
          shapes: Uint8Array.of(referenceCell('triangle').id),
          offsets: Int32Array.of(0, 3),
          vertices: Int32Array.of(0, 1, 2),
        },
        groups: [],
        curved: { order: 2, offsets: Int32Array.of(0, 6), coordinates: Float64Array.from(nodes) },
      });
      return toVtu({ v: interpolate(functionSpace(grid, power(lagrange(1), 2)), ([x, y]) => [x, 2 * y]) });
    },
    ({ types, samples }) => {
      expect(types).toEqual([69]);
      for (const { x, values } of samples) expect(values.v).toEqual(near([x[0], 2 * (x[1] - bulge(x[0])), 0]));
    },
  );

  read(
    'see jumps, and degree 0 as cell data',
    () => {
      const grid = structuredGrid({ cells: [2, 1], shape: 'cube' });
      const broken = interpolate(functionSpace(grid, discontinuous(1)), ([x]) => x);
      for (let i = 4; i < 8; i++) broken.coefficients[i]! += 10;
      return toVtu({ broken, centre: interpolate(functionSpace(grid, discontinuous(0)), ([x]) => x) });
    },
    ({ pointCount, samples, cellData }) => {
      expect(pointCount).toBe(8);
      expect(cellData).toEqual({ centre: [near([0.25]), near([0.75])] });
      for (const { cell, x, values } of samples) expect(values).toEqual({ broken: near([x[0] + 10 * cell]) });
    },
  );

  for (const shape of ['simplex', 'cube'] as const)
    read(
      `see edge and face elements on ${shape} cells as vectors`,
      () => {
        const grid = structuredGrid({ cells: [2, 1, 1], shape });
        const E = interpolate(functionSpace(grid, nedelec(1)), ([x, y]) => [-y, x, 1]);
        const B = interpolate(functionSpace(grid, raviartThomas(1)), ([x, y, z]) => [x + 1, y, z]);
        return toVtu({ E, B });
      },
      ({ samples }) => {
        expect(samples.length).toBeGreaterThan(0);
        for (const { x, values } of samples)
          expect(values).toEqual({ E: near([-x[1], x[0], 1]), B: near([x[0] + 1, x[1], x[2]]) });
      },
    );

  const grouped = () => {
    const { data } = structuredGrid({ cells: [4, 1], shape: 'cube' });
    const groups = [
      { dim: 2, tag: 7, name: 'steel <&>', members: Int32Array.of(0, 1) },
      { dim: 2, tag: 300, name: undefined, members: Int32Array.of(1, 2) },
      {
        dim: 0,
        tag: 9,
        name: 'tip\u0001',
        members: {
          shapes: Uint8Array.of(referenceCell('point').id),
          offsets: Int32Array.of(0, 1),
          vertices: Int32Array.of(4),
        },
      },
    ];
    return new Grid<2>({ ...data, groups });
  };
  for (const encoding of ['compressed', 'binary', 'ascii'] as const)
    read(
      `see cell data, and groups that overlap, in a bare ${encoding} grid`,
      () => toVtu(grouped(), { encoding, cellData: { error: [0.1, 0.2, 0.3, -4] } }),
      ({ cellData, fieldData }) => {
        expect(cellData).toEqual({
          error: [[0.1], [0.2], [0.3], [-4]],
          group: [[7], [300], [300], [0]],
          group_7: [[1], [1], [0], [0]],
        });
        expect(fieldData).toEqual({ 'steel <&>': [[7]] });
      },
    );

  read(
    'see groups beside a field that has their name',
    () => toVtu({ group: interpolate(functionSpace(grouped(), discontinuous(0)), () => 5) }),
    ({ cellData }) => {
      expect(cellData).toMatchObject({ group: [[5], [5], [5], [5]], _group: [[7], [300], [300], [0]] });
    },
  );

  read(
    'see a group of points',
    () => toVtu(grouped(), { groupDim: 0 }),
    ({ types, samples, fieldData }) => {
      expect([types, samples[0]!.x, fieldData]).toEqual([[1], [1, 0, 0], { 'tip\ufffd': [[9]] }]);
    },
  );

  for (const shape of ['simplex', 'cube'] as const)
    read(
      `find the area of each side of a box of ${shape} cells`,
      () => toVtu(structuredGrid({ cells: [2, 2, 2], upper: [2, 3, 5], shape }), { groupDim: 2 }),
      ({ sizes, cellData, fieldData, pointCount }) => {
        const area = (side: string) =>
          sizes.reduce((sum, size, i) => sum + (cellData.group![i]![0] === fieldData[side]![0]![0] ? size : 0), 0);
        expect(['x0', 'x1', 'y0', 'y1', 'z0', 'z1'].map(area)).toEqual(near([15, 15, 10, 10, 6, 6]));
        expect(pointCount).toBe(26);
      },
    );

  read(
    'see the stress of a uniform stretch as a tensor',
    () => {
      const space = functionSpace(structuredGrid({ cells: [1, 1, 1] }), power(lagrange(2), 3));
      const u = interpolate(space, ([x, y]) => [x + 2 * y, 0, 0]);
      return toVtu({ u, stress: elasticity(space, { lambda: 2, mu: 3 }).stress(u) });
    },
    ({ samples }) => {
      for (const { values } of samples) expect(values.stress).toEqual(near([8, 6, 0, 6, 2, 0, 0, 0, 2]));
    },
  );

  const name = `T <°C> & "温度" 'a'\t🔥`;
  for (const encoding of ['compressed', 'binary', 'ascii'] as const) {
    // 2¹⁵ doubles fill one compressed block exactly, and their points three.
    const values = Array.from({ length: 2 ** 15 }, (_, i) => Math.sin(i + 1) * 10 ** ((i % 41) - 20));
    read(
      `read every digit of a large ${encoding} file, and a name full of markup`,
      () => {
        const u = interpolate(
          functionSpace(structuredGrid({ cells: [values.length - 1], shape: 'cube' }), lagrange(1)),
          () => 0,
        );
        u.coefficients.set(values);
        return toVtu({ [name]: u }, { encoding });
      },
      ({ pointData }) => {
        expect(Object.keys(pointData)).toEqual([name]);
        expect(Float64Array.from(pointData[name]!.flat()).sort()).toEqual(Float64Array.from(values).sort());
      },
    );
  }
});

describe('toVtu', () => {
  it('calls a lone function u', () => {
    const u = ramp();
    expect(toVtu(u)).toEqual(toVtu({ u }));
  });

  it('compresses by default', () => {
    const u = ramp(40);
    expect(toVtu({ u }).length).toBeLessThan(toVtu({ u }, { encoding: 'binary' }).length / 2);
  });

  it.each([NaN, Infinity])('refuses the value %d and names the field', (value) => {
    const u = ramp();
    u.coefficients[4] = value;
    expect(() => toVtu({ pressure: u })).toThrow(/"pressure" is NaN or infinite/);
  });

  it('refuses cell data and groups that do not fit', () => {
    const u = ramp();
    expect(() => toVtu({ u }, { cellData: { e: u.coefficients } })).toThrow('each of the 4 cells, not 9');
    expect(() => toVtu({ u }, { cellData: { e: [1, 2, NaN, 4] } })).toThrow('"e" is NaN in cell 2');
    expect(() => toVtu({ u }, { cellData: { e: [1, null, 3, 4] as never } })).toThrow('"e" is null in cell 1');
    expect(() => toVtu({ u }, { cellData: { u: [1, 2, 3, 4] } })).toThrow('two fields are called "u"');
    expect(() => toVtu({ u }, { cellData: new Float64Array(4) as never })).toThrow('arrays by name');
    expect(() => toVtu({ u }, { groupDim: 1 })).toThrow('a grid alone');
    expect(() => toVtu(square(1), { groupDim: 0 })).toThrow(/no group has points.*"x0"/);
    expect(() => toVtu(square(1), { groupDim: 3 })).toThrow('limit of 2');
  });

  it('refuses what it cannot write, and says what it needs', () => {
    const u = ramp();
    for (const fields of [{}, u.space, [u], null, { '': u }])
      expect(() => toVtu(fields as never)).toThrow('{ temperature: u }');
    expect(() => toVtu({ u: Promise.resolve(u) as never })).toThrow('is an await missing?');
    expect(() => toVtu({ u, v: ramp() })).toThrow('different grids');
    expect(() => toVtu({ 'a\u0001': u })).toThrow('U+0001');
    expect(() => toVtu({ u }, { encodng: 'ascii' } as never)).toThrow('no option "encodng"');
    expect(() => toVtu({ u }, { encoding: 'zip' as never })).toThrow('not "zip"');
  });
});
