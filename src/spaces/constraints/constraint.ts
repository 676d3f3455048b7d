import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { indicesWithin, pathOf, rootOf, type FunctionSpace } from '../function-space.js';
import type { OrderedLeaf } from '../ordering.js';

/** DOFs with given values. */
export interface FixedValues {
  readonly dofs: Int32Array;
  readonly mayChange: boolean;
  /** Writes the value of each of `dofs` to its place in `x`. */
  write(time: number, x: Float64Array): void;
}

/** x[dof] = Σ weight · x[master] + constant. */
export interface Tie {
  readonly dof: number;
  readonly terms: readonly (readonly [master: number, weight: number])[];
  readonly constant: number;
}

/** Σ weights · x = 0, met by adding a multiple of `constant`, which must leave the residual unchanged. */
export interface ZeroMean {
  /** With the indices of the whole space. The means of one leaf on several pieces share this object. */
  readonly leaf: OrderedLeaf;
  readonly weights: Float64Array;
  readonly constant: Float64Array;
  /** The share of the load that may be out of balance. */
  readonly tolerance: number;
  /** Σ outflow · x is a flux through the boundary. The mean holds only where the other constraints determine it. */
  readonly outflow?: Float64Array | undefined;
}

interface Conditions {
  readonly fixed?: FixedValues;
  /** Where the user has fixed them. A value for the whole boundary, which is a default, has none. */
  readonly on?: unknown;
  readonly ties?: readonly Tie[];
  readonly means?: readonly ZeroMean[];
}

/** A condition on the DOFs of a space, for the `constraints` of an operator or a grid operator. */
export class Constraint {
  /** The whole space, also where the constraint was given on a subspace. */
  readonly space: FunctionSpace;
  /** @internal The node of `space` that it was given on. */
  readonly path: readonly number[];
  /** @internal In the indices of `space`. */
  readonly conditions: Conditions;

  /** @internal */
  constructor(part: FunctionSpace, conditions: Conditions) {
    this.space = rootOf(part);
    this.path = pathOf(part);
    this.conditions = conditions;
  }

  /** @internal */
  get describedAs(): string {
    return 'a constraint';
  }
}

/** The whole space that `space` is or is part of, and the index there of each of its DOFs. */
export function inRoot(space: FunctionSpace): { root: FunctionSpace; indexOf: (dof: number) => number } {
  const root = rootOf(space);
  const within = space.embedding && indicesWithin(space, root);
  return { root, indexOf: (dof) => within?.[dof] ?? dof };
}

export function checkConstraints(constraints: unknown): asserts constraints is readonly Constraint[] {
  if (!Array.isArray(constraints) || !constraints.every((entry) => entry instanceof Constraint))
    throw new BarchanError(
      'invalid-constraint',
      `constraints must be a list such as [dirichlet(space, { value: 0 })], not ${describe(constraints)}`,
    );
}
