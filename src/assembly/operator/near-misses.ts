import { BarchanError } from '../../base/errors.js';
import { Constraint } from '../../spaces/constraints/constraint.js';
import { DECLARATIONS, flagNames, HINTS, looksLikeOurs, methodTable, TIME_HOOKS } from './places.js';
import type { FlagName, MethodName } from './places.js';

/* Names so close to ours that, taken for the user's own members, they would leave a term or a setting out unnoticed. */

type OurName = FlagName | MethodName | (typeof TIME_HOOKS | typeof DECLARATIONS)[number];

type Plain<Key extends string> = Key extends `${infer Head}_${infer Tail}` ? Plain<`${Head}${Tail}`> : Lowercase<Key>;
type ByPlainName = { [Name in OurName as Lowercase<Name>]: Name };

/** The name of ours that the member `Key` of `Own` was meant to have, or `never`. */
export type Meant<Own, Key> = Key extends OurName | `_${string}`
  ? never
  : Key extends 'constraint' | 'hint'
    ? Plural<Key, Own[Key & keyof Own]>
    : string extends Key
      ? never
      : ByPlainName[Plain<Key & string> & keyof ByPlainName];

type Plural<Key, Value> = 0 extends 1 & Value
  ? never
  : Key extends 'hint'
    ? HintsIn<Value>
    : ConstraintsIn<Value extends readonly (infer Entry)[] ? Entry : Value>;

/** The keys are compared too, since a grid function has all that a constraint shows. */
type ConstraintsIn<Value> = Value extends Constraint
  ? keyof Value extends keyof Constraint
    ? 'constraints'
    : never
  : never;
type HintsIn<Value> = Value extends unknown
  ? [Extract<keyof Value, (typeof HINTS)[number]>] extends [never]
    ? never
    : 'hints'
  : never;

const plain = (name: string): string => name.replaceAll('_', '').toLowerCase();

/** Refuses the first of `keys` that is none of our names, and cannot be a member of the user's own either. */
export function checkNames(spec: Record<string, unknown>, keys: readonly string[]): void {
  const ours = [...flagNames(), ...methodTable().map(([name]) => name), ...TIME_HOOKS, ...DECLARATIONS];
  const byPlainName = new Map(ours.map((name): [string, string] => [plain(name), name]));
  for (const key of keys) {
    // A leading underscore marks a member as private on purpose.
    if (key.startsWith('_')) continue;
    const meant = byPlainName.get(plain(key)) ?? pluralOf(spec, key);
    if (key === meant) continue;
    const cure = meant === undefined ? '' : `; did you mean ${meant}?`;
    if (meant !== undefined || looksLikeOurs(key))
      throw new BarchanError('invalid-operator', `${key} is not a flag or method of a local operator${cure}`);
  }
}

function pluralOf(spec: Record<string, unknown>, key: string): string | undefined {
  if (key === 'constraint' && [spec[key]].flat().some((entry) => entry instanceof Constraint)) return 'constraints';
  if (key === 'hint' && HINTS.some((name) => name in Object(spec[key]))) return 'hints';
  return undefined;
}
