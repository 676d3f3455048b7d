import { BarchanError } from '../base/errors.js';
import { checkFinite, checkOptions } from '../base/options.js';
import { warn } from '../base/warnings.js';
import type { Dim } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { selectCells, selectFacets, undefinedSelection, type GridSelection } from '../grid/selection.js';
import { firstSide, holdsAnywhere, interiorCountOf } from './ghost-cells.js';
import { CellCursor, checkQuadratureOrder } from './local/cell-cursor.js';
import { FaceCursor } from './local/face-cursor.js';
import type { Point } from './local/point-set.js';
import { Scope } from './local/scope.js';

/** Where and how to integrate. With no region named, it is over all cells. */
export interface IntegralOptions<W extends Dim = Dim> {
  /** Over these cells. With `boundary` or `facets`, they are the side that the normal points out of. */
  readonly cells?: GridSelection<W> | undefined;
  /** Over this part of the boundary, or with `true` over all of it. Beside `cells`, `true` is the boundary of those. */
  readonly boundary?: GridSelection<W> | true | undefined;
  /** Over these facets, interior ones too, each once. */
  readonly facets?: GridSelection<W> | undefined;
  /** The degree that is integrated exactly: on affine cells 2k by default, 2k + 4 for errors and 4 for expressions. */
  readonly quadratureOrder?: number | undefined;
  /** Passed to functions of position and time; 0 by default. */
  readonly time?: number | undefined;
}

const KNOWN = ['cells', 'boundary', 'facets', 'quadratureOrder', 'time'];

/** Boundary lists and constraints select with `on`, so it is the likeliest slip. */
export function checkNoOn(owner: string, options: unknown): void {
  if (typeof options === 'object' && options !== null && 'on' in options)
    throw new BarchanError(
      'invalid-argument',
      `${owner} has no option "on"; name the region by its kind: { cells: … }, { boundary: … } or { facets: … }`,
    );
}

/**
 * Calls `visit` with the quadrature points of each cell or face of a region, for integrands of twice `degree`. On a
 * distributed grid, each is visited by one process.
 */
export function forEachPart(
  owner: string,
  grid: Grid,
  degree: number,
  options: IntegralOptions,
  visit: (points: readonly Point[]) => void,
): void {
  checkNoOn(owner, options);
  checkOptions(owner, options, KNOWN);
  const { cells, boundary, facets, quadratureOrder, time = 0 } = options;
  checkQuadratureOrder(quadratureOrder);
  checkFinite('time', time);
  if (boundary !== undefined && facets !== undefined)
    throw new BarchanError('invalid-argument', `${owner} takes either boundary or facets, not both`);
  const scope = new Scope(grid, degree, quadratureOrder);
  scope.time = time;
  const inside = new CellCursor(scope);
  const selected = cells === undefined ? undefined : selectCells(grid, cells);
  if (boundary !== undefined || facets !== undefined) {
    forEachFace(inside, selected, options, visit);
    return;
  }
  const interiorCount = interiorCountOf(grid);
  for (let k = 0; k < (selected?.length ?? interiorCount); k++) {
    const cell = selected ? selected[k]! : k;
    if (cell >= interiorCount) break;
    inside.moveTo(cell);
    visit(inside.quadrature());
    scope.finish();
  }
}

/** Beside a region that is named, an `undefined` is more likely an option that was passed on. */
export function warnOfUndefined(owner: string, grid: Grid, options: IntegralOptions): void {
  const written = (['cells', 'boundary', 'facets'] as const).filter((option) => option in options);
  if (written.length > 0 && written.every((option) => options[option] === undefined))
    warn('undefined-selection', undefinedSelection(owner, written[0]!, 'all cells'), grid.partition?.communicator);
}

function forEachFace(
  inside: CellCursor,
  cells: Int32Array | undefined,
  { boundary, facets }: IntegralOptions,
  visit: (points: readonly Point[]) => void,
): void {
  const { scope } = inside;
  const { grid } = scope;
  const sides = grid.facets.cells;
  const isKept = new Uint8Array(grid.cellCount).fill(cells ? 0 : 1);
  for (const cell of cells ?? []) isKept[cell] = 1;
  const candidates =
    boundary === true && cells
      ? Int32Array.from({ length: grid.facets.count }, (_, facet) => facet).filter(
          (facet) => !(isKept[sides[2 * facet]!] && isKept[sides[2 * facet + 1]!]),
        )
      : selectFacets(
          grid,
          boundary === true ? undefined : (boundary ?? facets),
          facets === undefined ? 'boundary' : 'any',
        );
  const chosen = candidates.filter((facet) => isKept[sides[2 * facet]!] || isKept[sides[2 * facet + 1]!]);
  if (cells && !holdsAnywhere(grid, chosen.length > 0))
    throw new BarchanError('empty-selection', 'none of the selected facets touches the selected cells');

  const outside = new CellCursor(scope);
  const face = new FaceCursor(inside);
  const interiorCount = interiorCountOf(grid);
  for (const facet of chosen) {
    const first = firstSide(grid, facet);
    const near = isKept[sides[first]!] ? first : first ^ 1;
    if (sides[near]! >= interiorCount) continue;
    const neighbour = sides[near ^ 1]!;
    inside.moveTo(sides[near]!);
    if (neighbour >= 0) outside.moveTo(neighbour);
    face.moveTo(facet, grid.facets.local[near]!, neighbour >= 0 ? outside : undefined);
    visit(face.quadrature());
    scope.finish();
  }
}
