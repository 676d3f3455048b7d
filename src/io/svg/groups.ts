import { schemeTableau10, schemeSet3 } from 'd3-scale-chromatic';
import { facetPoint, referenceCells } from '../../geometry/reference-cell.js';
import type { Grid } from '../../grid/grid.js';
import { entitiesOfGroup } from '../../grid/groups.js';
import type { SampledField } from '../../spaces/sampling.js';
import { printable } from '../xml.js';
import type { Camera } from './camera.js';
import { dots, stroke } from './curve-plot.js';
import type { Bands } from './colour-scale.js';
import { legend, type Drawing } from './figure.js';
import { Segments } from './segments.js';

const PLAIN = '#dde3ea';
const CURVED_CUTS = 8;

/** A bare grid as a field whose value is the number of a group, from 1, with a colour for each. */
export interface GroupPaint extends Bands {
  readonly field: SampledField;
  /** For a solid, the number of each facet's group, or 0. */
  readonly ofFacet: Int32Array;
  readonly key: Drawing;
  /** The groups of facets of a curve or a plane grid. */
  marks(camera: Camera): string[];
}

/** Where groups overlap, the later one shows. */
export function groupPaint(grid: Grid): GroupPaint {
  const showsFacets = grid.dim !== 2 || grid.dimWorld === 2;
  const groups = [grid.dim, ...(showsFacets ? [grid.dim - 1] : [])].flatMap((dim) => {
    // Pale colours fill areas, and strong ones draw lines. On a curve the cells are the lines.
    const isPale = grid.dim === 1 ? dim === 0 : dim === grid.dim;
    const palette = isPale ? schemeSet3 : schemeTableau10;
    return grid.data.groups
      .filter((group) => group.dim === dim)
      .map((group, i) => ({
        isCells: dim === grid.dim,
        members: entitiesOfGroup(grid, group),
        label: printable(group.name ?? `tag ${group.tag}`),
        colour: palette[(dim === 0 ? i + 2 : i) % palette.length]!,
      }));
  });
  const ofCell = new Int32Array(grid.cellCount);
  const ofFacet = new Int32Array(grid.dim === 3 ? grid.facets.count : 0);
  groups.forEach(({ isCells, members }, i) => {
    if (isCells || grid.dim === 3) for (const member of members) (isCells ? ofCell : ofFacet)[member] = i + 1;
  });
  const sampler = () => (cell: number, out: Float64Array) => void out.fill(ofCell[cell]!);
  return {
    field: { name: 'group', grid, components: 1, kind: 'scalar', degree: 0, continuous: false, sampler },
    ofFacet,
    bands: [{ level: -Infinity, colour: PLAIN }, ...groups.map(({ colour }, i) => ({ level: i + 0.5, colour }))],
    key: legend(groups),
    marks: (camera) =>
      groups.filter(({ isCells }) => !isCells && grid.dim < 3).map((group) => facetMarks(grid, group, camera)),
  };
}

function facetMarks(grid: Grid, { members, colour }: { members: Int32Array; colour: string }, camera: Camera): string {
  const cuts = grid.curved ? CURVED_CUTS : 1;
  const ends = Array.from({ length: grid.dim === 1 ? 1 : 2 * cuts }, (_, i) => Math.ceil(i / 2) / cuts);
  const points = Array.from(members).flatMap((facet) => {
    const cell = grid.facets.cells[2 * facet]!;
    const type = referenceCells[grid.cells.shapes[cell]!]!;
    const corners = type.facets[grid.facets.local[2 * facet]!]!;
    return ends.flatMap((t) => [...grid.cellMap(cell).evaluate(facetPoint(type, corners, [t])).position]);
  });
  const screen = camera.project(Float64Array.from(points));
  if (grid.dim === 1) return stroke(dots(screen, [...members.keys()]), colour, 12);
  const lines = new Segments();
  for (let at = 0; at < screen.length; at += 3) lines.addEnd(Math.max(0, screen[at]!), Math.max(0, screen[at + 1]!));
  return stroke(lines.takePath(), colour, 3.5);
}
