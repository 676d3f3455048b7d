import { nodalBasis } from '../geometry/nodal-basis.js';
import { quadratureRule } from '../geometry/quadrature.js';
import { facetPoint, type ReferenceCell } from '../geometry/reference-cell.js';
import type { Basis, Jet } from './basis.js';

/** Interpolation keeps edge integrals and fluxes exactly for polynomials up to this degree. */
const MOMENT_ORDER = 7;

/** The volume of a facet of `cell` over that of the facet's own reference cell. */
export function facetStretch(cell: ReferenceCell, facet: number): number {
  const corners = cell.facets[facet]!.map((corner) => cell.vertices[corner]!);
  if (corners.length === 1) return 1;
  const [a, b] = [corners[1]!, corners.at(-1)!].map((corner) => corner.map((x, d) => x - corners[0]![d]!));
  return corners.length === 2 ? Math.hypot(...a!) : Math.hypot(...cross(a!, b!));
}

/** Of two plane vectors, the one component that leaves the plane. */
function cross(a: readonly number[], b: readonly number[]): number[] {
  const z = a[0]! * b[1]! - a[1]! * b[0]!;
  return a.length === 2 ? [z] : [a[1]! * b[2]! - a[2]! * b[1]!, a[2]! * b[0]! - a[0]! * b[2]!, z];
}

function jet(
  name: string,
  cell: ReferenceCell,
  mapping: Jet['mapping'],
  functions: (local: ArrayLike<number>) => number[][],
): Jet {
  const sample = functions(cell.centre);
  return {
    key: `${name} ${cell.id}`,
    size: sample.length,
    width: sample[0]!.length,
    mapping,
    evaluate: (local, out) => out.set(functions(local).flat()),
  };
}

/**
 * With the vertex functions λ, the edge from a to b has λa∇λb − λb∇λa on a simplex,
 * and (λa + λb)·t on a cube, where t = b − a.
 */
export function nedelecBasis(cell: ReferenceCell): Basis {
  const linear = nodalBasis(cell.shape, 1);
  const values = new Float64Array(linear.size);
  const gradients = new Float64Array(linear.size * cell.dim);
  const gradient = (vertex: number): number[] => [...gradients.subarray(vertex * cell.dim, (vertex + 1) * cell.dim)];
  const edges = cell.entities[1]!.map(([a, b]) => ({
    a: a!,
    b: b!,
    tangent: cell.vertices[b!]!.map((x, d) => x - cell.vertices[a!]![d]!),
  }));
  const onEdges = (f: (edge: (typeof edges)[number]) => number[]) => (local: ArrayLike<number>) => {
    linear.evaluate(local, values, gradients);
    return edges.map(f);
  };
  const value = onEdges(({ a, b, tangent }) =>
    cell.isSimplex
      ? gradient(b).map((slope, d) => values[a]! * slope - values[b]! * gradient(a)[d]!)
      : tangent.map((t) => (values[a]! + values[b]!) * t),
  );
  const curl = onEdges(({ a, b, tangent }) => {
    if (cell.isSimplex) return cross(gradient(a), gradient(b)).map((entry) => 2 * entry);
    const slope = gradient(a).map((entry, d) => entry + gradient(b)[d]!);
    return cross(slope, tangent);
  });
  const rule = quadratureRule('line', MOMENT_ORDER);
  return {
    size: edges.length,
    value: jet('nedelec', cell, 'covariant', value),
    derivative: jet('nedelec curl', cell, cell.dim === 2 ? 'pseudoscalar' : 'axial', curl),
    functionals: edges.map(({ a, tangent }) =>
      rule.points.map(([s], p) => ({
        local: cell.vertices[a]!.map((x, d) => x + s! * tangent[d]!),
        weight: tangent.map((t) => t * rule.weights[p]!),
      })),
    ),
  };
}

/**
 * A facet has (x − p)/(dim·volume) on a simplex, with p the opposite vertex. On a cube it has the part of
 * x − p along its normal, with p any vertex off the facet.
 */
export function raviartThomasBasis(cell: ReferenceCell): Basis {
  const value = (local: ArrayLike<number>): number[][] =>
    cell.facets.map((corners, facet) => {
      const opposite = cell.vertices.find((_, vertex) => !corners.includes(vertex))!;
      const scale = (d: number): number =>
        cell.isSimplex ? 1 / (cell.dim * cell.volume) : Math.abs(cell.facetNormals[facet]![d]!);
      return opposite.map((p, d) => (local[d]! - p) * scale(d));
    });
  return {
    size: cell.facets.length,
    value: jet('raviartThomas', cell, 'contravariant', value),
    derivative: jet('raviartThomas divergence', cell, 'density', () => cell.facets.map(() => [1 / cell.volume])),
    functionals: cell.facets.map((corners, facet) => {
      const rule = quadratureRule(cell.facetShapes[facet]!, MOMENT_ORDER);
      return rule.points.map((point, p) => ({
        local: facetPoint(cell, corners, point),
        weight: cell.facetNormals[facet]!.map((n) => n * rule.weights[p]! * facetStretch(cell, facet)),
      }));
    }),
  };
}
