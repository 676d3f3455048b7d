import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { Dim } from '../geometry/vector.js';
import type { Grid } from '../grid/grid.js';
import { selectEntities, selectFacets, type GridSelection } from '../grid/selection.js';
import { coefficient } from './coefficient.js';
import type { Constraint } from './constraints/constraint.js';
import { fixOn, type Entities } from './constraints/dirichlet.js';
import { checkGrid, FunctionSpace } from './function-space.js';
import { holdsAnywhere } from './ghost-cells.js';
import type { Face } from './local/types.js';

/** An entry of a `boundary` list: where, and exactly one of `Kinds`. With no `on` it is for the whole boundary. */
export type BoundaryEntry<Kinds, W extends Dim> = {
  [Kind in keyof Kinds]: { readonly on?: GridSelection<W> | undefined } & { readonly [Own in Kind]: Kinds[Kind] } & {
    readonly [Other in Exclude<keyof Kinds, Kind>]?: never;
  };
}[keyof Kinds];

/** For each kind of entry: a function that prepares its data for a face term, or the space that it fixes. */
type Handlers<Kinds> = { readonly [Kind in keyof Kinds]: ((data: Kinds[Kind]) => unknown) | FunctionSpace };

/** What the functions among `H` prepared. At most one is defined. */
export type BoundaryCondition<H> = {
  readonly [Kind in keyof H]: PreparedBy<H[Kind]> | undefined;
};

type PreparedBy<Handler> = Handler extends (data: never) => infer Prepared ? Prepared : never;

/** A `boundary` list, checked and sorted out by facet. */
export interface BoundaryConditions<Condition> {
  /** One for each entry of the list. None of them is the condition of a face that no entry claims. */
  readonly entries: readonly Condition[];
  /** From the entries that fix a space. */
  readonly constraints: readonly Constraint[];
  /** That of the last entry that claims the face. */
  at(ig: Face): Condition;
}

/**
 * Reads the `boundary` list of an operator. Where two entries claim one facet, the later wins.
 * @example
 * const boundary = boundaryConditions(space.grid, list, {
 *   dirichlet: space,
 *   neumann: (flux: Data<number, 2>) => coefficient(space.grid, 'neumann', 'scalar', flux),
 * });
 * // In lambdaBoundary: const { neumann } = boundary.at(ig);
 */
export function boundaryConditions<W extends Dim, H extends Handlers<Record<string, never>>>(
  grid: Grid<Dim, W>,
  list: readonly ({ readonly on?: GridSelection<NoInfer<W>> | undefined } & {
    readonly [Kind in keyof NoInfer<H>]?: unknown;
  })[],
  handlers: H,
): BoundaryConditions<BoundaryCondition<H>>;
export function boundaryConditions(
  grid: Grid,
  list: unknown,
  handlers: Handlers<Record<string, never>>,
): BoundaryConditions<unknown> {
  checkGrid('boundaryConditions', grid);
  if (!Array.isArray(list))
    throw new BarchanError(
      'invalid-argument',
      `boundary must be a list such as [{ dirichlet: 0 }], not ${describe(list)}`,
    );
  const kinds = Object.keys(handlers);
  const none = Object.fromEntries(kinds.map((kind) => [kind, undefined]));
  const claims = new Map<number, number>();
  const entries = Array.from(list as Record<string, unknown>[], (entry, number) => {
    const kind = kindOf(entry, number, kinds);
    const handler = handlers[kind]!;
    const on = entry.on as GridSelection | undefined;
    const where = isSpace(handler)
      ? selectEntities(grid, on)
      : [{ dim: grid.dim - 1, indices: selectFacets(grid, on, 'boundary') }];
    for (const { dim, indices } of where)
      if (dim === grid.dim - 1) for (const facet of indices) claims.set(facet, number);
    const data = entry[kind];
    return {
      kind,
      handler,
      where,
      data,
      condition: isSpace(handler) ? { ...none } : { ...none, [kind]: handler(data as never) },
    };
  });
  const constraints = entries.flatMap(({ kind, handler, where, data }, number) => {
    const keep = ({ dim, indices }: Entities): Entities => ({
      dim,
      indices: dim === grid.dim - 1 ? indices.filter((facet) => claims.get(facet) === number) : indices,
    });
    const kept = where.map(keep).filter(({ indices }) => indices.length > 0);
    if (!isSpace(handler)) return [];
    if (holdsAnywhere(grid, kept.length > 0)) return [fixOn(handler, kept, kind, data)];
    // Later entries have taken every facet, but a bad value is still an error.
    coefficient(grid, kind, handler.tree, data as never);
    return [];
  });
  const conditions = entries.map(({ condition }) => condition);
  return {
    entries: conditions,
    constraints,
    at: ({ index }) => conditions[claims.get(index) ?? conditions.length] ?? none,
  };
}

const isSpace = (handler: unknown): handler is FunctionSpace => handler instanceof FunctionSpace;

function kindOf(entry: Record<string, unknown>, number: number, kinds: readonly string[]): string {
  checkOptions(`boundary entry ${number}`, entry, ['on', ...kinds]);
  const given = kinds.filter((kind) => entry[kind] !== undefined);
  if (given.length === 1) return given[0]!;
  throw new BarchanError(
    'invalid-argument',
    `boundary entry ${number} needs exactly one of ${kinds.join(', ')}, and has ${given.join(' and ') || 'none'}`,
  );
}
