import { allocate } from '../../base/allocate.js';
import { neighbour } from '../../grid/facets.js';
import type { DofTable } from '../../spaces/dof-table.js';
import { ALL, NONE, type Links } from './links.js';

const SAMPLES = 512;
/** Its multiples spread evenly, and fall in step with no pattern of a structured grid. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * About how many entries the matrix has, rather too few than too many. To count them takes a third of the time of the
 * pattern, so some columns stand for all. A place in the table of DOFs counts for its column's length, shared among
 * the cells that have the column.
 */
export function forecastEntries(links: Links, test: DofTable, trial: DofTable): number {
  let [sum, squares] = [0, 0];
  const lengthOf = columnLengths(links, test, trial);
  for (let sample = 1; sample <= SAMPLES; sample++) {
    const at = Math.floor(((sample * GOLDEN) % 1) * trial.ofCell.length);
    const around = cellsWith(links, trial, cellAt(trial.offsets, at), trial.ofCell[at]!);
    const share = lengthOf(around) / around.size;
    sum += share;
    squares += share ** 2;
  }
  const mean = sum / SAMPLES;
  const standardError = Math.sqrt(Math.max(0, squares / SAMPLES - mean ** 2) / SAMPLES);
  return Math.floor(Math.max(0, mean - 4 * standardError) * trial.ofCell.length);
}

/** The cell whose entries include the one at `at`. */
function cellAt(offsets: Int32Array, at: number): number {
  let [low, high] = [0, offsets.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (offsets[middle]! <= at) low = middle;
    else high = middle;
  }
  return low;
}

/** The cells that have `dof` and are reached from `start` through facets, each with the DOF's place in it. */
function cellsWith({ grid: { facets } }: Links, trial: DofTable, start: number, dof: number): Map<number, number> {
  const places = new Map<number, number>();
  const reached = new Set([start]);
  for (const cell of reached) {
    const place = trial.ofCell.subarray(trial.offsets[cell], trial.offsets[cell + 1]).indexOf(dof);
    if (place < 0) continue;
    places.set(cell, place);
    for (const facet of facets.ofCell.subarray(facets.offsets[cell], facets.offsets[cell + 1]))
      if (neighbour(facets, facet, cell) >= 0) reached.add(neighbour(facets, facet, cell));
  }
  return places;
}

/** Counts the rows of a column that has the given places in the given cells. */
function columnLengths(links: Links, test: DofTable, trial: DofTable): (around: Map<number, number>) => number {
  const { maskOf, masks, grid } = links;
  const { facets, cellCount } = grid;
  const lastSeen = allocate(Uint16Array, test.count, 'the matrix');
  let [column, length] = [0, 0];
  const addRows = (slot: number, rowCell: number, place: number, width: number): void => {
    const mask = maskOf[slot] ?? NONE;
    if (mask === NONE) return;
    for (let i = test.offsets[rowCell]!, entry = place; i < test.offsets[rowCell + 1]!; i++, entry += width) {
      if (lastSeen[test.ofCell[i]!] === column || (mask !== ALL && masks[mask]![entry] === 0)) continue;
      lastSeen[test.ofCell[i]!] = column;
      length++;
    }
  };
  return (around) => {
    [column, length] = [column + 1, 0];
    for (const [cell, place] of around) {
      const width = trial.offsets[cell + 1]! - trial.offsets[cell]!;
      addRows(cell, cell, place, width);
      for (const facet of facets.ofCell.subarray(facets.offsets[cell], facets.offsets[cell + 1])) {
        const side = facets.cells[2 * facet] === cell ? 2 * facet + 1 : 2 * facet;
        addRows(cellCount + side, facets.cells[side]!, place, width);
      }
    }
    return length;
  };
}
