import { isList, isPlainObject } from '../../spaces/value-shape.js';

/**
 * The key of a {@link LoadKind} among the members of a built-in operator. A user's has none, so that time steps go on
 * assembling its residual, which is what shows a wrong Jacobian or a false promise.
 */
export const LOAD_KIND = Symbol('load kind');

/** Whether the part of the residual that does not depend on the unknowns is certain never to change. */
export type LoadKind = 'constant' | 'changing';

/** A function may read anything, and the coefficients of a grid function may be overwritten. */
function isFixed(data: unknown): boolean {
  if (isList(data)) return Array.from(data).every(isFixed);
  if (isPlainObject(data)) return Object.values(data).every(isFixed);
  return typeof data !== 'function' && typeof data !== 'object';
}

/** That of an operator with these options. Dirichlet values that are constraints do not enter the residual. */
export function loadKindOf(
  options: { readonly boundary?: readonly object[] | undefined },
  dirichlet: 'constraint' | 'term' = 'constraint',
): LoadKind {
  const idle = { on: undefined, ...(dirichlet === 'constraint' && { dirichlet: undefined }) };
  const boundary = options.boundary?.map((entry) => ({ ...entry, ...idle }));
  const isPlain = [options, ...(options.boundary ?? [])].every(isPlainObject);
  return isPlain && isFixed({ ...options, boundary }) ? 'constant' : 'changing';
}
