import { BarchanError } from '../../base/errors.js';
import { checkFinite } from '../../base/options.js';
import type { SpaceShape } from '../../spaces/shape.js';
import type { Flags, LocalOperator, OperatorFor } from './local-operator.js';
import { checkAlike, checkOperator, contains, Operator, partsOf } from './operator.js';
import { flagNames, type JacobianName } from './places.js';

/** A multiple of an operator, its backend. A change holds from the next evaluation on, in every grid operator. */
export interface ScaledOperator<
  in out Trial extends SpaceShape,
  in out F extends Flags = Flags,
  in out Lacks extends JacobianName = never,
  in out Test extends SpaceShape = Trial,
> extends LocalOperator<Trial, F, Lacks, Test> {
  readonly getFactor: () => number;
  /** Takes any finite number. */
  readonly setFactor: (factor: number) => void;
  readonly getBackend: () => LocalOperator<Trial, F, Lacks, Test>;
  /** The new backend must have the same flags. It keeps its own time until the next `setTime`. */
  readonly setBackend: (backend: OperatorFor<Trial, F, Lacks, Test>) => void;
}

/**
 * `factor` times an operator. With a factor of exactly 0, the default, the operator is not evaluated; its pattern, its
 * constraints and its time hooks remain.
 * @example
 * const damping = scaled(mass(space), 0.1);
 * damping.setFactor(0.2);
 */
export function scaled<Trial extends SpaceShape, F extends Flags, Lacks extends JacobianName, Test extends SpaceShape>(
  backend: LocalOperator<Trial, F, Lacks, Test>,
  factor?: number,
): ScaledOperator<Trial, F, Lacks, Test>;
export function scaled(backend: unknown, factor = 0): unknown {
  checkOperator('scaled', backend);
  const multiple = new Scaled(backend);
  multiple.setFactor(factor);
  return multiple;
}

class Scaled extends Operator {
  #factor = 0;
  #backend: Operator;

  constructor(backend: Operator) {
    super({
      flags: backend.flags,
      inputs: () => [this.#backend],
      parts: () => partsOf(this.#backend).map((part) => ({ ...part, factor: this.#factor * part.factor })),
    });
    this.#backend = backend;
  }

  getFactor(): number {
    return this.#factor;
  }

  setFactor(factor: number): void {
    checkFinite('the factor', factor);
    this.#factor = factor;
  }

  getBackend(): Operator {
    return this.#backend;
  }

  setBackend(backend: unknown): void {
    checkOperator('setBackend', backend);
    if (contains(backend, this))
      throw new BarchanError('invalid-operator', 'a scaled operator cannot be a part of its own backend');
    const other = flagNames().find((name) => backend.flags[name] !== this.flags[name]);
    if (other)
      throw new BarchanError(
        'invalid-operator',
        `setBackend takes an operator with the same flags, and ${other} is ${backend.flags[other]} in this one; ` +
          'call scaled anew',
      );
    checkAlike([this.#backend, backend]);
    this.#backend = backend;
  }
}
