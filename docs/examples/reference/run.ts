import { dirname, join } from 'node:path';
import { readGmsh } from 'barchan/node';
import type { Case, Values } from './case.js';
import { kinds } from './kinds.js';

export const isSupported = ({ kind }: Case): boolean => Object.hasOwn(kinds, kind);

/** The values of a case from the file at `path`, whose meshes lie in `meshes/` beside it. */
export async function compute(problem: Case, path: string): Promise<Values> {
  if (!isSupported(problem))
    throw new Error(`the kind "${problem.kind}" is not supported; the kinds are ${Object.keys(kinds).join(', ')}`);
  const grid = await readGmsh(join(dirname(path), 'meshes', problem.mesh));
  return kinds[problem.kind]!(grid, problem as Case<never>);
}
