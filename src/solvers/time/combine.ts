/* The combinators' signatures speak of the typed face of an operator, and the steppers hold its other face. */
import type { Operator } from '../../assembly/operator/operator.js';
import { scaled } from '../../assembly/operator/scaled.js';
import { sum } from '../../assembly/operator/sum.js';

export type Multiple = Operator & { setFactor: (factor: number) => void };

export const multipleOf = (operator: Operator): Multiple => scaled(operator as never) as unknown as Multiple;

export const sumOf = (...operators: Operator[]): Operator => sum(...(operators as never[])) as unknown as Operator;
