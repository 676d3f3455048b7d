/** The type of a bad argument. No value has it, so the compiler prints `Message` in the first line of its error. */
export interface Invalid<Message extends string> {
  readonly '~invalid': Message;
}

/**
 * `Argument` when `Problem` is `never`, and otherwise {@link Invalid}. As a parameter's type it still infers `Argument`.
 *
 * @example
 * declare function invert<N extends number>(n: Checked<N, N extends 0 ? '0 has no inverse' : never>): number;
 */
export type Checked<Argument, Problem extends string> = [Problem] extends [never] ? Argument : Invalid<Problem>;
