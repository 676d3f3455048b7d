import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { BarchanError, parseGmsh } from 'barchan';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { warningsOf } from '../../support/warnings.js';
import { SQUARE, STRIP } from './files.js';

/** For each file. Set MUTATIONS for a longer search. */
const ROUNDS = Number(process.env['MUTATIONS'] ?? 600);
/** No file here has 10 kB, so no array needs this many entries. */
const MOST_ENTRIES = 100_000;

const folder = new URL('periodic/', import.meta.url);
const FILES = [
  ['a square', Buffer.from(SQUARE)] as const,
  ['a strip', Buffer.from(STRIP)] as const,
  ...readdirSync(folder)
    .filter((name) => name.endsWith('.msh'))
    .map((name) => [name, readFileSync(new URL(name, folder))] as const),
];

const NUMBERS = [0, 1, 2, 3, 4, 15, 93, -1, 255, 1e6, 1e9, 2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 53];
const WORDS = [...NUMBERS.map(String), '', '0.5', '1e308', '-1e308', '1e-320', '1e999', 'nan', '"', '$Nodes', '$End'];
const REALS = [0, NaN, Infinity, 1e308, -1e308, 1e160, 5e-324];

/** Whole numbers below a bound, from a linear congruential generator. */
function seeded(seed: number) {
  return (bound: number) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}

function mutate(bytes: Buffer, below: (bound: number) => number): Buffer {
  const pick = <T>(list: readonly T[]) => list[below(list.length)]!;
  const [at, other] = [below(bytes.length), below(bytes.length)];
  const splice = (length: number, insert: Uint8Array) =>
    Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + length)]);
  const overwrite = ({ buffer, byteLength }: ArrayBufferView) => splice(byteLength, new Uint8Array(buffer));
  const editPart = (separator: RegExp, replacement: (parts: string[], k: number) => string) => {
    const parts = bytes.toString('latin1').split(separator);
    const k = below(parts.length);
    return Buffer.from(parts.with(k, replacement(parts, k)).join(''), 'latin1');
  };
  return pick([
    () => bytes.subarray(0, at),
    () => splice(1 + below(16), new Uint8Array()),
    () => splice(0, bytes.subarray(other, other + below(64))),
    () => overwrite(Uint8Array.of(bytes[at]! ^ (1 << below(8)))),
    () => overwrite(Int32Array.of(pick(NUMBERS))),
    () => overwrite(BigInt64Array.of(BigInt(pick(NUMBERS)))),
    () => overwrite(Float64Array.of(pick(REALS))),
    () => editPart(/(?<=\s)/, (words, k) => words[k]!.replace(/\S+/, pick(WORDS))),
    () => editPart(/(?<=\n)/, (lines) => pick(['', pick(lines)])),
    () => editPart(/(?=\$(?!End))/, (sections, k) => pick(['', pick(sections) + sections[k]!])),
  ])();
}

/** Makes typed arrays refuse a huge length. Untouched pages cost nothing, so the memory in use would not show it. */
function limitArrays() {
  for (const type of [Uint8Array, Int32Array, Uint32Array, Float64Array]) {
    const limited: typeof type = new Proxy(type, {
      construct(target, words: unknown[]): object {
        if (typeof words[0] === 'number' && words[0] > MOST_ENTRIES) throw new Error(`${words[0]} entries`);
        return Reflect.construct(target, words) as object;
      },
    });
    vi.stubGlobal(type.name, limited);
    // A table grows through the constructor of its array.
    Object.defineProperty(type.prototype, 'constructor', { value: limited });
    restorers.push(() => Object.defineProperty(type.prototype, 'constructor', { value: type }));
  }
}

const restorers: (() => void)[] = [];
afterEach(() => {
  vi.unstubAllGlobals();
  for (const restore of restorers.splice(0)) restore();
});

/** Whether the bytes give a sound grid, or else a BarchanError. */
function isRead(bytes: Uint8Array, what: string): boolean {
  try {
    // A changed corner can leave cells that overlap, of which there rightly is a warning.
    const grid = warningsOf(() => parseGmsh(bytes)).result;
    if (!(grid.measure() > 0 && grid.measure() < Infinity)) throw new Error(`the measure is ${grid.measure()}`);
    return true;
  } catch (error) {
    if (error instanceof BarchanError && !/undefined|\[object/.test(error.message)) return false;
    throw new Error(`${what}: ${String(error)}`, { cause: error });
  }
}

describe('a damaged file', () => {
  const gzipped = ['gzip', gzipSync(STRIP)] as const;

  it.each([...FILES, gzipped])('gives a grid or a BarchanError, and no huge array: %s', (name, original) => {
    limitArrays();
    expect(() => new Int32Array(MOST_ENTRIES + 1)).toThrow('entries');
    expect(isRead(original, name)).toBe(true);
    const below = seeded(original.length);
    let grids = 0;
    for (let round = 0; round < ROUNDS; round++) {
      let bytes: Buffer = original;
      for (let edits = 1 + below(3); edits > 0; edits--) bytes = mutate(bytes, below);
      if (isRead(bytes, `round ${round}`)) grids++;
    }
    expect(grids).toBeGreaterThan(0);
    expect(grids).toBeLessThan(ROUNDS / 2);
  });

  it.each(FILES)('is refused if it is cut before its elements end: %s', (_, original) => {
    const end = original.indexOf('$EndElements') + '$EndElements'.length;
    for (let length = end - 1; length >= 0; length -= Math.ceil(end / 200))
      expect(isRead(original.subarray(0, length), `${length} bytes`)).toBe(false);
  });
});
