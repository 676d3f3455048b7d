import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { diffusion, functionSpace, gridOperator, integrate, interpolate, lagrange, parseGmsh, solve } from 'barchan';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hasCommand } from '../../support/environment.js';
import { failure } from './files.js';

/** The triangle (0,0) (2,0) (0,3) in group 7. Each number is marked as an int, a size, a tag or a double. */
const POINTS = ['d0 d0 d0', 'd2 d0 d0', 'd0 d3 d0'];
const NODES = POINTS.map((point, i) => `t${i + 10} ${point}`).join(' ');
const ENTITIES = 's0 s0 s1 s0 i5 d0 d0 d0 d2 d3 d0 s1 i7 s0';
const SECTIONS = {
  '2.2': { 'Nodes\n3': NODES, 'Elements\n1': 'i2 i1 i2 t1 i7 i5 t10 t11 t12' },
  '4': { Entities: ENTITIES, Nodes: `s1 s3 i5 i2 i0 s3 ${NODES}`, Elements: 's1 s1 i5 i2 i2 s1 t1 t10 t11 t12' },
  '4.1': {
    Entities: ENTITIES,
    Nodes: `s1 s3 s10 s12 i2 i5 i0 s3 t10 t11 t12 ${POINTS.join(' ')}`,
    Elements: 's1 s1 s1 s1 i2 i5 i2 s1 t1 t10 t11 t12',
  },
};

function binaryTriangle(version: keyof typeof SECTIONS, width: number, order: string) {
  const pack = (word: string) => {
    const isLong = word.startsWith('d') || (width === 8 && (version === '4.1' ? /^[st]/ : /^s/).test(word));
    const bytes = Buffer.alloc(isLong ? 8 : 4);
    if (word.startsWith('d')) bytes.writeDoubleLE(Number(word.slice(1)));
    else bytes.writeInt32LE(Number(word.slice(1)));
    return (order === 'big' ? bytes.reverse() : bytes).toString('latin1');
  };
  const sections = Object.entries({ [`MeshFormat\n${version} 1 ${width}`]: 'i1', ...SECTIONS[version] }).map(
    ([head, body]) => `$${head}\n${body.split(' ').map(pack).join('')}\n$End${head.split('\n')[0]!}\n`,
  );
  return Buffer.from(sections.join(''), 'latin1');
}

describe.each([
  ['2.2', 8],
  ['4', 8],
  ['4.1', 8],
  ['4.1', 4],
] as const)('binary format %s of width %i', (version, width) => {
  it.each(['little', 'big'])('is read %s-endian, and refused when cut', (order) => {
    const bytes = binaryTriangle(version, width, order);
    const grid = parseGmsh(bytes);
    expect([...grid.coordinates]).toEqual([0, 0, 2, 0, 0, 3]);
    expect(grid.groups).toEqual([{ dim: 2, tag: 7, name: undefined, count: 1 }]);
    for (let length = 0; length < bytes.length - 1; length++)
      expect(failure(() => parseGmsh(bytes.subarray(0, length)))).toMatch(/^invalid-(file|mesh)/);
    expect(failure(() => parseGmsh(bytes.subarray(0, -16)))).toMatch(/byte \d+, in \$Elements.*cut off/);
  });
});

describe.skipIf(!hasCommand('gmsh'))('what Gmsh saves', () => {
  /** A unit cube of tetrahedra, with pyramids on a floor of quadrilaterals. */
  const cube = `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; MeshSize{:} = 0.5;
    Transfinite Curve{:} = 3; Transfinite Surface{5}; Recombine Surface{5};
    Physical Point("corner") = {1}; Physical Curve("edge") = {1};
    Physical Surface("floor") = {5}; Physical Volume("all") = {1};`;
  const formats = [
    [2.2, 0],
    [2.2, 1],
    [4, 0],
    [4.1, 0],
    [4.1, 1],
  ] as const;

  it.each([
    ['plain', 'Mesh 3;'],
    ['parametric', 'Mesh 3; Mesh.SaveParametric = 1;'],
    ['partitioned', 'Mesh 3; Mesh.PartitionCreateGhostCells = 1; PartitionMesh 3;'],
    ['of order 2', 'Mesh.SecondOrderIncomplete = 1; Mesh 3; SetOrder 2;'],
    ['of order 3', 'Mesh 3; SetOrder 3;'],
  ])('%s, is one grid in every format', (_, commands) => {
    const folder = mkdtempSync(join(tmpdir(), 'barchan-gmsh-'));
    onTestFinished(() => {
      rmSync(folder, { recursive: true });
    });
    const saves = formats.map(
      ([version, binary], i) => `Mesh.MshFileVersion = ${version}; Mesh.Binary = ${binary}; Save "${i}.msh";`,
    );
    writeFileSync(join(folder, 'cube.geo'), [cube, commands, ...saves, ''].join('\n'));
    execFileSync('gmsh', ['cube.geo', '-'], { cwd: folder, stdio: 'pipe' });
    for (const i of formats.keys()) {
      const grid = parseGmsh(readFileSync(join(folder, `${i}.msh`)), { dim: 3 });
      expect(grid.cellTypes.map(({ shape }) => shape)).toEqual(['tetrahedron', 'pyramid']);
      const named = grid.groups.map(({ name, count }) => [name, count]);
      expect(named, `file ${i}`).toEqual([
        ['corner', 1],
        ['edge', 2],
        ['floor', 4],
        ['all', grid.cellCount],
      ]);
      const height = interpolate(functionSpace(grid, lagrange(1)), ([, , z]) => z);
      expect(integrate(height)).toBeCloseTo(0.5, 10);
      expect(height.at([0.2, 0.3, 0.01])).toBeCloseTo(0.01, 10);
    }

    // A harmonic cubic is found exactly only if pyramids and tetrahedra meet without a jump.
    const space = functionSpace(parseGmsh(readFileSync(join(folder, '0.msh')), { dim: 3 }), lagrange(3));
    const u = solve(
      gridOperator(space, diffusion(space, { boundary: [{ dirichlet: ([x, y, z]) => x * y * z + x * x - z * z }] })),
    );
    expect(u.at([0.2, 0.3, 0.1])).toBeCloseTo(0.036, 8);
  });
});
