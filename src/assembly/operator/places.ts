/*
 * The one table from which every flag and method of a local operator follows. A name is a kind and then a place:
 * `doAlphaSkeleton` switches on `alphaSkeleton`, `jacobianSkeleton` and `jacobianApplySkeleton`.
 */

export const PLACES = ['Volume', 'Skeleton', 'Boundary', 'VolumePostSkeleton'] as const;

/** For each kind of method, the kind of its flag. */
const KINDS = {
  pattern: 'Pattern',
  alpha: 'Alpha',
  lambda: 'Lambda',
  jacobian: 'Alpha',
  jacobianApply: 'Alpha',
} as const;

const SKIPS = ['Entity', 'Intersection'] as const;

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

/** What an operator may declare beside its flags, methods and hooks. */
export const DECLARATIONS = ['constraints', 'hints', 'constantJacobian', 'quadratureOrder'] as const;

export const HINTS = ['symmetric', 'positiveSemidefinite', 'rigidBodyModes'] as const;

export type Place = (typeof PLACES)[number];
export type Kind = keyof typeof KINDS;
type Skip = (typeof SKIPS)[number];

export type MethodName = `${Kind}${Place}` | `skip${Skip}`;
/** The names of the methods that give a Jacobian or apply it, such as `'jacobianVolume'`. */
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

/** A name like a flag's or a method's. Those that are none are kept for later ones. */
export const looksLikeOurs = (name: string): boolean => /^(do|alpha|lambda|jacobian|pattern|skip)\p{Lu}/u.test(name);

/** Whether a member is read once, by `defineLocalOperator`. */
export function isDefiningName(key: PropertyKey): boolean {
  return typeof key === 'string' && (looksLikeOurs(key) || ['isLinear', ...DECLARATIONS].includes(key));
}
