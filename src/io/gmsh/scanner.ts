import type { ErrorCode } from '../../base/errors.js';

/** The numbers of a section, in the terms of Gmsh's format description, however the file spells them. */
export interface Scanner {
  /** Where the scanner stands, counted in `unit`s. */
  readonly place: number;
  readonly unit: 'line' | 'byte';
  /** An `int`. */
  int(): number;
  /** A `size_t`: a count. */
  size(): number;
  /** The tag of a node or an element. */
  tag(): number;
  /** As {@link readCount}, for a count of format 2, which is a line of text even in a binary file. */
  countLine(numbers: number, things: string): number;
  /** A finite `double`. */
  real(): number;
  /** Passes `double`s whose values do not matter, and may be infinite. */
  skipReals(count: number): void;
  /** In text the line must end here, so that a number too many or too few cannot shift all that follow. */
  endRecord(): void;
  /** In text the line may end here. */
  allowBreak(): void;
  /** Refuses `count` things of at least `numbers` numbers each if the rest of the file cannot hold them. */
  checkRoom(count: number, numbers: number, things: string): void;
  /** Throws, saying where. The code is 'invalid-file' unless given. */
  fail(cause: string, code?: ErrorCode): never;
}

/** A count that is safe to allocate for and to loop over. */
export function readCount(scanner: Scanner, numbers: number, things: string): number {
  const count = scanner.size();
  scanner.checkRoom(count, numbers, things);
  return count;
}
