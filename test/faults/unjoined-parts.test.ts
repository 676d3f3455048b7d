import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createGrid, parseGmsh, refine, renumber, structuredGrid, withGroups, type Dim, type Grid } from 'barchan';
import { readGmsh } from 'barchan/node';
import { afterAll, describe, expect, it } from 'vitest';
import { passesScreen } from '../../src/grid/unjoined/screen/screen.js';
import { unjoinedParts } from '../../src/grid/unjoined/unjoined-parts.js';
import { withoutWebAssembly } from '../../src/linalg/engine/heap.js';
import { MESHES, shuffled, type Point } from '../elements/meshes.js';
import { bent, listsOf } from '../grid/samples.js';
import { format2 } from '../io/gmsh/files.js';
import { hasCommand } from '../support/environment.js';
import { warned, warningsOf } from '../support/warnings.js';
import { squares } from './problems.js';

interface Lists {
  readonly vertices: readonly Point[];
  readonly cells: readonly Point[];
  readonly dim?: Dim;
}

const { PI, cos, sin } = Math;
const told = <T>(pattern: RegExp, work: () => T) =>
  warned('unjoined-parts', [pattern, /BooleanFragments/, /allowUnjoined/], work);
const expectWarning = (lists: Lists, pattern = /touch or overlap/) => told(pattern, () => createGrid(lists));
const expectSilence = (lists: Lists) => expect(warningsOf(() => createGrid(lists)).warnings).toEqual([]);
const rows = (text: string) => text.split(', ').map((row) => row.split(' ').map(Number));

const moved = (lists: Lists, f: (x: Point) => Point): Lists => ({ ...lists, vertices: lists.vertices.map(f) });
const image = (grid: Grid, f: (x: Point) => Point = (x) => x): Lists => moved({ ...listsOf(grid), dim: grid.dim }, f);
const beside = (a: Lists, b: Lists): Lists => ({
  ...a,
  vertices: [...a.vertices, ...b.vertices],
  cells: [...a.cells, ...b.cells.map((cell) => cell.map((v) => v + a.vertices.length))],
});

/** Coincident vertices become one. */
function welded(lists: Lists): Lists {
  const keys = lists.vertices.map((point) => point.map((x) => Math.round(1e9 * x) + 0).join());
  const first = new Map(keys.map((key, v) => [key, v]));
  return { ...lists, cells: lists.cells.map((cell) => cell.map((v) => first.get(keys[v]!)!)) };
}

/** A turn about a slanted axis. */
function turned(point: Point): Point {
  const x = [...point];
  for (let w = 1; w < x.length; w++) [x[w - 1], x[w]] = [0.8 * x[w - 1]! - 0.6 * x[w]!, 0.6 * x[w - 1]! + 0.8 * x[w]!];
  return x;
}
const PLACES = [
  (x: Point) => x,
  (x: Point) => turned(x).map((c) => 1e-9 * c),
  (x: Point) => turned(x).map((c) => 4e6 + c),
];

/** From the unit box: radii along x, and `sweep` turns along y. */
const polar =
  (inner: number, outer: number, phase = 0, sweep = 1) =>
  ([r, turn, ...rest]: Point) => {
    const [radius, angle] = [inner + r! * (outer - inner), 2 * PI * sweep * turn! + phase];
    return [radius * cos(angle), radius * sin(angle), ...rest];
  };
const ring = (cells: number[], ...shape: Parameters<typeof polar>) =>
  welded(image(structuredGrid({ cells }), polar(...shape)));

describe.each(Object.entries(MESHES))('two bodies of %s', (_, mesh) => {
  const first = image(shuffled(mesh(3)));
  const pair = (n: number, size: number, x: number, y: number) =>
    beside(
      first,
      image(shuffled(mesh(n)), (point) => point.map((c, w) => size * c + (w === 0 ? x : y))),
    );

  it.each([
    ['with matching faces', pair(3, 1, 1, 0)],
    ['with a small face in the middle of a large one', pair(2, 0.11, 1, 0.41)],
    ['that a file has rounded apart', pair(2, 1, 1 + 1e-8, 0.13)],
    ['that overlap', pair(2, 1, 0.77, 0.13)],
    ['of which one is within a cell of the other', pair(2, 0.01, 0.41, 0.47)],
    ['that are the same', pair(3, 1, 0, 0)],
  ])('%s are warned of, in any unit and place', (_, lists) => {
    for (const place of PLACES) expectWarning(moved(lists, place));
  });

  it('with a narrow gap are not', () => {
    for (const place of PLACES) for (const y of [0, 0.13]) expectSilence(moved(pair(2, 1, 1 + 1e-5, y), place));
  });

  it('that are very thin, and as close, are not', () => {
    expectSilence(moved(pair(2, 1, 2, 0.13), ([x, ...rest]) => turned([1e-7 * x!, ...rest])));
  });
});

describe('the warning of unjoined parts', () => {
  it('gives the position of coincident vertices', () => {
    told(/two vertices coincide at \(1, (0|0\.5|1)\)/, () =>
      squares(
        [
          [0, 0, 1],
          [1, 0, 1],
        ],
        2,
      ),
    );
    told(/coincide at \(5000001\.25, 1\)/, () =>
      squares(
        [
          [5000000.25, 0, 1],
          [5000001.25, 1, 1],
        ],
        2,
      ),
    );
    squares(
      [
        [0, 0, 1],
        [1, 0, 1],
      ],
      2,
      true,
    );
    squares(
      [
        [0, 0, 1],
        [1, 1, 1],
      ],
      2,
      true,
    );
  });

  it('names a body inside another, but not one in its hole', () => {
    told(/inside/, () =>
      squares(
        [
          [0, 0, 1],
          [0.25, 0.25, 0.5],
        ],
        3,
      ),
    );
    expectSilence(
      beside(
        ring([1, 12], 1, 2),
        image(MESHES.triangles(2), (x) => x.map((c) => c - 0.5)),
      ),
    );
  });

  it('names a hanging node, also one that is a little off its edge', () => {
    const hanging = (x: number) => ({
      vertices: rows(`0 0, 1 0, 2 0, 0 1, 1 1, 2 1, ${x} 0.5, 2 0.5`),
      cells: rows('0 1 4 3, 1 2 7 6, 6 7 5 4'),
    });
    expectWarning(hanging(1), /hanging node\) at \(1, 0\.5\)/);
    for (const x of [0.999, 1.001]) expectWarning(hanging(x));
    expectSilence(hanging(1.4));
  });

  it.each([0, 0.1, -0.1])('names a quadrilateral against two triangles, warped by %f', (warp) => {
    const vertices = rows(`0 0 0, 1 0 0, 1 1 0, 0 1 0, 0 0 1, 1 0 1, 1 1 ${1 + warp}, 0 1 1, 0.5 0.5 2`);
    expectWarning({ vertices, cells: rows('0 1 2 3 4 5 6 7, 4 5 6 8, 4 6 7 8') }, /against two triangles/);
    expectSilence({ vertices, cells: rows('0 1 2 3 4 5 6 7, 4 5 6 7 8') });
  });

  it('finds a square that is cut along different diagonals on its two sides', () => {
    const vertices = rows('0 0 0, 1 0 0, 1 1 0, 0 1 0, 0.5 0.5 1, 0.5 0.5 -1');
    expectWarning({ vertices, cells: rows('0 1 2 4, 0 2 3 4, 0 1 3 5, 1 2 3 5') }, /do not match/);
    expectSilence({ vertices, cells: rows('0 1 2 4, 0 2 3 4, 0 1 2 5, 0 2 3 5') });
  });

  it.each([[[]], [[1]]])('finds bars that cross with no vertex in the other (layers: %j)', (layers: number[]) => {
    const bar = structuredGrid({ cells: [1, 1, ...layers] });
    expectWarning(
      beside(
        image(bar, ([x, y, ...z]) => [9 * x! - 1, y!, ...z]),
        image(bar, ([x, y, ...z]) => [x!, 9 * y! - 1, ...z]),
      ),
    );
  });

  it.each([[[]], [[3]]])(
    'finds polygons that cross or leave slivers along a circle (layers: %j)',
    (layers: number[]) => {
      expectWarning(beside(ring([1, 17, ...layers], 1, 2, 0.1), ring([1, 23, ...layers], 2, 3)));
      for (const [inner, outer] of [
        [12, 24],
        [24, 12],
      ] as const)
        expectWarning(welded(beside(ring([1, inner, ...layers], 1, 2), ring([1, outer, ...layers], 2, 3))));
      expectSilence(beside(ring([1, 17, ...layers], 1, 2, 0.1), ring([1, 23, ...layers], 2.03, 3)));
    },
  );

  it('takes the true shape of curved cells, whose chords would cross a narrow gap', () => {
    const strips = beside(
      image(structuredGrid({ cells: [1, 7] })),
      image(structuredGrid({ cells: [1, 5] }), ([x, y]) => [x! + 2, 0.9 * y! + 0.03]),
    );
    const arcs = (gap: number, order: number) =>
      bent(createGrid(strips), order, ([x, y]) => polar(1, 2, 0, 0.3)([x! > 1.5 ? x! - 1 + gap : x!, y!]));
    expect(unjoinedParts(arcs(0, 2))).toMatch(/touch or overlap/);
    expect(unjoinedParts(arcs(1e-3, 1))).toMatch(/touch or overlap/);
    expect(unjoinedParts(arcs(1e-3, 2))).toBeUndefined();
  });

  it.each([[[2, 300]], [[2, 60, 8]]])('finds the seam of a ring of %j cells, whose ends do not match', (cells) => {
    const open = (sweep: number) =>
      image(structuredGrid({ cells, shape: 'simplex' }), ([r, turn, ...z]) => {
        const narrowed = (c: number) => 0.5 + (c - 0.5) * (1 - 0.63 * turn!);
        return polar(1, 2, 0.3, sweep)([narrowed(r!), turn!, ...z.map(narrowed)]);
      });
    expectWarning(open(1));
    expectWarning(open(1.03));
    expectSilence(open(0.9999));
  });

  it('finds a hanging node deep in a large mesh', () => {
    const fine = image(structuredGrid({ cells: [2, 2, 2] }), (x) => x.map((c) => (4 + c) / 9));
    const coarse = image(MESHES.hexahedra(9));
    const hollow = { ...coarse, cells: coarse.cells.filter((_, cell) => cell !== 364) };
    expectWarning(welded(beside(hollow, fine)));
    expectSilence(hollow);
  });

  it.each(Object.entries(MESHES))('is not given for %s with many holes', (_, mesh) => {
    const { vertices, cells } = image(shuffled(mesh(6)), (x) =>
      x.map((c, w) => c + 0.01 * sin(40 * x.at(w - 1)! + 17 * c)),
    );
    expectSilence({ vertices, cells: cells.filter((_, cell) => sin(cell * cell) < 0.5) });
  });

  it('finds sheets that end on each other', () => {
    const sheet = (n: number, f: (x: Point) => Point) => image(MESHES.triangles(n), f);
    const floor = sheet(3, ([x, y]) => [x!, y!, 0]);
    const wall = (x: number, z: number) => sheet(2, ([s, t]) => [x, 0.1 + 0.7 * s!, z + t!]);
    const tube = (n: number, phase: number, z: number) =>
      welded(image(structuredGrid({ cells: [n, 2] }), ([s, t]) => polar(1, 1, phase)([0, s!, z + t!])));
    for (const place of PLACES) {
      for (const x of [1, 0.4]) expectWarning(moved(beside(floor, wall(x, 0)), place));
      for (const x of [1, 0.4]) expectSilence(moved(beside(floor, wall(x, 1e-4)), place));
      expectWarning(moved(beside(tube(11, 0, 0), tube(14, 0.1, 1)), place));
      expectSilence(moved(beside(tube(11, 0, 0), tube(14, 0.1, 1.001)), place));
    }
  });

  it('finds a curve that is not closed, or that ends on another', () => {
    const loop = image(MESHES.lines(9), ([t]) => polar(1, 1)([0, t!]));
    expectWarning(loop, /coincide at \(1, 0\)/);
    expectSilence(welded(loop));
    expectWarning({ dim: 1, vertices: rows('0 0 0, 2 0 0, 0.7 0 0, 1 1 1'), cells: rows('0 1, 2 3') });
  });

  it('is given once, and not for a crack that is meant', () => {
    const slit = { vertices: rows('0.5 0.5, 1 0, 1 1, 0 1, 0 0, 1 0'), cells: rows('0 1 2, 0 2 3, 0 3 4, 0 4 5') };
    const grid = expectWarning(slit, /coincide at \(1, 0\)/);
    expect(withGroups(renumber(refine(grid)), { all: { boundary: true } }).cellCount).toBe(16);
    expect(createGrid({ ...slit, allowUnjoined: true }).boundaryFacetCount).toBe(6);
    expect(() => createGrid({ ...slit, allowUnjoined: 1 as never })).toThrow(/allowUnjoined must be true or false/);
  });
});

describe.each(['tetrahedra', 'hexahedra', 'hexahedra and prisms'] as const)('the screen, on %s,', (name) => {
  const box = image(shuffled(MESHES[name](10)));
  /** A ring that narrows, and whose ends meet at a sweep of 1. */
  const horn = (sweep: number, narrowing: number) =>
    moved(box, ([r, turn, z]) => {
      const narrowed = (c: number) => 0.5 + (c - 0.5) * (1 - narrowing * turn!);
      return polar(1, 9, 0.3, sweep)([narrowed(r!), turn!, narrowed(z!)]);
    });
  const gridOf = (lists: Lists) => createGrid({ ...lists, allowUnjoined: true });

  it('clears a sound body, even a thin one, one with a narrow gap and one with a cavity', () => {
    const thin = moved(box, ([x, y, z]) => turned([x!, y!, 1e-3 * z!]));
    const isOuter = (vertex: number) => box.vertices[vertex]!.some((c) => Math.abs(c - 0.5) > 0.2);
    const hollow = { ...box, cells: box.cells.filter((cell) => cell.some(isOuter)) };
    for (const lists of [box, thin, horn(0.9999, 0.63), hollow]) expect(passesScreen(gridOf(lists))).toBe(true);
  });

  it('leaves every contact to the search, in any unit and place', () => {
    const nested = beside(
      box,
      moved(box, (x) => x.map((c) => 0.41 + 0.01 * c)),
    );
    for (const lists of [horn(1, 0), horn(1 - 1e-9, 0.63), horn(1, 0.99), horn(1.03, 0.63), nested])
      for (const place of PLACES) {
        const grid = gridOf(moved(lists, place));
        expect(withoutWebAssembly(() => unjoinedParts(grid))).toMatch(/touch or overlap/);
        expect(passesScreen(grid)).toBe(false);
      }
  });
});

describe('unjoined parts in a Gmsh file', () => {
  const folder = mkdtempSync(join(tmpdir(), 'barchan-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const nodes = '0 0, 1 0, 1 1, 0 1, 1 0, 2 0, 2 1, 1 1'.split(', ').map((xy, k) => `${k + 1} ${xy} 0`);
  const file = format2(nodes, ['1 3 0 1 2 3 4', '2 3 0 5 6 7 8']);

  it('are warned of with the name of the file, unless they are allowed', async () => {
    const path = join(folder, 'blocks.msh');
    writeFileSync(path, file);
    told(/coincide/, () => parseGmsh(file));
    await expect(readGmsh(path)).rejects.toThrow(/blocks\.msh: Parts of the grid touch/);
    expect(parseGmsh(file, { dim: 2, allowUnjoined: true }).dim satisfies 2).toBe(2);
    expect((await readGmsh(path, { dim: 2, allowUnjoined: true })).dim satisfies 2).toBe(2);
  });

  it('count as joined where a periodic link ties them', () => {
    const linked = (pairs: string) => `${file}$Periodic\n1\n1 2 1\n2\n${pairs}\n$EndPeriodic\n`;
    parseGmsh(linked('5 2\n8 3'));
    told(/coincide/, () => parseGmsh(linked('6 1\n7 4')));
  });

  const shell =
    'Sphere(1) = {0,0,0,1}; Sphere(2) = {0,0,0,0.6}; BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};';
  it.skipIf(!hasCommand('gmsh')).each([
    ['a block on a block', 'Box(1) = {0,0,0,1,1,1}; Box(2) = {1,0.31,0.27,1,0.3,0.3};'],
    ['a ball in a block', 'Box(1) = {0,0,0,1,1,1}; Sphere(2) = {0.5,0.5,0.5,0.2};'],
    ['a core in a curved shell', `${shell} Sphere(4) = {0,0,0,0.6}; Rotate{{1,2,1}, {0,0,0}, 0.37}{Volume{4};}`],
  ])('%s is warned of until BooleanFragments joins it', (_, model) => {
    const meshed = (text: string) => {
      const path = join(folder, 'model.geo');
      writeFileSync(path, `SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.3; ${text}\n`);
      spawnSync('gmsh', ['-3', path], { timeout: 60_000 });
      return parseGmsh(readFileSync(join(folder, 'model.msh')));
    };
    told(/touch or overlap/, () => meshed(model));
    meshed(`${model} BooleanFragments{ Volume{:}; Delete; }{}`);
  });
});
