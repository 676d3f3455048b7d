import { defineLocalOperator, type Cell, type Dim, type Face, type LocalOperator } from 'barchan';
import type { SpaceShape, SpaceTree } from 'barchan';

export const PLACES = ['Volume', 'Skeleton', 'Boundary', 'VolumePostSkeleton'];
export const TERM_FLAGS = ['Pattern', 'Alpha', 'Lambda'].flatMap((kind) => PLACES.map((at) => `do${kind}${at}`));

export type AnyOperator = LocalOperator<SpaceShape<Dim, SpaceTree, Dim>>;

/** For operators that are put together at run time, as a JavaScript user would. */
export const define = defineLocalOperator as (space: unknown, spec: unknown) => AnyOperator;

/** An operator with these flags and all their methods. Each call is logged with its cells. */
export function recording(space: unknown, flags: readonly string[], more: Record<string, unknown> = {}) {
  const log: string[] = [];
  const arities = new Map<string, number>();
  const spec: Record<string, unknown> = Object.fromEntries(flags.map((flag) => [flag, true]));
  for (const flag of flags) {
    const [, kind, place = ''] = /^do(Pattern|Alpha|Lambda)(.*)/.exec(flag) ?? [];
    if (!kind) continue;
    for (const prefix of kind === 'Alpha' ? ['alpha', 'jacobian', 'jacobianApply'] : [kind.toLowerCase()])
      spec[prefix + place] = (...args: [Cell | Face]) => {
        log.push(prefix + place + (prefix === 'pattern' ? '' : ` ${where(args[0])}`));
        arities.set(prefix + place, args.length);
      };
  }
  const logged =
    (name: string, skip: Skip): Skip =>
    (g) => {
      log.push(`${name} ${where(g)}`);
      return skip(g);
    };
  for (const [name, skip] of Object.entries(more))
    spec[name] = typeof skip === 'function' ? logged(name, skip as Skip) : skip;
  return { operator: define(space, spec), log, arities };
}

type Skip = (g: Cell | Face) => boolean;

const where = (g: Cell | Face) => ('inside' in g ? `${g.inside.index}|${g.outside?.index ?? ''}` : String(g.index));
