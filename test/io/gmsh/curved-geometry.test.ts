import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { nodalBasis } from '../../../src/geometry/nodal-basis.js';
import { parseGmsh } from '../../../src/io/gmsh/parse-gmsh.js';
import { hasCommand } from '../../support/environment.js';
import { format2 } from './files.js';
import { GMSH_NODES } from './gmsh-nodes.js';

type Bend = (point: readonly number[]) => number[];

function oneCell({ type, order, nodes }: (typeof GMSH_NODES)[number], bend: Bend) {
  const points = nodes.split(' ').map((digits) => bend(Array.from(digits, (digit) => Number(digit) / order)));
  return format2(
    points.map((point, i) => `${i + 1} ${point.join(' ')}`),
    [`1 ${type} 0 ${points.map((_, i) => i + 1).join(' ')}`],
  );
}

/** Near the identity, with every monomial up to the degree. */
const polynomial =
  (degree: number): Bend =>
  ([x = 0, y = 0, z = 0]) => [
    x + 0.1 * (0.1 + 0.5 * x + 0.3 * y - 0.4 * z) ** degree,
    y + 0.1 * (0.2 - 0.3 * x + 0.6 * y + 0.2 * z) ** degree,
    z + 0.1 * (0.3 + 0.4 * x - 0.5 * y + 0.3 * z) ** degree,
  ];

describe('curved cells', () => {
  it.each(GMSH_NODES)('of type $type keep a polynomial map', (sample) => {
    // Without the nodes inside triangles, cubics are out of reach.
    const bend = polynomial([20, 137, 111, 125].includes(sample.type) ? 2 : sample.order);
    const grid = parseGmsh(oneCell(sample, bend));
    const expected = nodalBasis(grid.cell(0).shape, sample.order).nodes.flatMap(bend);
    expect(grid.curved?.order).toBe(sample.order);
    expect([...grid.curved!.coordinates]).toEqual(expected.map((x): unknown => expect.closeTo(x, 13)));
  });

  it.each(GMSH_NODES.filter(({ type }) => [14, 19, 118, 125].includes(type)))(
    'of type $type have the volume of a bent pyramid',
    (sample) => {
      // det J = 1 + z/2, and the pyramid has ∫1 = 1/3 and ∫z = 1/12.
      const grid = parseGmsh(oneCell(sample, ([x = 0, y = 0, z = 0]) => [x + (y * y) / 5, y, z + (z * z) / 4]));
      expect(grid.measure()).toBeCloseTo(3 / 8, 12);
    },
  );

  it('may stand beside straight ones', () => {
    const nodes = ['1 0 0 0', '2 1 0 0', '3 1 1 0', '4 0 1 0', '5 .5 -.3 0', '6 1 .5 0', '7 .5 .5 0'];
    const grid = parseGmsh(format2(nodes, ['1 9 0 1 2 3 5 6 7', '2 2 0 1 3 4']));
    expect(grid.vertexCount).toBe(4);
    // Archimedes: a parabolic segment is two thirds of its box.
    expect(grid.measure()).toBeCloseTo(1 + (2 / 3) * 0.3, 13);
  });
});

describe.skipIf(!hasCommand('gmsh'))("Gmsh's own mesh of a quarter cylinder", () => {
  const sector = `Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 1, 0};
    Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1}; Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
    Mesh.MeshSizeMax = 0.3;`;
  const layered = 'Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }';
  const bodies = {
    tetrahedron: 'Extrude {0, 0, 1} { Surface{1}; }',
    prism: layered,
    hexahedron: `Recombine Surface{1}; ${layered}`,
  };

  it.each(Object.entries(bodies))('has the volume π/4 with cells of shape %s', (shape, body) => {
    const folder = mkdtempSync(join(tmpdir(), 'barchan-gmsh-'));
    onTestFinished(() => {
      rmSync(folder, { recursive: true });
    });
    for (const [order, settings] of [
      [2, 'Mesh.SecondOrderIncomplete = 1; Mesh.MshFileVersion = 2.2;'],
      [3, 'Mesh.MshFileVersion = 4.1;'],
    ] as const) {
      writeFileSync(join(folder, 'body.geo'), [sector, body, settings, ''].join('\n'));
      execFileSync('gmsh', ['-3', '-order', String(order), 'body.geo'], { cwd: folder });
      const grid = parseGmsh(readFileSync(join(folder, 'body.msh')), { dim: 3 });
      expect(grid.cellTypes.map((cell) => cell.shape)).toContain(shape);
      expect(grid.curved?.order).toBe(order);
      // Straight sides would miss by 1e-2.
      expect(grid.measure()).toBeCloseTo(Math.PI / 4, 4);
    }
  });
});
