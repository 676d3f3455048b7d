import { rounded } from '../../base/describe.js';
import type { Grid } from '../grid.js';
import { findContact } from './contacts.js';
import type { Finding } from './finding.js';
import { findNested } from './nested.js';
import { Pieces } from './pieces.js';
import { passesScreen } from './screen/screen.js';
import { Skin } from './skin.js';

const CAUSES: Readonly<Record<Finding['kind'], string>> = {
  coincident: 'two vertices coincide',
  hanging: 'a vertex of one cell lies on another cell but is no corner of it (a hanging node)',
  split: 'a quadrilateral face lies against two triangles',
  unmatched: 'two faces lie against each other and their meshes do not match',
  crossing: 'the boundary of one part runs into another',
  inside: 'one part lies inside another or on it',
};

const CURE =
  'Cells are joined only through whole facets with the same vertices. In Gmsh, join the parts with BooleanFragments ' +
  'or Coherence before meshing; in arrays, merge duplicate vertices and make the cells match on both sides';

/**
 * Sentences that say where parts of a grid touch or overlap without being joined, and how to join them; `undefined` if
 * none do. It sends no messages, and so of a distributed grid it sees what lies within this process's cells.
 */
export function unjoinedParts(grid: Grid): string | undefined {
  if (passesScreen(grid)) return undefined;
  const skin = new Skin(grid);
  const pieces = new Pieces(skin);
  const finding = findContact(skin, pieces) ?? findNested(skin, pieces);
  if (finding === undefined) return undefined;
  const place = `${CAUSES[finding.kind]} at (${positionOf(finding).join(', ')})`;
  return `Parts of the grid touch or overlap without being joined, so nothing passes between them: ${place}. ${CURE}`;
}

/** The message of the warning about a grid that `source` has just given. */
export function unjoinedWarning(grid: Grid, source: string): string | undefined {
  const sentences = unjoinedParts(grid);
  return sentences && `${source}: ${sentences}. If this is meant, as at a crack or a contact, pass allowUnjoined: true`;
}

/** With the digits that it takes to find the place, in any unit and at any distance from the origin. */
function positionOf({ position, size }: Finding): number[] {
  return position.map((x) => {
    const digits = Math.ceil(Math.log10(Math.abs(x) / size)) + 5;
    return digits < 1 ? 0 : rounded(x, Math.min(digits, 16));
  });
}
