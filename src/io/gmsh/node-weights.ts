import { nodalBasis } from '../../geometry/nodal-basis.js';
import type { CellShape } from '../../geometry/reference-cell.js';
import type { ElementType } from './element-types.js';
import { gmshEdges, gmshNodes, type Point } from './node-order.js';

const APEX = 4;

/** A point as a weighted sum of an element's nodes, which are numbered as in the file. */
export type Combination = readonly { readonly node: number; readonly weight: number }[];

/** The nodes of `nodalBasis(shape, order)` from those of an element of that order or a lower one. */
export function nodeWeights(type: ElementType, order: number): Combination[] {
  const given = gmshNodes(type);
  return nodalBasis(type.cell.shape, order).nodes.map((point) => {
    const node = indexOfNode(given, point);
    if (node >= 0) return [{ node, weight: 1 }];
    const weights = type.serendipity ? serendipityValues(type, point) : completeValues(type, given, point);
    return weights.map((weight, node) => ({ node, weight })).filter(({ weight }) => weight !== 0);
  });
}

/** Nodes of orders 1 to 3 lie on the lattice of sixths. */
function indexOfNode(nodes: readonly Point[], point: Point): number {
  return nodes.findIndex((node) => node.every((x, d) => Math.round(6 * x) === Math.round(6 * point[d]!)));
}

function basisValues(shape: CellShape, order: number, point: Point): number[] {
  const basis = nodalBasis(shape, order);
  const values = new Float64Array(basis.size);
  basis.evaluate(point, values, new Float64Array(basis.size * point.length));
  return Array.from(values);
}

function completeValues({ cell, order }: ElementType, given: readonly Point[], point: Point): number[] {
  const values = basisValues(cell.shape, order, point);
  const { nodes } = nodalBasis(cell.shape, order);
  return given.map((node) => values[indexOfNode(nodes, node)]!);
}

/**
 * The serendipity shape functions: the straight-sided map, plus each edge's departure from its chord, faded into the
 * cell. On a face they depend on that face's nodes alone, so neighbours still meet.
 */
function serendipityValues({ cell, order }: ElementType, point: Point): number[] {
  const linear = basisValues(cell.shape, 1, point);
  const values = [...linear];
  for (const edge of gmshEdges(cell.shape)) {
    const [a, b] = edge as [number, number];
    const fade = fadeOf(cell.shape, a, b, linear);
    for (let i = 1; i < order; i++) {
      const weight = fade === 0 ? 0 : fade * edgeBubble(order, i, linear[a]! / fade, linear[b]! / fade);
      values.push(weight);
      values[a]! -= weight * (1 - i / order);
      values[b]! -= weight * (i / order);
    }
  }
  return values;
}

/** 1 on the edge from `a` to `b` and on the triangles beside it, and falling to 0 across quadrilaterals. */
function fadeOf(shape: CellShape, a: number, b: number, linear: readonly number[]): number {
  if (shape === 'pyramid') return b === APEX ? 1 : (linear[a]! + linear[b]!) / (1 - linear[APEX]!);
  return simplexAround(shape, a, b).reduce((sum, corner) => sum + linear[corner]!, 0);
}

/** Every other shape is a product of simplices. These are the corners of the one that holds the edge from `a` to `b`. */
function simplexAround(shape: CellShape, a: number, b: number): number[] {
  if (shape === 'triangle') return [0, 1, 2];
  if (shape === 'tetrahedron') return [0, 1, 2, 3];
  if (shape === 'prism' && a < 3 && b < 3) return [0, 1, 2];
  if (shape === 'prism' && a >= 3 && b >= 3) return [3, 4, 5];
  return [a, b];
}

/** λa λb p(λb − λa), with p such that it is 1 at the edge's inner node `i` and 0 at the others. */
function edgeBubble(order: number, i: number, lambdaA: number, lambdaB: number): number {
  const along = (order * (1 + lambdaB - lambdaA)) / 2;
  let value = (order * order * lambdaA * lambdaB) / (i * (order - i));
  for (let j = 1; j < order; j++) if (j !== i) value *= (along - j) / (i - j);
  return value;
}
