import { checkGridOperator, type AnyGridOperator } from '../assembly/grid/grid-operator.js';
import { describe, isPlainRecord } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkSameSpace } from '../spaces/function-space.js';

/** Checks the first argument of a solver of several grid operators, which must all lie on the space of the first. */
export function namedOperators<Name extends string, Optional extends Name = never>(
  owner: string,
  given: unknown,
  names: readonly Name[],
  optional: readonly Optional[] = [],
): Record<Exclude<Name, Optional>, AnyGridOperator> & Partial<Record<Optional, AnyGridOperator>> {
  const refusal = (fault: string): BarchanError =>
    new BarchanError(
      'invalid-argument',
      `${owner} takes grid operators by name, ${fault}; write ${owner}({ ${names.join(', ')} }, options)`,
    );
  if (!isPlainRecord(given)) throw refusal(`not ${describe(given)}`);
  const unknown = Object.keys(given).find((key) => !names.includes(key as Name));
  if (unknown !== undefined) throw refusal(`and none is called "${unknown}"`);

  const operators: Record<string, AnyGridOperator> = {};
  let first: AnyGridOperator | undefined;
  for (const name of names) {
    const operator = given[name];
    if (operator === undefined) {
      if (optional.includes(name as Optional)) continue;
      throw refusal(`and ${name} is missing`);
    }
    checkGridOperator(`${name} of ${owner}`, operator);
    const { space } = (first ??= operator);
    checkSameSpace(`the ${name} operator`, operator.space, space);
    checkSameSpace(`the test space of the ${name} operator`, operator.testSpace, space);
    operators[name] = operator;
  }
  return operators as Record<Name, AnyGridOperator>;
}
