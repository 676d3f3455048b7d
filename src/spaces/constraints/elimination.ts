import { memo } from '../../base/memo.js';
import type { Tie } from './constraint.js';

/** A coefficient that is this much smaller than the terms that it was summed from has cancelled. */
const CANCELLED = 1e-12;

/** Stands in a combination for the number 1, so that a constant is a term like any other. */
const ONE = -1;

type Combination = Map<number, number>;

interface Eliminated {
  /** Each tied DOF in terms of free and fixed ones. */
  readonly ties: readonly Tie[];
  /** Ties among fixed DOFs alone, as Σ weight · x[master] + constant = 0. Their values must meet these. */
  readonly checks: readonly Tie[];
}

function add(sum: Combination, dof: number, weight: number): void {
  const before = sum.get(dof) ?? 0;
  if (Math.abs(before + weight) <= CANCELLED * Math.abs(weight)) sum.delete(dof);
  else sum.set(dof, before + weight);
}

function tieOf(dof: number, combination: Combination): Tie {
  return { dof, terms: [...combination].filter(([master]) => master !== ONE), constant: combination.get(ONE) ?? 0 };
}

/**
 * Gaussian elimination on the ties, so that none refers to a tied DOF. It resolves chains, cycles and repeats,
 * in whatever order they come.
 */
export function eliminate(ties: readonly Tie[], isFixed: (dof: number) => boolean): Eliminated {
  const solved = new Map<number, Combination>();
  const dependants = new Map<number, Set<number>>();
  const checks: Tie[] = [];
  const define = (dof: number, combination: Combination): void => {
    solved.set(dof, combination);
    for (const master of combination.keys()) memo(dependants, master, () => new Set<number>()).add(dof);
  };

  for (const { dof, terms, constant } of ties) {
    const zero: Combination = new Map();
    for (const [unknown, weight] of [[dof, -1], ...terms, [ONE, constant]] as const)
      for (const [master, factor] of solved.get(unknown) ?? [[unknown, 1]]) add(zero, master, weight * factor);
    const free = [...zero].filter(([unknown]) => unknown !== ONE && !isFixed(unknown));
    if (free.length === 0) {
      if (zero.size > 0) checks.push(tieOf(dof, zero));
      continue;
    }
    const [pivot, weight] =
      free.find(([unknown]) => unknown === dof) ?? free.reduce((a, b) => (Math.abs(b[1]) > Math.abs(a[1]) ? b : a));
    zero.delete(pivot);
    const value = new Map([...zero].map(([master, factor]) => [master, -factor / weight]));
    for (const dependant of dependants.get(pivot) ?? []) {
      const combination = solved.get(dependant)!;
      const factor = combination.get(pivot) ?? 0;
      combination.delete(pivot);
      for (const [master, other] of value) add(combination, master, factor * other);
      define(dependant, combination);
    }
    define(pivot, value);
  }
  return { ties: [...solved].map(([dof, combination]) => tieOf(dof, combination)), checks };
}
