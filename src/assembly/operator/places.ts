/*
 * The one table from which every flag and method of a local operator follows. A name is a kind and then a place:
 * `doAlphaSkeleton` switches on `alphaSkeleton`, `jacobianSkeleton` and `jacobianApplySkeleton`.
 */

export const PLACES = ['Volume', 'Skeleton', 'Boundary', 'VolumePostSkeleton'] as const;

/** For each kind of method, the kind of its flag. */
export const KINDS = {
  pattern: 'Pattern',
  alpha: 'Alpha',
  lambda: 'Lambda',
  jacobian: 'Alpha',
  jacobianApply: 'Alpha',
} as const;

export const SKIPS = ['Entity', 'Intersection'] as const;

export const TIME_HOOKS = [
  'setTime',
  'getTime',
  'preStep',
  'postStep',
  'preStage',
  'getStage',
  'postStage',
  'suggestTimestep',
] as const;

export type Place = (typeof PLACES)[number];
export type Kind = keyof typeof KINDS;
type Skip = (typeof SKIPS)[number];

export type MethodName = `${Kind}${Place}` | `skip${Skip}`;
/** The methods that give a Jacobian, or apply it. */
export type JacobianName = `jacobian${'' | 'Apply'}${Place}`;
/** A flag that calls for a method: the one of its own name. */
export type MethodFlag = `do${(typeof KINDS)[Kind]}${Place}` | `doSkip${Skip}`;
export type FlagName = MethodFlag | 'doSkeletonTwoSided' | 'isLinear';

export type MethodOf<Flag> = Flag extends `do${infer Method}` ? Uncapitalize<Method> : never;
export type FlagOf<Method> = Method extends `skip${infer What}`
  ? `doSkip${What}`
  : { [K in Kind]: Method extends `${K}${infer At extends Place}` ? `do${(typeof KINDS)[K]}${At}` : never }[Kind];

/** Each method with its flag. */
export function methodTable(): (readonly [MethodName, MethodFlag])[] {
  const kinds = Object.keys(KINDS) as Kind[];
  return [
    ...kinds.flatMap((kind) => PLACES.map((place) => [`${kind}${place}`, `do${KINDS[kind]}${place}`] as const)),
    ...SKIPS.map((what) => [`skip${what}`, `doSkip${what}`] as const),
  ];
}

export function flagNames(): FlagName[] {
  return [...new Set(methodTable().map(([, flag]) => flag)), 'doSkeletonTwoSided', 'isLinear'];
}
