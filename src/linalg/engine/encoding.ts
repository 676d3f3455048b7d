/* The binary format of WebAssembly, as far as our kernels need it. */

export type Code = readonly number[];

export type Scalar = 'i32' | 'f32' | 'f64';
export type Vector = 'f32x4' | 'f64x2';
export type ValueType = Scalar | Vector;

/** Integers are written seven bits to a byte, the lowest first. */
export const unsigned = (n: number): Code => (n < 128 ? [n] : [(n & 127) | 128, ...unsigned(n >>> 7)]);
export const signed = (n: number): Code => (n >= -64 && n < 64 ? [n & 127] : [(n & 127) | 128, ...signed(n >> 7)]);

export const simd = (opcode: number): Code => [0xfd, ...unsigned(opcode)];

const sized = (bytes: Code): Code => unsigned(bytes.length).concat(bytes);
const list = (items: readonly Code[]): Code => unsigned(items.length).concat(...items);
const text = (ascii: string): Code => sized(Array.from(ascii, (letter) => letter.charCodeAt(0)));
const section = (id: number, item: Code): Code => [id].concat(sized(list([item])));

const TYPE_CODES = { i32: 0x7f, f32: 0x7d, f64: 0x7c, f32x4: 0x7b, f64x2: 0x7b } as const;
const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };

export const MOST_PAGES = 65_536;

/** A module that imports the shared memory `env.memory`, and exports one function of integers as `run`. */
export function moduleOf(parameterCount: number, locals: readonly ValueType[], body: Code): Uint8Array<ArrayBuffer> {
  const parameters = Array.from({ length: parameterCount }, () => [TYPE_CODES.i32]);
  const code = list(locals.map((type) => [1, TYPE_CODES[type]])).concat(body, 0x0b);
  return new Uint8Array(
    HEADER.concat(
      section(SECTIONS.types, [0x60, ...list(parameters), 0]),
      section(SECTIONS.imports, [...text('env'), ...text('memory'), 2, 3, 0, ...unsigned(MOST_PAGES)]),
      section(SECTIONS.functions, [0]),
      section(SECTIONS.exports, [...text('run'), 0, 0]),
      section(SECTIONS.code, sized(code)),
    ),
  );
}
