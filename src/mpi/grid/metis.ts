import { BarchanError } from '../../base/errors.js';
import { neighbour } from '../../grid/facets.js';
import type { Grid } from '../../grid/grid.js';
import { loadLibrary, type Library } from '../native.js';

const METIS_OK = 1;
const METIS_NOPTIONS = 40;
/** With fewer cells to a part than this, METIS may run out of them, and prints complaints. */
const FEWEST_CELLS = 8;
/** Up to this many parts, METIS's manual prefers recursive bisection. */
const MOST_BISECTED = 8;

let library: Library | undefined;

/** For each cell a rank, so that all get about as many cells and few facets lie between them. */
export function partitionCells(grid: Grid, parts: number): Int32Array {
  const { cellCount } = grid;
  if (parts === 1 || cellCount < FEWEST_CELLS * parts)
    return new Int32Array(cellCount).map((_, cell) => Math.floor((cell * parts) / cellCount));
  library ??= loadLibrary({
    name: 'METIS 5',
    variable: 'BARCHAN_METIS_LIBRARY',
    files: ['libmetis.so.5', 'libmetis.so', 'libmetis.dylib'],
    debianPackages: 'libmetis5',
  });
  const isWide = hasWideIndices(library);
  const indices = (values: Int32Array): Int32Array | BigInt64Array =>
    isWide ? BigInt64Array.from(values, BigInt) : values;
  const scalar = (value: number): Int32Array | BigInt64Array => indices(Int32Array.of(value));
  const routine = parts <= MOST_BISECTED ? 'METIS_PartGraphRecursive' : 'METIS_PartGraphKway';
  const partition = library.func(`int ${routine}(${new Array<string>(13).fill('void *').join(', ')})`);
  const owners = indices(new Int32Array(cellCount));
  // What is null is left to the defaults: equal weights of cells, facets and parts, and a fixed seed.
  const graph = [scalar(cellCount), scalar(1), ...dualGraph(grid).map(indices), null, null, null];
  const status = partition(...graph, scalar(parts), null, null, null, scalar(0), owners);
  if (status !== METIS_OK)
    throw new BarchanError(
      'limit-exceeded',
      `METIS could not cut ${cellCount} cells into ${parts} parts (status ${status}); give the first process more memory`,
    );
  return owners instanceof Int32Array ? owners : Int32Array.from(owners, Number);
}

/** Whether `idx_t` has 64 bits, as seen from how far METIS writes its default options, which are all -1. */
function hasWideIndices(metis: Library): boolean {
  const options = new Int32Array(4 * METIS_NOPTIONS);
  metis.func('int METIS_SetDefaultOptions(void *)')(options);
  return options[2 * METIS_NOPTIONS - 1] === -1;
}

/** The cells across the facets of each cell, each once. */
function dualGraph({ facets, cellCount }: Grid): [offsets: Int32Array, neighbours: Int32Array] {
  const offsets = new Int32Array(cellCount + 1);
  const neighbours = new Int32Array(facets.ofCell.length);
  const lastSeenFrom = new Int32Array(cellCount).fill(-1);
  for (let cell = 0, count = 0; cell < cellCount; cell++) {
    for (let at = facets.offsets[cell]!; at < facets.offsets[cell + 1]!; at++) {
      const other = neighbour(facets, facets.ofCell[at]!, cell);
      if (other < 0 || lastSeenFrom[other] === cell) continue;
      lastSeenFrom[other] = cell;
      neighbours[count++] = other;
    }
    offsets[cell + 1] = count;
  }
  return [offsets, neighbours];
}
