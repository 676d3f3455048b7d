/* Copies between the nested lists that a user's function takes or returns, and flat arrays. */
import { kernel, UNROLL_LIMIT } from './compile.js';

/** A number, or a list of nestings. One with `names` may also be given as a plain object with just those keys. */
export type Nesting =
  'number' | { readonly entries: readonly Nesting[]; readonly names?: readonly string[] | undefined };

export type Nested = number | Nested[];

/** Writes the numbers of `value` from `out[at]` on. False if it has another form, or a number is not finite. */
export type Pack = (value: unknown, out: Float64Array, at: number) => boolean;

/** Fills `lists` with the numbers from `flat[at]` on, and returns them. A lone number is returned. */
export type Unpack = (flat: Float64Array, at: number, lists: Nested) => Nested;

type Names = readonly (readonly string[])[];
type PackNamed = (this: Names, ...args: Parameters<Pack>) => boolean;

export const countOf = (nesting: Nesting): number =>
  nesting === 'number' ? 1 : nesting.entries.reduce((count, entry) => count + countOf(entry), 0);

/** The same for nestings that differ in their names alone. */
const keyOf = (nesting: Nesting): string =>
  nesting === 'number' ? '.' : `${nesting.names ? 'named' : ''}[${nesting.entries.map(keyOf).join('')}]`;

/** Those of each named list, parents first. */
const namesIn = (nesting: Nesting): Names =>
  nesting === 'number' ? [] : [...(nesting.names ? [nesting.names] : []), ...nesting.entries.flatMap(namesIn)];

export function packKernel(nesting: Nesting): Pack {
  const generated = kernel<PackNamed | undefined>(
    `pack ${keyOf(nesting)}`,
    () => undefined,
    () => (countOf(nesting) > UNROLL_LIMIT / 10 ? undefined : packSource(nesting)),
  );
  return generated?.bind(namesIn(nesting)) ?? ((value, out, at) => packPlainly(nesting, value, out, at));
}

export function unpackKernel(nesting: Nesting): Unpack {
  return kernel<Unpack>(
    `unpack ${keyOf(nesting)}`,
    () => (flat, at, lists) => {
      if (typeof lists === 'number') return flat[at]!;
      unpackPlainly(flat, at, lists);
      return lists;
    },
    () => (countOf(nesting) > UNROLL_LIMIT / 10 ? undefined : unpackSource(nesting)),
  );
}

function packSource(root: Nesting): string {
  const [statements, numbers]: [string[], string[]] = [[], []];
  let namedLists = 0;
  const visit = (nesting: Nesting, v: string): void => {
    if (nesting === 'number') {
      statements.push(`if (typeof ${v} !== 'number') return false;`, `out[at + ${numbers.length}] = ${v};`);
      numbers.push(v);
      return;
    }
    const { entries, names } = nesting;
    const parts = entries.map((_, i) => `${v}_${i}`);
    const read = (key: (i: number) => string): string => parts.map((part, i) => `${part} = ${v}[${key(i)}];`).join(' ');
    const byName = `
      if (typeof ${v} !== 'object' || ${v} === null) return false;
      const names = this[${namedLists}];
      let keys = 0;
      for (const key in ${v}) keys++;
      ${read((i) => `names[${i}]`)}
      const prototype = Object.getPrototypeOf(${v});
      if (keys !== ${entries.length} || (prototype !== Object.prototype && prototype !== null)) return false;`;
    statements.push(`let ${parts.join(', ')};
      if (Array.isArray(${v}) || ${v} instanceof Float64Array) {
        if (${v}.length !== ${entries.length}) return false;
        ${read(String)}
      } else { ${names ? byName : 'return false;'} }`);
    if (names) namedLists++;
    entries.forEach((entry, i) => visit(entry, parts[i]!));
  };
  visit(root, 'v');
  // Zero times a number that is not finite is NaN.
  return `function pack(v, out, at) {
    ${statements.join('\n')}
    return ${numbers.map((number) => `0 * ${number}`).join(' + ')} === 0;
  }`;
}

function unpackSource(root: Nesting): string {
  if (root === 'number') return 'function unpack(flat, at) { return flat[at]; }';
  const statements: string[] = [];
  let next = 0;
  const visit = ({ entries }: Exclude<Nesting, 'number'>, list: string): void =>
    entries.forEach((entry, i) => {
      if (entry === 'number') return void statements.push(`${list}[${i}] = flat[at + ${next++}];`);
      statements.push(`const ${list}_${i} = ${list}[${i}];`);
      visit(entry, `${list}_${i}`);
    });
  visit(root, 'v');
  return `function unpack(flat, at, v) { ${statements.join('\n')} return v; }`;
}

function packPlainly(root: Nesting, value: unknown, out: Float64Array, start: number): boolean {
  const end = packEntry(root, value, out, start);
  for (let at = start; at < end; at++) if (!Number.isFinite(out[at])) return false;
  return end >= 0;
}

/** The end of the numbers that it wrote, or −1. */
function packEntry(nesting: Nesting, value: unknown, out: Float64Array, at: number): number {
  if (nesting === 'number') {
    if (typeof value !== 'number') return -1;
    out[at] = value;
    return at + 1;
  }
  const { entries, names } = nesting;
  const isList = Array.isArray(value) || value instanceof Float64Array;
  if (isList ? value.length !== entries.length : !names || !isRecordOf(value, names.length)) return -1;
  const members = value as Readonly<Record<string | number, unknown>>;
  for (let i = 0; i < entries.length && at >= 0; i++) {
    const entry = entries[i]!;
    // Numbers are read apart from lists, or the engine would turn lists of doubles into lists of objects.
    if (!isList) at = packEntry(entry, members[names![i]!], out, at);
    else if (entry === 'number') at = packEntry(entry, members[i], out, at);
    else at = packEntry(entry, members[i], out, at);
  }
  return at;
}

function isRecordOf(value: unknown, size: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (prototype === Object.prototype || prototype === null) && Object.keys(value).length === size;
}

function unpackPlainly(flat: Float64Array, at: number, lists: Nested[]): number {
  for (let i = 0; i < lists.length; i++) {
    const entry = lists[i]!;
    if (typeof entry === 'number') lists[i] = flat[at++]!;
    else at = unpackPlainly(flat, at, entry);
  }
  return at;
}
