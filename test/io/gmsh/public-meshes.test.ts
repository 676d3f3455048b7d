import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Grid } from '../../../src/grid/grid.js';
import { selectFacets } from '../../../src/grid/selection.js';
import { parseGmsh } from '../../../src/io/gmsh/parse-gmsh.js';
import { hasShared, sharedPath } from '../../support/environment.js';

interface Facts {
  features: string[];
  dim: number;
  dimWorld: number;
  cells: Record<string, number>;
  vertices: number;
  boundaryFacets: number;
  measure: number;
  measureCurved?: number;
  geometryOrder: number;
  physicalGroups: {
    dim: number;
    tag: number;
    name: string | null;
    count: number;
    onBoundary?: number;
    interior?: number;
  }[];
}

const read = (name: string) => readFileSync(sharedPath('meshes', name));
const files = Object.entries(hasShared ? (JSON.parse(read('expected.json').toString()) as Record<string, Facts>) : {});

describe.skipIf(!hasShared)('meshes from other projects', () => {
  it('are at hand', () => {
    expect(files).not.toHaveLength(0);
  });

  it.each(files)('%s has its known facts', (name, facts) => {
    const grid = parseGmsh(read(name));
    const cells: Record<string, number> = {};
    for (let c = 0; c < grid.cellCount; c++) cells[grid.cell(c).shape] = (cells[grid.cell(c).shape] ?? 0) + 1;
    expect(cells).toEqual(facts.cells);
    expect([grid.dim, grid.dimWorld]).toEqual([facts.dim, facts.dimWorld]);
    expect([grid.vertexCount, grid.boundaryFacetCount]).toEqual([facts.vertices, facts.boundaryFacets]);
    expect(grid.curved?.order ?? 1).toBe(facts.geometryOrder);
    expect(grid.measure() / (facts.measureCurved ?? facts.measure)).toBeCloseTo(1, 9);
    expect(new Grid({ ...grid.data, curved: undefined }).measure() / facts.measure).toBeCloseTo(1, 9);
    expect(grid.groups).toEqual(
      facts.physicalGroups.map(({ dim, tag, name, count }) => ({ dim, tag, name: name ?? undefined, count })),
    );

    const boundary = new Set(grid.facets.boundary);
    for (const { tag, onBoundary, interior } of facts.physicalGroups.filter(({ dim }) => dim === facts.dim - 1)) {
      const facets = selectFacets(grid, tag, 'any');
      const outer = facets.filter((facet) => boundary.has(facet)).length;
      expect([outer, facets.length - outer]).toEqual([onBoundary, interior]);
    }
  });
});
