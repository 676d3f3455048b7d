/*
 * The search for contacts runs once for a grid, and is over before the engine has optimised its JavaScript. So the usual
 * case, a sound solid of one piece, is cleared in WebAssembly. That never gives a finding: any doubt goes to the search.
 */
import { referenceCells } from '../../../geometry/reference-cell.js';
import { Layout, LEAST_FOR_WEBASSEMBLY, Region } from '../../../linalg/engine/region.js';
import { isOneBlock } from '../../blocks.js';
import type { Grid } from '../../grid.js';
import { takesAllForSuspects } from '../contacts.js';
import { FacetPairs } from '../facet-pairs.js';
import { Skin } from '../skin.js';
import { tiedVertices } from '../ties.js';
import { screening } from './kernel.js';
import { CUBE, ENTRY, FACET, REPORT, VERTEX } from './records.js';

/** With fewer facets, the search takes less time than writing the kernel. */
const LEAST_FACETS = 300;
const ENTRIES_PER_FACET = 8;
/** The entries for a facet of a reference cell: its corners, the inner vertex, and the number of corners. */
const ROW = 6;
const MOST_FACETS = 6;

/** True only if no parts of the grid touch or overlap. */
export function passesScreen(grid: Grid): boolean {
  if (grid.dim < 3 || grid.curved || grid.facets.boundary.length < LEAST_FACETS) return false;
  const pairs = tiedVertices(grid).size === 0 ? doubtfulPairs(grid) : undefined;
  if (!pairs) return false;
  if (pairs.length === 0) return true;
  const places = new Map([...new Set(pairs)].map((facet, place) => [facet, place]));
  const facets = Int32Array.from(places.keys(), (facet) => grid.facets.boundary[facet]!);
  const exact = new FacetPairs(new Skin(grid, facets));
  for (let k = 0; k < pairs.length; k += 2)
    if (exact.compare(places.get(pairs[k]!)!, places.get(pairs[k + 1]!)!)) return false;
  return true;
}

/** Places in the list of boundary facets, two by two. Nothing if the screen gives up, or if there are several pieces. */
function doubtfulPairs(grid: Grid): Int32Array | undefined {
  const { coordinates, vertexCount } = grid;
  const facetCount = grid.facets.boundary.length;
  const entryCount = ENTRIES_PER_FACET * facetCount;
  const layout = new Layout();
  const at = {
    report: layout.reserve(1, REPORT.bytes),
    points: layout.reserve(coordinates.length, 8),
    vertices: layout.reserve(vertexCount, VERTEX.bytes),
    facets: layout.reserve(facetCount, FACET.bytes),
    cubes: layout.reserve(facetCount, CUBE.bytes),
    entries: layout.reserve(entryCount, ENTRY.bytes),
    pairs: layout.reserve(facetCount, 8),
  };
  const region = new Region(Math.max(layout.bytes, LEAST_FOR_WEBASSEMBLY), 'the boundary of the grid');
  try {
    region.f64(at.points, coordinates.length).set(coordinates);
    writeCorners(grid, cornerTable(), region.i32(at.facets, (facetCount * FACET.bytes) / 4));
    const leastTurns = takesAllForSuspects(grid, facetCount) ? 0 : 2;
    region.run(screening, 1, 0, { ...at, facetCount, entryCount, leastTurns });
    const reported = (offset: number): number => region.i32(at.report + offset, 1)[0]!;
    if (!reported(REPORT.isComplete) || (reported(REPORT.shells) > 1 && !isOneBlock(grid))) return undefined;
    return region.i32(at.pairs, 2 * reported(REPORT.pairCount)).slice();
  } finally {
    region.release();
  }
}

function writeCorners(grid: Grid, table: Uint8Array, records: Int32Array): void {
  const { boundary, cells, local } = grid.facets;
  const { shapes, offsets, vertices } = grid.cells;
  const stride = FACET.bytes / 4;
  for (let k = 0, at = 0; k < boundary.length; k++, at += stride) {
    const side = 2 * boundary[k]!;
    const cell = cells[side]!;
    const row = ROW * (MOST_FACETS * shapes[cell]! + local[side]!);
    const start = offsets[cell]!;
    records[at] = vertices[start + table[row]!]!;
    records[at + 1] = vertices[start + table[row + 1]!]!;
    records[at + 2] = vertices[start + table[row + 2]!]!;
    records[at + 3] = vertices[start + table[row + 3]!]!;
    records[at + 4] = vertices[start + table[row + 4]!]!;
    records[at + 5] = table[row + 5]!;
  }
}

/** Its rows are in the order in which a facet's record begins. */
function cornerTable(): Uint8Array {
  const table = new Uint8Array(ROW * MOST_FACETS * referenceCells.length);
  for (const { id, facets, entities } of referenceCells.filter(({ dim }) => dim === 3))
    facets.forEach((corners, facet) => {
      const neighbours = entities[1]!.filter((edge) => edge.includes(corners[0]!)).flat();
      const inner = neighbours.find((vertex) => !corners.includes(vertex))!;
      table.set([...corners.slice(0, 3), corners.at(-1)!, inner, corners.length], ROW * (MOST_FACETS * id + facet));
    });
  return table;
}
