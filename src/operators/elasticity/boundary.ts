import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { checkOptions } from '../../base/options.js';
import type { Dim, Vec } from '../../geometry/vector.js';
import { selectEntities, type GridSelection } from '../../grid/selection.js';
import { readBoundary, type BoundaryConditions, type BoundaryEntry } from '../../spaces/boundary-conditions.js';
import { warnOfSlips, type Claim } from '../../spaces/boundary-slips.js';
import { coefficient, type Coefficient, type DataOfKind } from '../../spaces/coefficient.js';
import type { Data } from '../../spaces/data.js';
import { subspace, type FunctionSpace } from '../../spaces/function-space.js';
import type { Face } from '../../spaces/local/types.js';
import type { Power } from '../../toolkit/index.js';
import type { LagrangeLeaf } from '../space-for.js';
import { isFixed } from '../supports.js';
import { areaOf, checkHasArea, forceAt, isOnPoints, pointLoad, type PointLoad } from './forces.js';
import { rollers } from './rollers.js';

/** One `lagrange` leaf for each direction. */
export type DisplacementTree<N extends number = Dim> = Power<LagrangeLeaf, N>;
export type DisplacementSpace = FunctionSpace<Dim, DisplacementTree>;

const COMPONENTS = ['ux', 'uy', 'uz'] as const;
type Component<W extends Dim> = { 1: 'ux'; 2: 'ux' | 'uy'; 3: 'ux' | 'uy' | 'uz' }[W];

interface Whole<W extends Dim> {
  dirichlet: Data<Vec<W>, W> | 0;
  traction: Data<Vec<W>, W> | 0;
  pressure: Data<number, W>;
  force: Vec<W> | 0 | ((t: number) => Vec<W>);
  roller: true;
}

type Entry<W extends Dim = Dim> = BoundaryEntry<Whole<W> & Record<Component<W>, Data<number, W>>, W>;

/** An entry that fixes one component or more. */
type ComponentsEntry<W extends Dim> = {
  [Kind in Component<W>]: { readonly on?: GridSelection<W> | undefined } & Readonly<Record<Kind, Data<number, W>>> & {
      readonly [Other in Component<W>]?: Data<number, W> | undefined;
    } & { readonly [Other in keyof Whole<W>]?: never };
}[Component<W>];

export type ElasticBoundary<W extends Dim> = readonly (Entry<W> | ComponentsEntry<W>)[];

interface Loads {
  readonly traction: Coefficient<Vec<Dim>> | undefined;
  readonly pressure: Coefficient<number> | undefined;
  readonly roller: boolean | undefined;
}

export interface SortedBoundary extends Pick<BoundaryConditions<Loads>, 'constraints' | 'at'> {
  readonly pointLoads: readonly PointLoad[];
  /** Prepares a test of which components are fixed on a face. */
  fixedComponents(): (ig: Face) => boolean[];
}

/** The later entry wins for each component alone, so `ux` leaves in force what earlier entries say of the others. */
export function elasticBoundary(
  space: DisplacementSpace,
  given: ElasticBoundary<Dim>,
  quadratureOrder: number | undefined,
): SortedBoundary {
  const { grid } = space;
  const components = COMPONENTS.slice(0, grid.dim).map((name, i) => [name, subspace(space, [i])] as const);
  // The list is read several times, and a slip in its data is to be told once.
  const [tractions, pressures] = [new Map<unknown, Coefficient<Vec<Dim>>>(), new Map<unknown, Coefficient<number>>()];
  const handlers = {
    dirichlet: space,
    ...(Object.fromEntries(components) as Record<Component<Dim>, FunctionSpace<Dim, LagrangeLeaf>>),
    traction: (data: DataOfKind<'vector', Dim>) =>
      memo(tractions, data, () => coefficient(grid, 'traction', 'vector', data)),
    pressure: (data: DataOfKind<'scalar', Dim>) =>
      memo(pressures, data, () => coefficient(grid, 'pressure', 'scalar', data)),
    roller(data: unknown) {
      if (data === true) return true;
      throw new BarchanError('invalid-argument', `roller must be true, not ${describe(data)}`);
    },
  } as const;
  const read = (entries: readonly Entry[]) =>
    readBoundary(grid, entries as readonly Exclude<Entry, { force: unknown }>[], handlers);
  const names = components.map(([name]) => name);
  const { list, pointLoads, areas } = withoutForces(space, oneKindEach(given, names));
  const { entries } = read(list);
  const frees = (k: number): boolean => Object.values(entries[k]!).some((data) => data !== undefined);
  // Only a later load or roller frees a facet. Among fixed values the order of the constraints decides.
  const constraints = list.flatMap((entry, k) =>
    frees(k) ? [] : read([entry, ...list.filter((_, later) => later > k && frees(later))]).constraints(),
  );
  const whole = list.filter((entry, k) => frees(k) || entry.dirichlet !== undefined);
  const loads = read(whole);
  for (const entry of areas.keys()) {
    const condition = loads.entries[whole.indexOf(entry)];
    areas.set(
      entry,
      areaOf(space, (ig) => loads.at(ig) === condition, quadratureOrder),
    );
  }
  if (entries.some(({ roller }) => roller)) constraints.push(rollers(space, (ig) => loads.at(ig).roller === true));
  const written = given as readonly Entry[];
  warnOfSlips(
    grid,
    written,
    written.map((entry) => claimOf(space, components, entry)),
  );
  return {
    constraints,
    pointLoads,
    at: (ig) => loads.at(ig),
    fixedComponents() {
      const lists = names.map((name) =>
        read(list.filter((entry, k) => frees(k) || (entry.dirichlet ?? entry[name]) !== undefined)),
      );
      return (ig) => lists.map((conditions) => isFixed(conditions, ig));
    },
  };
}

/** A load or a roller decides all components on its facets. Forces on points add up, and claim nothing. */
function claimOf(
  space: DisplacementSpace,
  components: readonly (readonly [Component<Dim>, FunctionSpace])[],
  entry: Entry,
): Claim {
  const { grid } = space;
  const { on, force, dirichlet } = entry;
  const bits = components.reduce((sum, [name], i) => sum + (entry[name] === undefined ? 0 : 1 << i), 0);
  const fixes =
    dirichlet === undefined ? components.flatMap(([name, part]) => (entry[name] === undefined ? [] : part)) : [space];
  const where = force !== undefined && isOnPoints(grid, on) ? [] : selectEntities(grid, on);
  return { where, components: bits || (1 << grid.dim) - 1, fixes };
}

/** Turns each `force` into a point load, or into a traction over the area that the caller then puts in `areas`. */
function withoutForces(
  space: DisplacementSpace,
  given: readonly Entry[],
): { list: Entry[]; pointLoads: PointLoad[]; areas: Map<Entry, number> } {
  const pointLoads: PointLoad[] = [];
  const areas = new Map<Entry, number>();
  const list = given.flatMap((entry) => {
    const { on, force, traction, pressure } = entry;
    if ((traction ?? pressure) !== undefined) checkHasArea(space.grid, on);
    if (force === undefined) return [entry];
    const total = forceAt(space.dim, force);
    if (isOnPoints(space.grid, on)) {
      pointLoads.push(pointLoad(space, on, total));
      return [];
    }
    const spread: Entry = {
      on,
      traction: (_, t) => total(t).map((part) => part / areas.get(spread)!),
    };
    areas.set(spread, 0);
    return [spread];
  });
  return { list, pointLoads, areas };
}

/**
 * Splits each entry that fixes several components. The entries are checked here, where they still have the numbers that
 * the user knows them by.
 */
function oneKindEach(list: unknown, components: readonly string[]): readonly Entry[] {
  if (!Array.isArray(list))
    throw new BarchanError(
      'invalid-argument',
      `boundary must be a list such as [{ dirichlet: 0 }], not ${describe(list)}`,
    );
  const whole = ['dirichlet', 'traction', 'pressure', 'force', 'roller'];
  return Array.from(list as Record<string, unknown>[]).flatMap((entry, k) => {
    checkOptions(`boundary entry ${k}`, entry, ['on', ...whole, ...components]);
    const kinds = [...whole, ...components].filter((kind) => entry[kind] !== undefined);
    if (kinds.length === 0 || (kinds.length > 1 && whole.includes(kinds[0]!)))
      throw new BarchanError(
        'invalid-argument',
        `boundary entry ${k} needs exactly one of ${whole.join(', ')}, or any of ${components.join(', ')}, ` +
          `and has ${kinds.join(' and ') || 'none'}`,
      );
    return kinds.map((kind) => ({ on: entry.on, [kind]: entry[kind] }) as Entry);
  });
}
