import type { SizeOf } from '../hybrid/container.js';
import type { IsStatic } from '../hybrid/static.js';

/**
 * Whether a container's `length` or `size` is one known number. A tuple with optional elements has several.
 *
 * @example
 * type T = HasStaticSize<[string, number]>; // true
 */
export type HasStaticSize<Container> = IsStatic<SizeOf<Container>>;

/**
 * The size of a statically sized container, and otherwise `never`.
 *
 * @example
 * type T = StaticSize<[string, number]>; // 2
 */
export type StaticSize<Container> = HasStaticSize<Container> extends true ? SizeOf<Container> : never;

/**
 * The size of a statically sized container, and otherwise `0`.
 *
 * @example
 * type T = StaticSizeOrZero<string[]>; // 0
 */
export type StaticSizeOrZero<Container> = HasStaticSize<Container> extends true ? SizeOf<Container> : 0;
