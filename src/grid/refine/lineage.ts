import { memo } from '../../base/memo.js';
import { referenceCells } from '../../geometry/reference-cell.js';
import type { Grid } from '../grid.js';
import { Placement, type Subdivision } from './placement.js';

/** For each cell of a grid, the cell of a coarser one that holds it, and where. */
export type Descent = Pick<Subdivision, 'parents' | 'placements'>;

/** Stands for a grid in the history of its refinements, which so do not keep the grid itself alive. */
interface Generation {
  readonly origin?: Descent & { readonly from: Generation };
}

const generations = new WeakMap<object, Generation>();

const generationOf = (grid: Grid): Generation => memo(generations, grid.meshKey, () => ({}));

export function recordDescent(coarse: Grid, fine: Grid, { parents, placements }: Descent): void {
  generations.set(fine.meshKey, { origin: { from: generationOf(coarse), parents, placements } });
}

/** How `fine` lies in `coarse`, if it comes from it by any number of refinements. */
export function descentOf(coarse: Grid, fine: Grid): Descent | undefined {
  const steps: Descent[] = [];
  for (let generation = generationOf(fine); generation !== generationOf(coarse); generation = generation.origin.from) {
    if (generation.origin === undefined) return undefined;
    steps.push(generation.origin);
  }
  return steps.length === 0 ? identity(fine) : steps.reduceRight(compose);
}

function identity({ cells: { shapes } }: Grid): Descent {
  const wholes: Placement[] = [];
  return {
    parents: Int32Array.from(shapes, (_, cell) => cell),
    placements: Array.from(shapes, (id) => (wholes[id] ??= Placement.whole(referenceCells[id]!))),
  };
}

function compose(outer: Descent, inner: Descent): Descent {
  const known = new Map<Placement, Map<Placement, Placement>>();
  return {
    parents: inner.parents.map((parent) => outer.parents[parent]!),
    placements: inner.placements.map((own, cell) => {
      const host = outer.placements[inner.parents[cell]!]!;
      const within = memo(known, host, () => new Map<Placement, Placement>());
      return memo(within, own, () => host.around(own));
    }),
  };
}
