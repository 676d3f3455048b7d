/** The dimension of a grid or of the world around it. */
export type Dim = 1 | 2 | 3;

interface Tuples<Entry> {
  1: readonly [Entry];
  2: readonly [Entry, Entry];
  3: readonly [Entry, Entry, Entry];
}

/** `N` entries: a tuple where `N` is one known dimension, and an array elsewhere. */
export type Repeated<Entry, N extends number> = readonly Entry[] &
  ([N] extends [1] ? Tuples<Entry>[1] : [N] extends [2] ? Tuples<Entry>[2] : [N] extends [3] ? Tuples<Entry>[3] : unknown);

/** A point or a vector. */
export type Vec<N extends number> = Repeated<number, N>;

/** A matrix, as its rows. */
export type Mat<Rows extends number, Columns extends number = Rows> = Repeated<Vec<Columns>, Rows>;
