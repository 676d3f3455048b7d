import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { Dim, Vec } from '../../geometry/vector.js';
import { boundaryConditions, type BoundaryConditions, type BoundaryEntry } from '../../spaces/boundary-conditions.js';
import type { Coefficient } from '../../spaces/coefficient.js';
import type { Data } from '../../spaces/data.js';
import { subspace, type FunctionSpace } from '../../spaces/function-space.js';
import type { Power } from '../../toolkit/index.js';
import type { LagrangeLeaf } from '../space-for.js';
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
  roller: true;
}

export type ElasticBoundary<W extends Dim> = readonly BoundaryEntry<
  Whole<W> & Record<Component<W>, Data<number, W>>,
  W
>[];

interface Loads {
  readonly traction: Coefficient<Vec<Dim>> | undefined;
  readonly pressure: Coefficient<number> | undefined;
}

/** The later entry wins for each component alone, so `ux` leaves in force what earlier entries say of the others. */
export function elasticBoundary(
  space: DisplacementSpace,
  list: ElasticBoundary<Dim>,
): Pick<BoundaryConditions<Loads>, 'constraints' | 'at'> {
  const { grid } = space;
  const components = COMPONENTS.slice(0, grid.dim).map((name, i) => [name, subspace(space, [i])] as const);
  const handlers = {
    dirichlet: space,
    ...(Object.fromEntries(components) as Record<Component<Dim>, FunctionSpace<Dim, LagrangeLeaf>>),
    traction: 'vector',
    pressure: 'scalar',
    roller(data: unknown) {
      if (data === true) return true;
      throw new BarchanError('invalid-argument', `roller must be true, not ${describe(data)}`);
    },
  } as const;
  const read = (entries: ElasticBoundary<Dim>) => boundaryConditions(grid, entries, handlers);
  const { entries } = read(list);
  const frees = (k: number): boolean => Object.values(entries[k]!).some((data) => data !== undefined);
  // Only a later load or roller frees a facet. Among fixed values the order of the constraints decides.
  const constraints = list.flatMap((entry, k) =>
    frees(k) ? [] : read([entry, ...list.filter((_, later) => later > k && frees(later))]).constraints,
  );
  const loads = read(list.filter((entry, k) => frees(k) || entry.dirichlet !== undefined));
  if (entries.some(({ roller }) => roller)) constraints.push(rollers(space, (ig) => loads.at(ig).roller === true));
  return { constraints, at: (ig) => loads.at(ig) };
}
