import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkFinite, checkOptions } from '../../base/options.js';
import { refuseDistributed } from '../distribution.js';
import { checkSpace, type FunctionSpace } from '../function-space.js';
import { Constraint, inRoot, type Tie } from './constraint.js';

/** x[dof] = Σ weight · x[other] + constant, with DOFs given by their places among a space's coefficients. */
export interface AffineEquation {
  /** The DOF that follows the others. */
  readonly dof: number;
  /** None by default. */
  readonly terms?: readonly (readonly [other: number, weight: number])[] | undefined;
  /** 0 by default. */
  readonly constant?: number | undefined;
}

/**
 * Linear equations between the DOFs of a space or subspace. They all hold together, in whatever order they come, and
 * may refer to DOFs that are constrained themselves.
 * @example affine(space, [{ dof: 4, terms: [[0, 2]], constant: 1 }]) // x₄ = 2x₀ + 1
 */
export function affine(space: FunctionSpace, equations: readonly AffineEquation[]): Constraint {
  checkSpace('affine', space);
  refuseDistributed(space, 'affine', "make the grid with 'barchan' or 'barchan/node', on one process");
  checkList('the equations of affine', equations, '[{ dof: 4, terms: [[0, 2]], constant: 1 }]');
  const { indexOf } = inRoot(space);
  const checked = (dof: number): number => {
    if (Number.isInteger(dof) && dof >= 0 && dof < space.size) return indexOf(dof);
    throw new BarchanError(
      'index-out-of-range',
      `affine: there is no DOF ${describe(dof)}; the space has 0 to ${space.size - 1}`,
    );
  };
  const ties = Array.from(equations, (equation): Tie => {
    checkOptions('an equation of affine', equation, ['dof', 'terms', 'constant']);
    const { dof, terms = [], constant = 0 } = equation;
    checkFinite(`the constant for DOF ${dof}`, constant);
    checkList(`the terms for DOF ${dof}`, terms, '[[0, 0.5], [1, 0.5]]');
    const checkedTerms = Array.from(terms, (term) => {
      checkList(`a term for DOF ${dof}`, term, '[other, weight]', 2);
      checkFinite(`a weight for DOF ${dof}`, term[1]);
      return [checked(term[0]), term[1]] as const;
    });
    return { dof: checked(dof), terms: checkedTerms, constant };
  });
  return new Constraint(space, { ties });
}

function checkList(name: string, value: unknown, example: string, length?: number): void {
  if (!Array.isArray(value) || value.length !== (length ?? value.length))
    throw new BarchanError('invalid-argument', `${name} must be a list such as ${example}, not ${describe(value)}`);
}
