import { memo } from '../base/memo.js';

/*
 * Every inner loop exists twice: as plain loops, which are the reference, and as source text unrolled for its sizes.
 * The text is made from integers and reference tables alone. Nothing that a user wrote ever reaches it.
 */

/** Past about this many products V8 declines to optimise a function, and loops are faster. */
export const UNROLL_LIMIT = 2600;

const kernels = new Map<string, unknown>();
const functions = new Map<string, unknown>();
const sources = new Map<unknown, string>();
let generating: boolean | undefined;

/** The one place where text becomes code. */
function functionFrom(source: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  return (new Function(`'use strict'; return ${source}`) as () => unknown)();
}

function mayGenerate(): boolean {
  try {
    return functionFrom('true') === true;
  } catch {
    return false;
  }
}

/** Makes the kernels that are asked for from now on plain loops, or generated where that is allowed. */
export function usePlainLoops(plain: boolean): void {
  generating = !plain && mayGenerate();
}

export const isGenerating = (): boolean => (generating ??= mayGenerate());

/** The one function with this source. */
export const compiled = (source: string): unknown => memo(functions, source, () => functionFrom(source));

/** The source of a generated kernel. */
export const sourceOf = (f: unknown): string | undefined => sources.get(f);

/** The kernel called `key`. `source` gives `undefined` for sizes that are not worth unrolling. */
export function kernel<Kernel>(key: string, plain: () => Kernel, source: () => string | undefined): Kernel {
  return memo(kernels, `${isGenerating()} ${key}`, () => {
    const text = isGenerating() ? source()?.replaceAll(/^\s+/gm, '') : undefined;
    if (text === undefined) return plain();
    sources.set(compiled(text), text);
    return compiled(text);
  }) as Kernel;
}

export function times<T>(count: number, f: (i: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => f(i));
}

/** One line of source for each i below `count`. */
export function lines(count: number, line: (i: number) => string): string {
  return times(count, line).join('\n');
}

/** A factor is a known number, or source itself. */
export type Product = readonly [factor: number | string, name: string];

type Signed = readonly [isNegative: boolean, source: string];

const signedSum = (terms: readonly Signed[]): string =>
  `(${terms.map(([isNegative, source], k) => `${isNegative ? '- ' : k > 0 ? '+ ' : ''}${source}`).join(' ')})`;

/**
 * The source of Σ factor · name. Factors of one size are taken out of a bracket that starts with a plus: symmetric
 * tables then need few products, and the compiler finds the brackets that several sums share.
 */
export function sumOf(terms: readonly Product[]): string {
  const bySize = new Map<number | string, Signed[]>();
  for (const [factor, name] of terms) {
    const isKnown = typeof factor === 'number';
    if (factor !== 0) memo(bySize, isKnown ? Math.abs(factor) : factor, () => []).push([isKnown && factor < 0, name]);
  }
  const products = [...bySize].map(([size, names]): Signed => {
    const [isNegative, first] = names[0]!;
    const bracket = names.length === 1 ? first : signedSum(names.map(([sign, name]) => [sign !== isNegative, name]));
    return [isNegative, size === 1 ? bracket : `${size} * ${bracket}`];
  });
  const firstPositive = products.findIndex(([isNegative]) => !isNegative);
  if (firstPositive > 0) products.unshift(...products.splice(firstPositive, 1));
  return products.length === 0 ? '0' : signedSum(products);
}
