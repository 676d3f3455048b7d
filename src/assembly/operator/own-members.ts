import { BarchanError } from '../../base/errors.js';
import type { Operator } from './operator.js';
import { isDefiningName, TIME_HOOKS } from './places.js';

/** The members of `LocalOperator`. They hide a user's own of the same name, which its methods still see. */
const OURS: readonly PropertyKey[] = ['flags', 'lacks', 'constraints', ...TIME_HOOKS];

/**
 * Shows the members of `spec` on its operator. A proxy, because a method may add a member at any time; the assembler
 * calls the methods on `spec` itself.
 */
export function withOwnMembers(operator: Operator, spec: object): Operator {
  return new Proxy(operator, {
    has: (_, key) => key in operator || key in spec,
    get(_, key): unknown {
      if (OURS.includes(key) || key === 'constructor' || !(key in spec)) return Reflect.get(operator, key);
      const value: unknown = Reflect.get(spec, key);
      // The method of a class may use #private fields, which only the instance has.
      return typeof value === 'function' && !Object.hasOwn(spec, key) ? value.bind(spec) : value;
    },
    set(_, key, value) {
      if (OURS.includes(key) || isDefiningName(key))
        throw new BarchanError(
          'invalid-operator',
          `${String(key)} is fixed once an operator is defined; define another`,
        );
      return Reflect.set(spec, key, value);
    },
  });
}
