import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, expectTypeOf, it } from 'vitest';
import type { Grid } from '../../../src/grid/grid.js';
import { type GmshOptions, parseGmsh } from '../../../src/io/gmsh/parse-gmsh.js';
import { projectPath } from '../../support/environment.js';
import { SQUARE, SQUARE_NODES, STRIP, failure, format2 } from './files.js';

const facts = (grid: Grid) => [grid.dim, grid.dimWorld, grid.cellCount, grid.vertexCount, grid.boundaryFacetCount];
const groups = (grid: Grid) => grid.groups.map(({ dim, tag, name, count }) => [dim, tag, name, count]);

describe('parseGmsh', () => {
  it('reads mixed cells, sparse tags and groups of every dimension from format 4.1', () => {
    const grid = parseGmsh(STRIP);
    expect(facts(grid)).toEqual([2, 2, 3, 6, 6]);
    expect(grid.measure()).toBeCloseTo(2, 14);
    expect(grid.cell(1).vertices.map((v) => grid.vertex(v).join())).toEqual(['1,0', '2,0', '2,1']);
    expect(groups(grid)).toEqual([
      [0, 1, 'origin', 1],
      [1, 1, 'kalte Wände', 2],
      [1, 5, undefined, 2],
      [2, 1, 'left', 1],
      [2, 2, 'all', 3],
    ]);
  });

  it('merges an element that format 2.2 repeats for each group, even reversed', () => {
    const lines = ['1 1 2 1 1 1 2', '2 1 2 -1 1 2 1', '3 1 2 2 1 1 2'];
    const triangles = ['4 2 2 1 1 1 2 3', '5 2 2 2 1 1 3 4', '6 2 4 2 1 1 -3 3 2 1', '7 2 0 1 2 3'];
    const grid = parseGmsh(format2(SQUARE_NODES, [...lines, ...triangles], ['1 1 "wall"', '2 "any"']));
    expect(facts(grid)).toEqual([2, 2, 2, 4, 4]);
    expect(groups(grid)).toEqual([
      [1, 1, 'wall', 1],
      [1, 2, 'any', 1],
      [2, 1, undefined, 1],
      [2, 2, 'any', 2],
    ]);
  });

  it('leaves the cuts between partitions out of the groups that they inherit', () => {
    const cut = '$PartitionedEntities\n2\n0\n0 1 0 0\n7 2 1 2 1 2 1 0 0 1 1 0 2 1 2 0\n$EndPartitionedEntities\n$Nodes';
    const text = STRIP.replace('$Nodes', () => cut).replace('4 6 1 6\n', '5 7 1 7\n1 7 1 1\n7 20 50\n');
    expect(groups(parseGmsh(text))).toEqual(groups(parseGmsh(STRIP)));
  });

  it.each<[string, string | Uint8Array | ArrayBuffer]>([
    ['CRLF', STRIP.replaceAll('\n', '\r\n')],
    ['CR', STRIP.replaceAll('\n', '\r')],
    ['blank lines and tabs', STRIP.replaceAll('\n', ' \t\n\n\t')],
    ['no last newline', STRIP.trimEnd()],
    ['a byte-order mark', `\uFEFF${STRIP}`],
    ['UTF-16', Buffer.from(`\uFEFF${STRIP}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(`\n${STRIP}`, 'utf16le').swap16()],
    ['names in a Windows code page', Buffer.from(STRIP, 'latin1')],
    ['gzip', gzipSync(STRIP)],
    ['gzip in two members', Buffer.concat([gzipSync(STRIP.slice(0, 99)), gzipSync(STRIP.slice(99))])],
    ['unknown sections', `$Comments\n$Nodes\n$EndNodes\n$EndComments\n${STRIP}$NodeData\n1\n$EndNodeData\n`],
    ['every section twice', STRIP + STRIP],
    ['a view into a buffer', Buffer.from(`$x ${STRIP}`).subarray(3)],
    ['an ArrayBuffer', new TextEncoder().encode(STRIP).buffer],
  ])('gives the same grid with %s', (_, contents) => {
    const [grid, plain] = [parseGmsh(contents), parseGmsh(STRIP)];
    expect([grid.coordinates, grid.cells, grid.groups]).toEqual([plain.coordinates, plain.cells, plain.groups]);
  });

  it('reads the letters in which Windows-1252 differs from Latin-1', () => {
    expect(parseGmsh(Buffer.from(STRIP.replace('origin', 'c\x9cur \x80'), 'latin1')).groups[0]!.name).toBe('cœur €');
  });

  it('reads the example plate', () => {
    const grid = parseGmsh(readFileSync(projectPath('docs/examples/meshes/plate.msh')), { dim: 2 });
    expect(grid.measure()).toBeCloseTo(0.6, 12);
    expect(grid.groups.map(({ name }) => name)).toEqual(['hot', 'right', 'top', 'left', 'plate']);
  });
});

describe('the dimensions', () => {
  const triangle = (...nodes: string[]) => format2(nodes, ['1 2 0 1 2 3']);
  const raised = triangle('1 0 0 5', '2 1 0 5', '3 0 1 5');

  it('are in the type where they are stated, and only there', () => {
    const unsure: GmshOptions<2> = {};
    expectTypeOf(parseGmsh(SQUARE)).toEqualTypeOf<Grid>();
    expectTypeOf(parseGmsh(SQUARE, unsure)).toEqualTypeOf<Grid>();
    expectTypeOf(parseGmsh(SQUARE, { dim: 2 })).toEqualTypeOf<Grid<2, 2>>();
    expectTypeOf(parseGmsh(SQUARE, { dimWorld: 3 })).toEqualTypeOf<Grid<1 | 2 | 3, 3>>();
    const embedded = parseGmsh(SQUARE, { dim: 2, dimWorld: 3 });
    expectTypeOf(embedded).toEqualTypeOf<Grid<2, 3>>();
    expect(embedded.vertex(2)).toEqual([1, 1, 0]);
  });

  it('come from the file when not stated', () => {
    expect(parseGmsh(raised).dimWorld).toBe(3);
    expect(parseGmsh(format2(SQUARE_NODES, ['1 1 0 1 2'])).dimWorld).toBe(1);
    expect(parseGmsh(format2(SQUARE_NODES, ['1 1 0 2 3'])).dimWorld).toBe(2);
  });

  it('keep a coordinate that is negative, and 0 at its highest', () => {
    const sunk = parseGmsh(triangle('1 0 0 0', '2 3 0 0', '3 0 0 -4'));
    expect([sunk.dimWorld, sunk.measure()]).toEqual([3, 6]);
    const falling = parseGmsh(format2(['1 0 0 0', '2 3 -4 0'], ['1 1 0 1 2']));
    expect([falling.dimWorld, falling.measure()]).toEqual([2, 5]);
  });

  it('drop a constant coordinate, judged against the size of the mesh', () => {
    expect(parseGmsh(raised, { dim: 2 }).vertex(1)).toEqual([1, 0]);
    expect(parseGmsh(triangle('1 0 0 0', '2 1e6 0 1e-10', '3 0 1e6 0'), { dim: 2 }).dimWorld).toBe(2);
    const tilted = triangle('1 0 0 0', '2 1e-12 0 1e-13', '3 0 1e-12 0');
    expect(failure(() => parseGmsh(tilted, { dim: 2 }))).toMatch(/z runs from 0 to 1e-13. Pass dimWorld: 3/);
  });

  it('are checked against the file', () => {
    const outline = format2(SQUARE_NODES, ['1 1 1 1 1 2', '2 1 1 1 2 3', '3 1 1 1 3 4', '4 1 1 1 4 1']);
    expect(failure(() => parseGmsh(outline, { dim: 2 }))).toMatch(/^invalid-mesh.*add a Physical Surface/);
    expect(failure(() => parseGmsh(SQUARE, { dim: 1 }))).toMatch(/^invalid-mesh.*pass dim: 2/);
    expect(failure(() => parseGmsh(SQUARE, { dimWorld: 1 }))).toMatch(/^invalid-mesh.*dimWorld is 1/);
  });

  it.each([{ dim: 4 }, { dim: '2' }, { dims: 2 }, { dim: 3, dimWorld: 2 }, null])('cannot be %j', (options) => {
    expect(failure(() => parseGmsh(SQUARE, options as never))).toMatch(/^invalid-argument/);
  });
});

describe('parseGmsh refuses', () => {
  it.each<[string, unknown, RegExp]>([
    ['a file name', 'plate.msh', /^invalid-argument.*readGmsh/],
    ['a promise', Promise.resolve(SQUARE), /^invalid-argument.*await/],
    ['an empty file', ' \n', /^invalid-file.*empty/],
    ['a geometry', 'Point(1) = {0, 0, 0};', /^invalid-file.*not a Gmsh mesh.*\.geo/],
    ['a missing node', SQUARE.replace('1 3 4', '1 3 9'), /^invalid-file.*line 14.*element 2 uses node 9/],
    ['a node too few', SQUARE.replace('1 2 3', '1 2'), /^invalid-file.*line 13.*the line ends/],
    ['a node too many', SQUARE.replace('1 2 3', '1 2 3 4'), /^invalid-file.*line 13.*end of the line/],
    ['a tag used twice', SQUARE.replace('4 0 1 0', '3 0 1 0'), /^invalid-file.*line 9.*node 3 is defined twice/],
    ['NaN', SQUARE.replace('3 1 1 0', '3 1 nan 0').replaceAll('\n', '\r\n'), /^invalid-file.*line 8.*"nan"/],
    ['a low count', SQUARE.replace('\n2\n', '\n1\n'), /^invalid-file.*line 14.*expected \$EndElements/],
    ['a high count', SQUARE.replace('\n2\n', '\n3\n'), /^invalid-file.*line 15.*less than its counts/],
    ['a huge count', SQUARE.replace('\n4\n', '\n4000000000\n'), /^invalid-file.*line 5.*cannot fit/],
    ['a huge block', STRIP.replace('2 2 2 2', '2 2 2 4000000000'), /^invalid-file.*cannot fit/],
    ['a wrong total', STRIP.replace('4 6 1 6', '4 5 1 6'), /^invalid-file.*announces 5 elements/],
    ['a block of the wrong dimension', STRIP.replace('2 1 3 1', '3 1 3 1'), /^invalid-file.*cannot hold/],
    ['no elements', format2(SQUARE_NODES, []), /^invalid-mesh.*no elements/],
    ['a folded cell', format2(SQUARE_NODES, ['17 3 0 1 2 4 3']), /^invalid-mesh.*element 17 \(line 13\)/i],
    ['format 1', '$NOD\n0\n$ENDNOD\n', /^unsupported.*format 1/],
    ['format 3', STRIP.replace('4.1 0', '3 0'), /^unsupported.*format 3 /],
    ['text that claims to be binary', STRIP.replace('4.1 0', '4.1 1'), /^invalid-file.*byte 20.*no binary 1/],
    ['cut gzip', gzipSync(STRIP).subarray(0, -9), /^invalid-file.*cut off/],
    [
      'gzip with a changed digit',
      Buffer.from(gzipSync(SQUARE, { level: 0 }).toString('latin1').replace('3 1 1', '3 2 1'), 'latin1'),
      /^invalid-file.*damaged/,
    ],
    ['gzip that unpacks to too much', gzipSync(Buffer.alloc(2 ** 24 + 1)), /^limit-exceeded.*100 times/],
    ['an STL', 'solid a\nfacet normal 0 0 1\n', /^invalid-file.*STL/],
    ['a binary STL', Buffer.alloc(134, '\n$x').fill(Uint8Array.of(1, 0, 0, 0), 80, 84), /^invalid-file.*STL/],
    ['a Fluent mesh', '(0 "GAMBIT to Fluent File")\n(2 2)\n', /^invalid-file.*Fluent/],
    [
      'three cells on a facet',
      format2([...SQUARE_NODES, '5 2 1 0'], ['1 2 0 1 2 3', '2 2 0 1 3 4', '3 2 0 1 3 5']),
      /^invalid-mesh.*element 3 \(line 16\)/i,
    ],
    ['order 4', SQUARE.replace('2 2 2 0', '2 23 2 0'), /^unsupported.*line 14.*type 23/],
  ])('%s', (_, contents, message) => {
    expect(failure(() => parseGmsh(contents as string))).toMatch(message);
  });

  it('a file cut off at any byte', () => {
    for (const text of [SQUARE, STRIP])
      for (let length = 0; length < text.trimEnd().length; length++)
        expect(failure(() => parseGmsh(text.slice(0, length)))).toMatch(/^invalid-(file|mesh)/);
  });
});
