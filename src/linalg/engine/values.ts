/* Expressions of WebAssembly. There is no fused multiply-add, so every processor gives the same bits. */
import { signed, simd, unsigned, type Code, type Scalar, type ValueType, type Vector } from './encoding.js';

// prettier-ignore
const OPCODES = {
  i32: { add: 0x6a, sub: 0x6b, mul: 0x6c, div: 0x6d, eq: 0x46, ne: 0x47, lt: 0x48, le: 0x4c, load: 0x28, store: 0x36 },
  f32: { add: 0x92, sub: 0x93, mul: 0x94, div: 0x95, eq: 0x5b, ne: 0x5c, lt: 0x5d, le: 0x5f, load: 0x2a, store: 0x38 },
  f64: { add: 0xa0, sub: 0xa1, mul: 0xa2, div: 0xa3, eq: 0x61, ne: 0x62, lt: 0x63, le: 0x65, load: 0x2b, store: 0x39 },
  f32x4: { add: 0xe4, sub: 0xe5, mul: 0xe6, div: 0xe7, eq: 0x41, ne: 0x42, lt: 0x43, le: 0x45, load: 0x00, store: 0x0b },
  f64x2: { add: 0xf0, sub: 0xf1, mul: 0xf2, div: 0xf3, eq: 0x47, ne: 0x48, lt: 0x49, le: 0x4b, load: 0x00, store: 0x0b },
} as const;

const LANES = {
  f32x4: { of: 'f32', splat: 0x13, loadSplat: 0x09, extract: 0x1f },
  f64x2: { of: 'f64', splat: 0x14, loadSplat: 0x0a, extract: 0x21 },
} as const;

type LaneOf<V extends Vector> = (typeof LANES)[V]['of'];
type Operation = keyof (typeof OPCODES)['i32'];

const isVector = (type: ValueType): type is Vector => type in LANES;

export function instruction(type: ValueType, operation: Operation): Code {
  return isVector(type) ? simd(OPCODES[type][operation]) : [OPCODES[type][operation]];
}

export type Int = Value<'i32'>;

/** A number stands for a constant of the type that its place needs. */
export type Operand<T extends ValueType> = Value<T> | number;

/** An expression. It is computed anew wherever it is used, so keep in a local what is used twice. */
export class Value<T extends ValueType> {
  constructor(
    readonly type: T,
    readonly code: Code,
  ) {}

  plus(other: Operand<T>): Value<T> {
    return this.with(other, this.type, instruction(this.type, 'add'));
  }

  minus(other: Operand<T>): Value<T> {
    return this.with(other, this.type, instruction(this.type, 'sub'));
  }

  times(other: Operand<T>): Value<T> {
    return this.with(other, this.type, instruction(this.type, 'mul'));
  }

  over(other: Operand<T>): Value<T> {
    return this.with(other, this.type, instruction(this.type, 'div'));
  }

  equals<S extends Scalar>(this: Value<S>, other: Operand<S>): Int {
    return this.with(other, 'i32', instruction(this.type, 'eq'));
  }

  differs<S extends Scalar>(this: Value<S>, other: Operand<S>): Int {
    return this.with(other, 'i32', instruction(this.type, 'ne'));
  }

  lessThan<S extends Scalar>(this: Value<S>, other: Operand<S>): Int {
    return this.with(other, 'i32', instruction(this.type, 'lt'));
  }

  /** `lessThan` for addresses, which have no sign. */
  before(this: Int, other: Operand<'i32'>): Int {
    return this.with(other, 'i32', [0x49]);
  }

  /** Bit by bit. */
  and(this: Int, other: Operand<'i32'>): Int {
    return this.with(other, 'i32', [0x71]);
  }

  or(this: Int, other: Operand<'i32'>): Int {
    return this.with(other, 'i32', [0x72]);
  }

  toReal(this: Int): Value<'f64'> {
    return new Value('f64', [...this.code, 0xb7]);
  }

  /** Towards zero, and to the nearest integer that there is. NaN gives 0. */
  truncated(this: Value<'f64'>): Int {
    return new Value('i32', [...this.code, 0xfc, 0x02]);
  }

  sqrt(this: Value<'f64'>): Value<'f64'> {
    return new Value('f64', [...this.code, 0x9f]);
  }

  abs(this: Value<'f64'>): Value<'f64'> {
    return new Value('f64', [...this.code, 0x99]);
  }

  lane<V extends Vector>(this: Value<V>, index: number): Value<LaneOf<V>> {
    return new Value(LANES[this.type].of, [...this.code, ...simd(LANES[this.type].extract), index]);
  }

  private with<Result extends ValueType>(other: Operand<T>, result: Result, operation: Code): Value<Result> {
    return new Value(result, this.code.concat(valueOf(this.type, other).code, operation));
  }
}

export function valueOf<T extends ValueType>(type: T, given: Operand<T>): Value<T> {
  if (typeof given !== 'number') return given;
  if (type === 'i32') return new Value(type, [0x41, ...signed(given | 0)]);
  const count = type === 'f32x4' ? 4 : type === 'f64x2' ? 2 : 1;
  const numbers = (type.startsWith('f32') ? new Float32Array(count) : new Float64Array(count)).fill(given);
  const opcode = isVector(type) ? simd(0x0c) : [type === 'f32' ? 0x43 : 0x44];
  return new Value(type, [...opcode, ...new Uint8Array(numbers.buffer)]);
}

/** The value at `address` + `offset` bytes. It need not be aligned, and `offset` must not be negative. */
export function load<T extends ValueType>(type: T, address: Int, offset = 0): Value<T> {
  return new Value(type, [...address.code, ...instruction(type, 'load'), 0, ...unsigned(offset)]);
}

/** One or two numbers of single precision from memory, in double precision. */
export function loadWidened<T extends 'f64' | 'f64x2'>(type: T, address: Int): Value<T> {
  const code =
    type === 'f64' ? [...load('f32', address).code, 0xbb] : [...address.code, ...simd(0x5d), 0, 0, ...simd(0x5f)];
  return new Value(type, code);
}

/** One number from memory in every lane. */
export function loadSplat<V extends Vector>(type: V, address: Int, offset = 0): Value<V> {
  return new Value(type, [...address.code, ...simd(LANES[type].loadSplat), 0, ...unsigned(offset)]);
}

export function splat<V extends Vector>(type: V, value: Value<LaneOf<V>>): Value<V> {
  return new Value(type, [...value.code, ...simd(LANES[type].splat)]);
}

export function pairOf(first: Value<'f64'>, second: Value<'f64'>): Value<'f64x2'> {
  return new Value('f64x2', [...splat('f64x2', first).code, ...second.code, ...simd(0x22), 1]);
}

/** Both operands are computed. */
export function select<T extends ValueType>(condition: Int, ifTrue: Value<T>, ifFalse: Operand<T>): Value<T> {
  return new Value(ifTrue.type, [...ifTrue.code, ...valueOf(ifTrue.type, ifFalse).code, ...condition.code, 0x1b]);
}
