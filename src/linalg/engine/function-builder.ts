import { moduleOf, unsigned, type Code, type ValueType } from './encoding.js';
import { instruction, Value, valueOf, type Int, type Operand } from './values.js';

const [BLOCK, LOOP, IF, ELSE, END, BRANCH, BRANCH_IF, IS_ZERO] = [0x02, 0x03, 0x04, 0x05, 0x0b, 0x0c, 0x0d, 0x45];
const NO_RESULT = 0x40;
const NO_CODE: Code = [];

/** A variable. */
export class Local<T extends ValueType> extends Value<T> {
  constructor(
    private readonly builder: FunctionBuilder,
    type: T,
    private readonly index: number,
  ) {
    super(type, [0x20, ...unsigned(index)]);
  }

  set(value: Operand<T>): void {
    this.builder.emit(valueOf(this.type, value).code, [0x21, ...unsigned(this.index)]);
  }

  add(step: Operand<T>): void {
    this.set(this.plus(step));
  }
}

/** Writes one function of WebAssembly, statement by statement. The callbacks run once, as their code is written. */
export class FunctionBuilder {
  readonly parameters: readonly Local<'i32'>[];
  private readonly locals: ValueType[] = [];
  private readonly body: number[] = [];

  constructor(parameterCount: number) {
    this.parameters = Array.from({ length: parameterCount }, (_, index) => new Local(this, 'i32', index));
  }

  /** A new variable, with its first value. */
  local<T extends ValueType>(value: Value<T>): Local<T> {
    const local = new Local(this, value.type, this.parameters.length + this.locals.push(value.type) - 1);
    local.set(value);
    return local;
  }

  store<T extends ValueType>(address: Int, value: Value<T>, offset = 0): void {
    this.emit(address.code, value.code, instruction(value.type, 'store'), [0, ...unsigned(offset)]);
  }

  /** for (i = from; i < to; i += step), for counts or addresses. `to` is computed once. */
  for(from: Operand<'i32'>, to: Int, step: Operand<'i32'>, body: (i: Int) => void): void {
    const [i, end] = [this.local(valueOf('i32', from)), this.local(to)];
    this.while(i.before(end), () => {
      body(i);
      i.add(step);
    });
  }

  while(condition: Int, body: () => void): void {
    this.emit([BLOCK, NO_RESULT, LOOP, NO_RESULT], condition.code, [IS_ZERO, BRANCH_IF, 1]);
    body();
    this.emit([BRANCH, 0, END, END]);
  }

  if(condition: Int, body: () => void, otherwise?: () => void): void {
    this.emit(condition.code, [IF, NO_RESULT]);
    body();
    if (otherwise) this.emit([ELSE]);
    otherwise?.();
    this.emit([END]);
  }

  /** Sets some bytes to zero. */
  clear(address: Int, bytes: Int): void {
    this.emit(address.code, valueOf('i32', 0).code, bytes.code, [0xfc, 0x0b, 0]);
  }

  copy(to: Int, from: Int, bytes: Int): void {
    this.emit(to.code, from.code, bytes.code, [0xfc, 0x0a, 0, 0]);
  }

  emit(...pieces: Code[]): void {
    this.body.push(...NO_CODE.concat(...pieces));
  }

  module(): Uint8Array<ArrayBuffer> {
    return moduleOf(this.parameters.length, this.locals, this.body);
  }
}
