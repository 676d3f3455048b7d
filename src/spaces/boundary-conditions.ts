import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import type { Dim } from '../geometry/vector.js';
import type { ValueData } from './data.js';
import { checkGrid, type Grid } from '../grid/grid.js';
import { selectEntities, selectFacets, type GridSelection } from '../grid/selection.js';
import { warnOfSlips } from './boundary-slips.js';
import { CheckedData } from './checked-data.js';
import { coefficient, shapeOfKind, type Coefficient } from './coefficient.js';
import type { DataOfKind, ValueKind, ValueOfKind } from './coefficient.js';
import type { Constraint } from './constraints/constraint.js';
import { fixOn, type Entities } from './constraints/dirichlet.js';
import { FunctionSpace } from './function-space.js';
import { holdsAnywhere } from './ghost-cells.js';
import { checkOnGrid } from './local/cell-cursor.js';
import type { Face } from './local/types.js';
import { isPlainObject } from './value-shape.js';

/** An entry of a `boundary` list: where, and exactly one of `Kinds`. With no `on` it is for the whole boundary. */
export type BoundaryEntry<Kinds, W extends Dim> = {
  [Kind in keyof Kinds]: { readonly on?: GridSelection<W> | undefined } & { readonly [Own in Kind]: Kinds[Kind] } & {
    readonly [Other in Exclude<keyof Kinds, Kind>]?: never;
  };
}[keyof Kinds];

/** For each kind of entry: the space that it fixes, the kind of its coefficient, or a function that prepares its data. */
type Handlers = Readonly<Record<string, FunctionSpace | ValueKind | ((data: never) => unknown)>>;

type TakenBy<Handler, W extends Dim> = Handler extends { readonly tree: infer T }
  ? ValueData<T, W>
  : Handler extends (data: infer Taken) => unknown
    ? Taken
    : DataOfKind<Handler, W>;

type PreparedBy<Handler, W extends Dim> = Handler extends { readonly tree: unknown }
  ? never
  : Handler extends (data: never) => infer Prepared
    ? Prepared
    : Coefficient<ValueOfKind<Handler, W>>;

/** What the handlers `H` prepared from one entry. At most one is defined, and none where a space is fixed. */
export type BoundaryCondition<H, W extends Dim = Dim> = {
  readonly [Kind in keyof H]: PreparedBy<H[Kind], W> | undefined;
};

/** A `boundary` list, checked and sorted out by facet. */
export interface BoundaryConditions<Condition> {
  /** One for each entry of the list, in its order. A face that no entry claims has a condition that is none of these. */
  readonly entries: readonly Condition[];
  /** From the entries that fix a space, for the operator's `constraints`. */
  readonly constraints: readonly Constraint[];
  /** That of the last entry that claims the face; with no such entry, all its members are `undefined`. */
  at(ig: Face): Condition;
}

/**
 * Reads the `boundary` list of an operator. Where two entries claim one facet, the later wins. `handlers` has for each
 * kind of entry the space or subspace that it fixes, a kind of {@link coefficient}, or a function that prepares its data.
 * @example
 * const boundary = boundaryConditions(space.grid, [{ dirichlet: 0 }, { on: 'x1', neumann: ([x, y]) => y }], {
 *   dirichlet: space,
 *   neumann: 'scalar',
 * });
 * // In lambdaBoundary: const { neumann } = boundary.at(ig);
 */
export function boundaryConditions<W extends Dim, const H extends Handlers>(
  grid: Grid<Dim, W>,
  list: NoInfer<readonly BoundaryEntry<{ [Kind in keyof H]: TakenBy<H[Kind], W> }, W>[]>,
  handlers: H,
): BoundaryConditions<BoundaryCondition<H, W>>;
export function boundaryConditions(grid: Grid, list: unknown, given: unknown): BoundaryConditions<unknown> {
  checkGrid('boundaryConditions', grid);
  const { entries, at, selections, fixedSpaces, constraints } = readBoundary(grid, list as [], given as Handlers);
  const result = { entries, constraints: constraints(), at };
  const claims = selections.map((where, k) => ({ where, components: 1, fixes: fixedSpaces[k]! }));
  warnOfSlips(grid, list as Record<string, unknown>[], claims);
  return result;
}

interface ReadBoundary<Condition> extends Omit<BoundaryConditions<Condition>, 'constraints'> {
  /** By entry. */
  readonly selections: readonly (readonly Entities[])[];
  readonly fixedSpaces: readonly (readonly FunctionSpace[])[];
  /** Prepares the fixed values, anew at each call. */
  readonly constraints: () => Constraint[];
}

/** As {@link boundaryConditions}, for a list that an operator has derived, and whose slips are therefore not the user's. */
export function readBoundary<W extends Dim, const H extends Handlers>(
  grid: Grid<Dim, W>,
  list: NoInfer<readonly BoundaryEntry<{ [Kind in keyof H]: TakenBy<H[Kind], W> }, W>[]>,
  handlers: H,
): ReadBoundary<BoundaryCondition<H, W>>;
export function readBoundary(grid: Grid, list: unknown, given: unknown): ReadBoundary<unknown> {
  const handlers = checkedHandlers(grid, given);
  if (!Array.isArray(list))
    throw new BarchanError(
      'invalid-argument',
      `boundary must be a list such as [{ dirichlet: 0 }], not ${describe(list)}`,
    );
  const kinds = Object.keys(handlers);
  const none = Object.fromEntries(kinds.map((kind) => [kind, undefined]));
  // For each facet, the number of the entry that claims it, counted from 1.
  const claims = new Int32Array(list.length > 0 ? grid.facets.count : 0);
  const entries = Array.from(list as Record<string, unknown>[], (entry, number) => {
    const kind = kindOf(entry, number, kinds);
    const handler = handlers[kind]!;
    const on = entry.on as GridSelection | undefined;
    const where = isSpace(handler)
      ? selectEntities(grid, on)
      : [{ dim: grid.dim - 1, indices: selectFacets(grid, on, 'boundary') }];
    for (const { dim, indices } of where)
      if (dim === grid.dim - 1) for (const facet of indices) claims[facet] = number + 1;
    const data = entry[kind];
    return {
      kind,
      handler,
      where,
      data,
      condition: isSpace(handler) ? { ...none } : { ...none, [kind]: handler(data) },
    };
  });
  const constraints = (): Constraint[] =>
    entries.flatMap(({ kind, handler, where, data }, number) => {
      if (!isSpace(handler)) return [];
      const keep = ({ dim, indices }: Entities): Entities => ({
        dim,
        indices: dim === grid.dim - 1 ? indices.filter((facet) => claims[facet] === number + 1) : indices,
      });
      const kept = where.map(keep).filter(({ indices }) => indices.length > 0);
      if (holdsAnywhere(grid, kept.length > 0)) return [fixOn(handler, kept, kind, data)];
      // Later entries have taken every facet, but a bad value is still an error.
      coefficient(grid, kind, handler.tree, data as never);
      return [];
    });
  const conditions = entries.map(({ condition }) => condition);
  const byClaim = [none, ...conditions];
  return {
    entries: conditions,
    selections: entries.map(({ where }) => where),
    fixedSpaces: entries.map(({ handler }) => (isSpace(handler) ? [handler] : [])),
    constraints,
    at(ig) {
      checkOnGrid('the boundary list', ig.inside, grid);
      return byClaim[claims[ig.index] ?? 0];
    },
  };
}

const isSpace = (handler: unknown): handler is FunctionSpace => handler instanceof FunctionSpace;

type Handler = FunctionSpace | ((data: unknown) => unknown);

function checkedHandlers(grid: Grid, handlers: unknown): Record<string, Handler> {
  if (!isPlainObject(handlers) || 'on' in handlers)
    throw new BarchanError(
      'invalid-argument',
      "boundaryConditions takes the kinds of entry last, as in { dirichlet: space, neumann: 'scalar' }, and on is none",
    );
  const checked = (kind: string, handler: unknown): Handler => {
    if (isSpace(handler) && handler.grid !== grid)
      throw new BarchanError('space-mismatch', `the space that ${kind} fixes lies on another grid`);
    if (isSpace(handler) || typeof handler === 'function') return handler as Handler;
    const shape = shapeOfKind(kind, handler, grid.dimWorld);
    return (data) => new CheckedData(grid, kind, shape, data);
  };
  return Object.fromEntries(Object.entries(handlers).map(([kind, handler]) => [kind, checked(kind, handler)]));
}

function kindOf(entry: Record<string, unknown>, number: number, kinds: readonly string[]): string {
  checkOptions(`boundary entry ${number}`, entry, ['on', ...kinds]);
  const given = kinds.filter((kind) => entry[kind] !== undefined);
  if (given.length === 1) return given[0]!;
  throw new BarchanError(
    'invalid-argument',
    `boundary entry ${number} needs exactly one of ${kinds.join(', ')}, and has ${given.join(' and ') || 'none'}`,
  );
}
