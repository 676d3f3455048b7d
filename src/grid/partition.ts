import type { Communicator } from '../base/communicator.js';
import type { LinearSolver } from '../linalg/solver.js';

/** The cells that two processes both hold, each list in the order of the global cell numbers. */
export interface Overlap {
  readonly rank: number;
  /** Interior here, and ghosts there. */
  readonly interior: Int32Array;
  /** Ghosts here, and interior there. */
  readonly ghosts: Int32Array;
}

/**
 * Makes a grid one process's part of a larger one. Its interior cells come first, and then the ghosts: every other cell
 * that shares a vertex with one of them. A cell lists its corners alike on all processes, and vertices are numbered in
 * the order of their global numbers. All processes list the same groups. A part may have no cells.
 */
export interface Partition {
  readonly communicator: Communicator;
  readonly interiorCount: number;
  readonly globalCellCount: number;
  /** For each cell, the rank that it is interior to. */
  readonly owners: Int32Array;
  /** The global number of each cell. */
  readonly cellIds: Float64Array;
  readonly overlaps: readonly Overlap[];
  /** What `solve` takes unless it is given a solver. */
  defaultSolver(): LinearSolver;
}
