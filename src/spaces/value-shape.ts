import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { isScalar, type SpaceTree } from '../elements/element.js';
import { childTrees } from './shape.js';

/** The form that a coefficient's values must have. */
export interface ValueShape {
  /** As a message says it: "a list of 2 numbers". */
  readonly words: string;
  /** Whether `value` has this form, with finite numbers. */
  readonly fits: (value: unknown) => boolean;
  readonly zero: unknown;
}

export const SCALAR: ValueShape = { words: 'a number', fits: Number.isFinite, zero: 0 };

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || value instanceof Float64Array;

function listOf(entries: readonly ValueShape[]): ValueShape {
  const flat = entries.every((entry) => entry === SCALAR);
  return {
    words: flat ? `a list of ${entries.length} numbers` : `[${entries.map(({ words }) => words).join(', ')}]`,
    zero: entries.map(({ zero }) => zero),
    fits(value) {
      if (!isList(value) || value.length !== entries.length) return false;
      for (let i = 0; i < entries.length; i++)
        if (!(flat ? Number.isFinite(value[i]) : entries[i]!.fits(value[i]))) return false;
      return true;
    },
  };
}

export const vectorShape = (length: number): ValueShape => listOf(Array<ValueShape>(length).fill(SCALAR));

/** A matrix, or a number that stands for a multiple of the identity. */
export function tensorShape(size: number): ValueShape {
  const { fits } = listOf(Array<ValueShape>(size).fill(vectorShape(size)));
  return {
    words: `a number or a ${size} × ${size} matrix`,
    zero: 0,
    fits: (value) => Number.isFinite(value) || fits(value),
  };
}

/** The values of the functions of a tree, or their gradients. */
export function treeShape(node: SpaceTree, dimWorld: number, quantity: 'value' | 'gradient' = 'value'): ValueShape {
  if (node.kind !== 'leaf') return listOf(childTrees(node).map((child) => treeShape(child, dimWorld, quantity)));
  return quantity === 'value' && isScalar(node.data) ? SCALAR : vectorShape(dimWorld);
}

/** Every number in a nested value, in order. */
export const numbersIn = (value: unknown): unknown[] =>
  isList(value) ? Array.from(value).flatMap(numbersIn) : [value];

/** The error for a value that does not fit `shape`. `where` is empty, or names a place after a space. */
export function wrongValue(name: string, shape: ValueShape, value: unknown, where: string): BarchanError {
  const notFinite = numbersIn(value).some((entry) => typeof entry === 'number' && !Number.isFinite(entry));
  const message = `${name} is ${describe(value)}${where}; it must be ${notFinite ? 'finite' : shape.words}`;
  return new BarchanError(notFinite ? 'not-finite' : 'invalid-argument', message);
}
