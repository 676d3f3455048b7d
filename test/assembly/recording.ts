import { defineLocalOperator, type Grid } from 'barchan';

export const PLACES = ['Volume', 'Skeleton', 'Boundary', 'VolumePostSkeleton'];
export const TERM_FLAGS = ['Pattern', 'Alpha', 'Lambda'].flatMap((kind) => PLACES.map((at) => `do${kind}${at}`));

/** For operators that are put together at run time, as a JavaScript user would. */
export const define = defineLocalOperator as (space: unknown, spec: unknown) => any;

/** An operator with these flags and all their methods. Each call is logged with its cells. */
export function recording(space: { grid: Grid }, flags: readonly string[], more: object = {}) {
  const log: string[] = [];
  const arities = new Map<string, number>();
  const spec: Record<string, unknown> = Object.fromEntries(flags.map((flag) => [flag, true]));
  for (const flag of flags) {
    const [, kind, place] = /^do(Pattern|Alpha|Lambda)(.*)/.exec(flag) ?? [];
    if (!kind) continue;
    for (const prefix of kind === 'Alpha' ? ['alpha', 'jacobian', 'jacobianApply'] : [kind.toLowerCase()])
      spec[prefix + place] = (...args: any[]) => {
        log.push(prefix + place + (prefix === 'pattern' ? '' : ` ${where(args[0])}`));
        arities.set(prefix + place, args.length);
      };
  }
  for (const [name, skip] of Object.entries(more))
    spec[name] = name.startsWith('skip') ? (g: any) => (log.push(`${name} ${where(g)}`), skip(g)) : skip;
  return { operator: define(space, spec), log, arities };
}

const where = (g: any) => (g.inside ? `${g.inside.index}|${g.outside?.index ?? ''}` : String(g.index));
