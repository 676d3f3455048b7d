import { describe } from '../../base/describe.js';
import { LocalCoefficients } from '../../spaces/local/local-coefficients.js';
import { SpaceNode } from '../../spaces/local/local-space.js';
import { Point } from '../../spaces/local/point-set.js';
import type { LocalVector } from '../../spaces/local/types.js';
import type { LocalMatrix, LocalPattern, LocalResidual } from './types.js';

/* The parameters of what an operator calls, for the message when such a call fails. A `?` marks an optional one. */

export type Signatures<Name extends string = string> = Readonly<Record<Name, readonly string[]>>;

export const RESIDUAL_CALLS: Signatures<keyof LocalResidual> = {
  addSource: ['lfsv', 'q', 'source', 'factor?'],
  addFlux: ['lfsv', 'q', 'flux', 'factor?'],
  addDivergence: ['lfsv', 'q', 'value'],
  addCurl: ['lfsv', 'q', 'value', 'factor?'],
  accumulate: ['lfsv', 'i', 'value'],
};

export const MATRIX_CALLS: Signatures<keyof LocalMatrix | keyof LocalPattern> = {
  addMass: ['lfsv', 'lfsu', 'q', 'c'],
  addLaplace: ['lfsv', 'lfsu', 'q', 'K'],
  addAdvection: ['lfsv', 'lfsu', 'q', 'b', 'factor?'],
  addAdvectionTransposed: ['lfsv', 'lfsu', 'q', 'b', 'factor?'],
  addDivergence: ['lfsv', 'lfsu', 'q', 'c'],
  addDivergenceTransposed: ['lfsv', 'lfsu', 'q', 'c'],
  addDivDiv: ['lfsv', 'lfsu', 'q', 'c'],
  addCurlCurl: ['lfsv', 'lfsu', 'q', 'c'],
  addElasticity: ['lfsv', 'lfsu', 'q', 'lambda', 'mu'],
  addTerm: ['lfsv', 'ofV', 'lfsu', 'ofU', 'q', 'D'],
  accumulate: ['lfsv', 'i', 'lfsu', 'j', 'value'],
  addLink: ['lfsv', 'i', 'lfsu', 'j'],
  addBlock: ['lfsv', 'lfsu'],
};

export const SPACE_CALLS: Signatures = {
  value: ['q', 'x'],
  gradient: ['q', 'x'],
  hessian: ['q', 'x'],
  divergence: ['q', 'x'],
  curl: ['q', 'x'],
  shapeValues: ['q'],
  shapeGradients: ['q'],
};

export const VECTOR_CALLS: Signatures<keyof LocalVector> = { get: ['lfsu', 'i'] };

const [SPACE, POINT, VECTOR] = ['a local space', 'a quadrature point', 'a local vector'];
const [NAME, NUMBERS] = ['the name of a quantity', 'made of numbers'];

/** Any other parameter takes numbers. */
const WANTED: Readonly<Record<string, string>> = {
  lfsv: SPACE,
  lfsu: SPACE,
  q: POINT,
  x: VECTOR,
  ofV: NAME,
  ofU: NAME,
};

function cursorName(value: unknown): string | undefined {
  if (value instanceof SpaceNode) return SPACE;
  if (value instanceof Point) return POINT;
  return value instanceof LocalCoefficients ? VECTOR : undefined;
}

function isNumbers(value: unknown): boolean {
  return Array.isArray(value) ? value.every(isNumbers) : typeof value === 'number' || ArrayBuffer.isView(value);
}

function fits(value: unknown, wanted: string): boolean {
  if (wanted === NUMBERS) return isNumbers(value);
  return wanted === NAME ? typeof value === 'string' : cursorName(value) === wanted;
}

/** What is wrong with the count or the kinds of some arguments. Their sizes are for the call itself to judge. */
export function argumentFault(parameters: readonly string[], args: readonly unknown[]): string | undefined {
  for (const [k, parameter] of parameters.entries()) {
    const [value, wanted] = [args[k], WANTED[parameter] ?? NUMBERS];
    if (fits(value, wanted) || (value === undefined && parameter.endsWith('?'))) continue;
    return `${parameter.replace('?', '')} must be ${wanted}, not ${cursorName(value) ?? describe(value)}`;
  }
  return args.length > parameters.length ? `it takes ${parameters.length} arguments, not ${args.length}` : undefined;
}
