/* Boundary lists that are legal, but say something else than was meant. */
import { describe } from '../base/describe.js';
import { warn } from '../base/warnings.js';
import type { Grid } from '../grid/grid.js';
import { undefinedSelection } from '../grid/selection.js';
import { inRoot, type Constraint } from './constraints/constraint.js';
import { dofsOn, type Entities } from './constraints/dirichlet.js';
import type { FunctionSpace } from './function-space.js';
import { holdsAnywhere } from './ghost-cells.js';

/** What one entry of a list asks for. */
export interface Claim {
  readonly where: readonly Entities[];
  /** A bit for each component that it decides. A later entry takes a facet from it bit by bit. */
  readonly components: number;
  readonly fixes: readonly FunctionSpace[];
}

type Entry = Readonly<Record<string, unknown>>;

/** Gives at most one warning for a user's list, which is valid, and has a claim for each entry. */
export function warnOfSlips(grid: Grid, list: readonly Entry[], claims: readonly Claim[]): void {
  const unnamed = list.findIndex((entry) => 'on' in entry && entry.on === undefined);
  const communicator = grid.partition?.communicator;
  if (unnamed >= 0)
    warn(
      'undefined-selection',
      undefinedSelection(`boundary entry ${unnamed}`, 'on', 'the whole boundary'),
      communicator,
    );
  else if (list.slice(0, -1).some(({ on }) => on !== undefined))
    warn('erased-entry', describeErased(grid, list, claims), communicator);
}

/** The same for the `constraints` of a grid operator, where later Dirichlet values win DOF by DOF. */
export function warnOfErasedValues({ grid, size }: FunctionSpace, list: readonly Constraint[]): void {
  if (!list.slice(0, -1).some(({ conditions }) => conditions.on !== undefined)) return;
  const isTaken = new Uint8Array(size);
  let message: string | undefined;
  for (let k = list.length - 1; k >= 0; k--) {
    const { fixed, on } = list[k]!.conditions;
    if (!fixed) continue;
    const survives = fixed.dofs.some((dof) => !isTaken[dof]);
    // A constraint that is listed again loses nothing.
    if (on !== undefined && list.lastIndexOf(list[k]!) === k && !holdsAnywhere(grid, survives))
      message =
        `entry ${k} of constraints (${summary({ on, dirichlet: true })}) has no effect: later entries replace it ` +
        'everywhere. Remove it, or put the wider one first';
    for (const dof of fixed.dofs) isTaken[dof] = 1;
  }
  warn('erased-entry', message, grid.partition?.communicator);
}

function describeErased(grid: Grid, list: readonly Entry[], claims: readonly Claim[]): string | undefined {
  const { survives, takers } = contest(grid, claims);
  // Only a process that holds a part of an entry can tell what became of it.
  const outcome = Float64Array.from([...survives.map(Number), ...takers]);
  grid.partition?.communicator.allReduce(outcome, 'max');
  const takerOf = (k: number): number => outcome[list.length + k]!;
  const erased = [...list.keys()].filter((k) => list[k]!.on !== undefined && !outcome[k] && takerOf(k) >= 0);
  const [first, ...others] = erased;
  if (first === undefined) return undefined;
  const taker = takerOf(first);
  const also =
    others.length > 0 ? ` The same goes for ${others.length > 1 ? 'entries' : 'entry'} ${others.join(', ')}.` : '';
  const cure =
    list[taker]!.on === undefined
      ? 'An entry without on is for the whole boundary, so put it first'
      : 'Remove one, or put the wider one first. Entries do not add up: for two loads or fluxes in one place, ' +
        'give their total, or sum the operator with a load';
  return (
    `boundary entry ${first} (${summary(list[first]!)}) has no effect: later entries, such as entry ${taker} ` +
    `(${summary(list[taker]!)}), replace it everywhere.${also} ${cure}`
  );
}

function summary({ on, ...conditions }: Entry): string {
  const kinds = Object.keys(conditions).filter((kind) => conditions[kind] !== undefined);
  const place = typeof on === 'function' ? 'the facets of a test' : describe(on);
  return `${kinds.join(', ')} on ${on === undefined ? 'the whole boundary' : place}`;
}

/** For each claim, whether the later ones leave it anything, and one of them that takes from it, or −1. */
function contest(grid: Grid, claims: readonly Claim[]): { survives: boolean[]; takers: number[] } {
  const [survives, takers] = [claims.map(() => false), claims.map(() => -1)];
  const isOfFacets = ({ dim }: Entities): boolean => dim === grid.dim - 1;
  const ofFacet = new Map<number, { components: number; last: number }>();
  // Points, edges and cells are lost node by node, and to fixed values alone.
  const hasOthers = claims.some(({ where }) => !where.every(isOfFacets));
  const ofDof = new Map<number, number>();
  for (let k = claims.length - 1; k >= 0; k--) {
    const { where, components, fixes } = claims[k]!;
    const kept: number[] = [];
    for (const facet of where.find(isOfFacets)?.indices ?? []) {
      const taken = ofFacet.get(facet) ?? { components: 0, last: k };
      if (components & ~taken.components) kept.push(facet);
      else takers[k] = taken.last;
      ofFacet.set(facet, { components: taken.components | components, last: k });
    }
    survives[k] = kept.length > 0;
    if (!hasOthers) continue;
    const others = where.filter((entities) => !isOfFacets(entities));
    for (const dof of fixedDofs(fixes, others))
      if (ofDof.has(dof)) takers[k] = ofDof.get(dof)!;
      else survives[k] = true;
    for (const dof of fixedDofs(fixes, [...others, { dim: grid.dim - 1, indices: Int32Array.from(kept) }]))
      ofDof.set(dof, k);
  }
  return { survives, takers };
}

function fixedDofs(spaces: readonly FunctionSpace[], where: readonly Entities[]): number[] {
  return spaces.flatMap((space) => dofsOn(space, where).dofs.map(inRoot(space).indexOf));
}
