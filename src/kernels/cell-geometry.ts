import { nodalBasis } from '../geometry/nodal-basis.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import { kernel, lines, sumOf, times } from './compile.js';
import { inversionLoops, inversionSource } from './inversion.js';
import type { Table } from './tables.js';
import { recordSize } from './transform.js';

/*
 * A cell's `nodes` hold the position of its first node, and then each other node less the first.
 * Differences keep their digits on a mesh that lies far from the origin.
 */

/** A cell counts as affine when its nodes miss an affine map by no more than the rounding of their coordinates. */
const ROUNDING = 4 * Number.EPSILON;

/**
 * Reads a cell's nodes: those numbered `vertices[at]`… on a straight grid, and `at`… on a curved one.
 * If the cell is affine it also writes its one geometry record, and returns true.
 */
export type LoadCell = (
  coordinates: Float64Array,
  vertices: Int32Array,
  at: number,
  nodes: Float64Array,
  geometry: Float64Array,
) => boolean;

export function loadCellKernel(cell: ReferenceCell, order: number, dimWorld: number, curved: boolean): LoadCell {
  const { dim } = cell;
  const places = nodalBasis(cell.shape, order).nodes;
  const axes = times(dim, (d) => cell.vertices.findIndex((x) => x.every((entry, e) => entry === Number(e === d))));
  const others = times(places.length, (i) => i).filter((i) => i > 0 && !axes.includes(i));

  const plain = (): LoadCell => {
    const invert = inversionLoops(dim, dimWorld);
    return (coordinates, vertices, at, nodes, geometry) => {
      for (let i = 0; i < places.length; i++)
        for (let w = 0; w < dimWorld; w++)
          nodes[i * dimWorld + w] =
            coordinates[(curved ? at + i : vertices[at + i]!) * dimWorld + w]! - (i === 0 ? 0 : nodes[w]!);
      for (let w = 0; w < dimWorld; w++) {
        let size = Math.abs(nodes[w]!);
        for (let d = 0; d < dim; d++)
          size += Math.abs((geometry[1 + (dimWorld + w) * dim + d] = nodes[axes[d]! * dimWorld + w]!));
        for (const i of others) {
          let expected = 0;
          for (let d = 0; d < dim; d++) expected += places[i]![d]! * nodes[axes[d]! * dimWorld + w]!;
          if (Math.abs(nodes[i * dimWorld + w]! - expected) > ROUNDING * size) return false;
        }
      }
      invert(geometry, 0);
      return true;
    };
  };

  const readNode = (i: number): string => `
    const v${i} = ${curved ? `(at + ${i})` : `vertices[at + ${i}]`} * ${dimWorld};
    ${lines(dimWorld, (w) => `const x${i}_${w} = nodes[${i * dimWorld + w}] = coordinates[v${i} + ${w}]${i > 0 ? ` - x0_${w}` : ''};`)}`;
  const checkAffine = (w: number): string => {
    const miss = (i: number): string => `Math.abs(x${i}_${w} - ${sumOf(places[i]!.map((x, d) => [x, `j${w}${d}`]))})`;
    return `
      const slack${w} = ${ROUNDING} * (${[0, ...axes].map((i) => `Math.abs(x${i}_${w})`).join(' + ')});
      if (${others.map((i) => `${miss(i)} > slack${w}`).join(' || ')}) return false;`;
  };
  const source = (): string => `function loadCell(coordinates, vertices, at, nodes, geometry) {
    ${lines(places.length, readNode)}
    ${lines(dimWorld, (w) => lines(dim, (d) => `const j${w}${d} = x${axes[d]!}_${w};`))}
    ${others.length > 0 ? lines(dimWorld, checkAffine) : ''}
    ${inversionSource(dim, dimWorld, '')}
    return true;
  }`;
  return kernel(`load ${cell.id} ${order} ${dimWorld} ${curved}`, plain, source);
}

/** Writes a geometry record for each of `count` points, from the table of the map's reference gradients. */
export type MapPoints = (nodes: Float64Array, table: Float64Array, count: number, geometry: Float64Array) => void;

export function mapPointsKernel({ jet: { size, width: dim } }: Table, dimWorld: number): MapPoints {
  const step = recordSize(dim, dimWorld);
  const plain = (): MapPoints => {
    const invert = inversionLoops(dim, dimWorld);
    return (nodes, table, count, geometry) => {
      for (let q = 0; q < count; q++) {
        for (let w = 0; w < dimWorld; w++)
          for (let d = 0; d < dim; d++) {
            let entry = 0;
            for (let i = 1; i < size; i++) entry += table[(q * size + i) * dim + d]! * nodes[i * dimWorld + w]!;
            geometry[q * step + 1 + (dimWorld + w) * dim + d] = entry;
          }
        invert(geometry, q * step);
      }
    };
  };
  const entry = (w: number, d: number): string =>
    sumOf(times(size - 1, (i) => [`table[t + ${(i + 1) * dim + d}]`, `x${(i + 1) * dimWorld + w}`]));
  const source = (): string => `function mapPoints(nodes, table, count, geometry) {
    ${lines(size * dimWorld, (k) => `const x${k} = nodes[${k}];`)}
    for (let q = 0, t = 0, at = 0; q < count; q++, t += ${size * dim}, at += ${step}) {
      ${lines(dimWorld, (w) => lines(dim, (d) => `const j${w}${d} = ${entry(w, d)};`))}
      ${inversionSource(dim, dimWorld, 'at + ')}
    }
  }`;
  return kernel(`map ${size} ${dim} ${dimWorld}`, plain, source);
}

/** Writes the position of each point, from the table of the map's shape functions. */
export type PlacePoints = (nodes: Float64Array, table: Float64Array, positions: readonly number[][]) => void;

export function placePointsKernel({ jet: { size } }: Table, dimWorld: number): PlacePoints {
  const plain = (): PlacePoints => (nodes, table, positions) => {
    for (let q = 0; q < positions.length; q++)
      for (let w = 0; w < dimWorld; w++) {
        let offset = 0;
        for (let i = 1; i < size; i++) offset += table[q * size + i]! * nodes[i * dimWorld + w]!;
        positions[q]![w] = nodes[w]! + offset;
      }
  };
  const offset = (w: number): string =>
    sumOf(times(size - 1, (i) => [`table[t + ${i + 1}]`, `x${(i + 1) * dimWorld + w}`]));
  const source = (): string => `function placePoints(nodes, table, positions) {
    ${lines(size * dimWorld, (k) => `const x${k} = nodes[${k}];`)}
    for (let q = 0, t = 0; q < positions.length; q++, t += ${size}) {
      const position = positions[q];
      ${lines(dimWorld, (w) => `const p${w} = x${w} + ${offset(w)};`)}
      ${lines(dimWorld, (w) => `position[${w}] = p${w};`)}
    }
  }`;
  return kernel(`place ${size} ${dimWorld}`, plain, source);
}
