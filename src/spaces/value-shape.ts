import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { isScalar, type SpaceTree } from '../elements/element.js';
import { doubles } from '../geometry/vector.js';
import { transformTree } from '../toolkit/index.js';

/** The form that a coefficient's values must have. */
export interface ValueShape {
  /** As a message says it: "a list of 2 numbers". */
  readonly words: string;
  /** Whether `value` has this form, with finite numbers. */
  readonly fits: (value: unknown) => boolean;
  readonly zero: unknown;
  /** Those of a composite node's children, if all have one. */
  readonly names?: readonly string[] | undefined;
  /** Turns the objects that give children by name into lists. What it cannot read it leaves as it is. */
  readonly inOrder: (value: unknown) => unknown;
}

export const SCALAR: ValueShape = { words: 'a number', fits: Number.isFinite, zero: 0, inOrder: (value) => value };

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || value instanceof Float64Array;

export const isPlainObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' &&
  value !== null &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value) as object);

const hasKeys = (value: object, names: readonly string[]): boolean =>
  Object.keys(value).length === names.length && names.every((name) => Object.hasOwn(value, name));

function listOf(entries: readonly ValueShape[], names?: readonly string[]): ValueShape {
  const flat = entries.every((entry) => entry === SCALAR);
  return {
    words: flat ? `a list of ${entries.length} numbers` : `[${entries.map(({ words }) => words).join(', ')}]`,
    zero: entries.map(({ zero }) => zero),
    names,
    inOrder(value) {
      const list = names && isPlainObject(value) && hasKeys(value, names) ? names.map((name) => value[name]) : value;
      return isList(list) && list.length === entries.length ? entries.map(({ inOrder }, i) => inOrder(list[i])) : value;
    },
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
    ...SCALAR,
    words: `a number or a ${size} × ${size} matrix`,
    fits: (value) => Number.isFinite(value) || fits(value),
  };
}

/** The values of the functions of a tree, or their gradients. */
export function treeShape(tree: SpaceTree, dimWorld: number, quantity: 'value' | 'gradient' = 'value'): ValueShape {
  return transformTree<SpaceTree, ValueShape>(tree, {
    leaf: ({ data }) => (quantity === 'value' && isScalar(data) ? SCALAR : vectorShape(dimWorld)),
    power: (child, { degree }) => listOf(Array<ValueShape>(degree).fill(child)),
    composite: (children, { names }) => listOf(children, names.every((name) => name !== undefined) ? names : undefined),
  });
}

/** Every number in a nested value, in order. */
export const numbersIn = (value: unknown): unknown[] =>
  isList(value) ? Array.from(value).flatMap(numbersIn) : [value];

/** Copies a value into arrays of doubles, which the user cannot change and the engine reads fastest. */
export function copyOf(value: unknown): unknown {
  if (!isList(value)) return value;
  const entries = Array.from(value, copyOf);
  return entries.some(isList) ? entries : Object.assign(doubles(entries.length), entries);
}

/** The error for a value that does not fit `shape`. `where` is empty, or names a place after a space. */
export function wrongValue(name: string, shape: ValueShape, value: unknown, where: string): BarchanError {
  const notFinite = numbersIn(value).some((entry) => typeof entry === 'number' && !Number.isFinite(entry));
  const given = isPlainObject(value) ? `an object { ${Object.keys(value).join(', ')} }` : describe(value);
  const byName = shape.names ? `, or from a function { ${shape.names.join(', ')} }` : '';
  const message = `${name} is ${given}${where}; it must be ${notFinite ? 'finite' : shape.words + byName}`;
  return new BarchanError(notFinite ? 'not-finite' : 'invalid-argument', message);
}
