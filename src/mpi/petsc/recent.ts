import type { Communicator } from '../../base/communicator.js';
import { memo } from '../../base/memo.js';
import type { Ksp, Problem } from './ksp.js';

/** Enough for a time stepper's stages and its mass matrix. */
const CAPACITY = 4;

/** For each set of processes, the solvers that exist, from the least recently used on. */
const recent = new Map<Communicator, Map<Problem, Ksp>>();

function solversBeside({ system }: Problem): Map<Problem, Ksp> {
  return memo(recent, system.distribution.communicator, () => new Map<Problem, Ksp>());
}

/**
 * The problem's solver. Processes must free PETSc's objects together, which their garbage collectors would not do. So
 * only the last few are kept, one for each matrix, and an older one is made again if it is needed.
 */
export function kspFor(problem: Problem, create: () => Ksp): Ksp {
  const solvers = solversBeside(problem);
  let ksp = solvers.get(problem);
  if (ksp === undefined) {
    for (const other of solvers.keys()) if (other.system.A === problem.system.A) release(other);
    const [oldest] = solvers.keys();
    if (oldest && solvers.size === CAPACITY) release(oldest);
    ksp = create();
  }
  solvers.delete(problem);
  solvers.set(problem, ksp);
  return ksp;
}

export function release(problem: Problem): void {
  const solvers = solversBeside(problem);
  solvers.get(problem)?.destroy();
  solvers.delete(problem);
}
