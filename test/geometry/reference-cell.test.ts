import { describe, expect, test } from 'vitest';
import { quadratureRule } from '../../src/geometry/quadrature.js';
import { facetPoint, referenceCell, referenceCells } from '../../src/geometry/reference-cell.js';
import { dot } from '../../src/geometry/vector.js';

describe.each(referenceCells.slice(1))('the reference $shape', (cell) => {
  test("has Euler's characteristic 1", () => {
    expect(cell.entities.reduce((sum, list, d) => sum + (-1) ** d * list.length, 0)).toBe(1);
  });

  test('has unit normals, with the corners of each facet on its plane and the others behind it', () => {
    cell.facets.forEach((corners, f) => {
      const normal = cell.facetNormals[f]!;
      expect(Math.hypot(...normal)).toBeCloseTo(1, 14);
      const heights = cell.vertices.map((x) => dot(normal, x) - dot(normal, cell.vertices[corners[0]!]!));
      expect(heights.map((h) => Math.sign(h) + 0)).toEqual(heights.map((_, v) => (corners.includes(v) ? 0 : -1)));
    });
  });

  test('maps the corners of a facet to its own, in either direction', () => {
    cell.facets.forEach((facet, f) => {
      for (const corners of [facet, facet.toReversed()])
        expect(referenceCell(cell.facetShapes[f]!).vertices.map((x) => facetPoint(cell, corners, x))).toEqual(
          corners.map((corner) => cell.vertices[corner]),
        );
    });
  });

  test('has its centre at the centre of mass', () => {
    const { points, weights } = quadratureRule(cell.shape, 2);
    cell.centre.forEach((x, d) => {
      expect(points.reduce((sum, point, q) => sum + point[d]! * weights[q]!, 0) / cell.volume).toBeCloseTo(x, 14);
    });
  });
});
