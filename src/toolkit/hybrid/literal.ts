/** Whether `Value`, which is no union, is a single known value. `number`, `string`, brands and `any` are not. */
export type IsLiteral<Value extends number | string> =
  // eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- a pattern as key requires no member
  Record<never, never> extends Record<`${Value}`, true> ? false : true;

/** Whether the literal `N` is negative or has a fraction. */
export type IsUnnatural<N extends number> = `${N}` extends `-${string}` | `${string}e-${string}`
  ? true
  : `${N}` extends `${string}.${string}`
    ? true
    : false;

/** The index that a mapped tuple's key stands for: `'2'` gives `2`, and the key of a rest element gives `number`. */
export type IndexOf<Key> = Key extends `${infer Index extends number}` ? Index : number;
