import type { Supernodes } from './supernodes.js';

/** What LDLᵀ costs. LU takes twice as much of both. */
export interface Work {
  /** The numbers in L and D. */
  readonly entries: number;
  /** Multiplications and additions. */
  readonly flops: number;
}

export const entriesOfFront = (width: number, border: number): number => width * ((width + 1) / 2 + border);

/** About the sum of the squares of the columns' lengths. */
export const flopsOfFront = (width: number, border: number): number =>
  width * ((width * width) / 3 + border * (width + border));

export function workOf({ widths, borders }: Supernodes): Work {
  let [entries, flops] = [0, 0];
  for (let front = 0; front < widths.length; front++) {
    entries += entriesOfFront(widths[front]!, borders[front]!);
    flops += flopsOfFront(widths[front]!, borders[front]!);
  }
  return { entries, flops };
}
