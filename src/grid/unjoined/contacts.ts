import { BoxTree } from '../box-tree.js';
import type { Grid } from '../grid.js';
import { FacetPairs } from './facet-pairs.js';
import type { Finding } from './finding.js';
import type { Pieces } from './pieces.js';
import { Sieve } from './sieve.js';
import { STRIDE, type Skin } from './skin.js';

/** With this few facets, or this small a share of the cells, it costs little to take them all for suspects. */
const FEW = 256;
const SMALL_SHARE = 0.01;
/** The boxes of long, slanted facets can all meet. The search ends after this many pairs for each facet, on average. */
const MOST_PAIRS = 2000;
const ANY_HEADING = 0b111111;

/**
 * A place where two boundary facets touch or cross. One of the two must be a suspect: a facet near another piece, or
 * one at whose edge the heading changes. Where a piece touches itself, the rim of the contact has such a change on one side at
 * least. So the two sides of a thin wall, which are close everywhere, are compared along a few lines only.
 */
export function findContact(skin: Skin, pieces: Pieces): Finding | undefined {
  const { cells, headings } = skin;
  const { ofCell } = pieces;
  const suspects = suspectsOf(skin, pieces);
  if (suspects.length === 0) return undefined;
  const tree = new BoxTree(suspects.length, 3, (k, box) => skin.boxOf(suspects[k]!, box));
  const sieve = new Sieve(skin, suspects);
  for (const f of suspects) sieve.mark(f, pieces.isNearOther[f] === 1 ? ANY_HEADING : headings[f]!);
  const pairs = new FacetPairs(skin);
  const box = new Float64Array(6);
  let finding: Finding | undefined;
  let budget = MOST_PAIRS * skin.count;
  let g = 0;
  let nextSuspect = 0;
  const compare = (k: number): boolean => {
    const f = suspects[k]!;
    budget--;
    // Two suspects find each other, and are compared once.
    if (f >= g && suspects[nextSuspect] === g) return false;
    if (headings[f] === headings[g] && ofCell[cells[f]!] === ofCell[cells[g]!]) return false;
    finding = pairs.compare(f, g);
    return finding !== undefined;
  };
  for (; g < skin.count && budget > 0; g++) {
    if (sieve.hasMarkNear(g, ANY_HEADING ^ headings[g]!)) {
      skin.boxOf(g, box);
      if (tree.someMeeting(box, compare)) break;
    }
    if (suspects[nextSuspect] === g) nextSuspect++;
  }
  return finding;
}

export function takesAllForSuspects({ cellCount }: Grid, facetCount: number): boolean {
  return facetCount <= Math.max(FEW, SMALL_SHARE * cellCount);
}

/** Ascending. */
function suspectsOf(skin: Skin, { isNearOther }: Pieces): number[] {
  const { count, corners, cornerCounts, headings, headingsAt, grid } = skin;
  const takesAll = takesAllForSuspects(grid, count);
  const suspects: number[] = [];
  for (let f = 0; f < count; f++) {
    let turns = 0;
    for (let i = 0; i < cornerCounts[f]!; i++) if (headingsAt[corners[STRIDE * f + i]!] !== headings[f]) turns++;
    if (takesAll || turns >= grid.dim - 1 || isNearOther[f] === 1) suspects.push(f);
  }
  return suspects;
}
