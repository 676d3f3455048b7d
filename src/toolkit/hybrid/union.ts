/** Whether `T` has more than one member. type-fest's type of this name would make each sum a third dearer. */
export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/** Whether `T` has more than 32 members. Work on every pair of two such unions would stall the compiler. */
export type IsLargeUnion<T> = true extends IsUnion<T> ? Outlasts<T> : false;

type Outlasts<T, Taken extends 0[] = []> = [T] extends [never]
  ? false
  : Taken['length'] extends 32
    ? true
    : Outlasts<Exclude<T, SomeMember<T>>, [...Taken, 0]>;

/** Which member this is differs between compilers, so it serves only for counting. */
type SomeMember<T> = (T extends unknown ? (get: () => T) => void : never) extends (get: infer Overloads) => void
  ? Overloads extends () => infer Member
    ? Member
    : never
  : never;
