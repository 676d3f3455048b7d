import type { Dim } from '../geometry/vector.js';

/** The length of a tuple of one to three entries, and `Dim` for an array of unknown length. */
export type DimOf<List extends readonly unknown[]> = List['length'] extends Dim ? List['length'] : Dim;
