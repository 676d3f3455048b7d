import { BarchanError } from '../../base/errors.js';
import type { Dim } from '../../geometry/vector.js';
import { ENTITIES, type MeshFile } from './mesh-file.js';

const AXES = ['x', 'y', 'z'];

/** A coordinate counts as constant if it varies by this fraction of the mesh's size: CAD kernels leave such noise. */
const FLATNESS = 1e-10;

/** The highest dimension of any element, checked against the one stated. */
export function cellDim(file: MeshFile, stated: Dim | undefined): Dim {
  const dim = file.elements.findLastIndex((table) => table.count > 0);
  if (dim < (stated ?? 1)) {
    const found = dim < 0 ? 'no elements' : `only elements of dimension ${dim}${dim > 0 ? ' or less' : ''}`;
    const wanted = stated === undefined ? 'Curve, Surface or Volume' : ENTITIES[stated]!;
    throw new BarchanError(
      'invalid-mesh',
      `The Gmsh file has no cells${stated === undefined ? '' : ` of dimension ${stated}`}: it holds ${found}. ` +
        `Once any physical group exists, Gmsh saves only the elements in groups, so add a Physical ${wanted}, ` +
        `and mesh with "gmsh -${stated ?? 3}"`,
    );
  }
  if (stated !== undefined && dim > stated)
    throw new BarchanError(
      'invalid-mesh',
      `The Gmsh file has cells of dimension ${dim}, but dim is ${stated}; pass dim: ${dim}, or leave it out`,
    );
  return dim as Dim;
}

/** The stated dimension of the world if the coordinates past it are constant; if none is, the last that is not all 0. */
export function worldDim(file: MeshFile, dim: Dim, stated: Dim | undefined): Dim {
  if (stated !== undefined && stated < dim)
    throw new BarchanError(
      'invalid-mesh',
      `The Gmsh file has cells of dimension ${dim}, but dimWorld is ${stated}; pass ${dim} or more, or leave it out`,
    );
  if (dim === 3 || stated === 3) return 3;
  const ranges = [0, 1, 2].map((axis) => rangeOfCells(file, dim, axis));
  if (stated === undefined)
    return Math.max(dim, 1 + ranges.findLastIndex(({ low, high }) => low !== 0 || high !== 0)) as Dim;

  const size = Math.max(...ranges.map(({ low, high }) => high - low));
  const last = ranges.findLastIndex(
    ({ low, high }) => high - low > FLATNESS * size + 8 * Number.EPSILON * Math.abs(high),
  );
  if (last < stated) return stated;
  const { low, high } = ranges[last]!;
  throw new BarchanError(
    'invalid-mesh',
    `The Gmsh mesh does not fit in a world of dimension ${stated}: ${AXES[last]!} runs from ${low} to ${high}. ` +
      `Pass dimWorld: ${last + 1}, or move the mesh ${stated === 1 ? 'onto the x axis' : 'into the xy plane'}`,
  );
}

/** Nodes that no cell uses, such as the centre of an arc, have no say. */
function rangeOfCells(file: MeshFile, dim: Dim, axis: number): { low: number; high: number } {
  const { count, offsets, nodes } = file.elements[dim]!;
  const { xyz } = file.nodes;
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0, end = offsets[count]!; i < end; i++) {
    const x = xyz[3 * nodes[i]! + axis]!;
    if (x < low) low = x;
    if (x > high) high = x;
  }
  return { low, high };
}
