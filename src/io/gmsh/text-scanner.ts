import { BarchanError, type ErrorCode } from '../../base/errors.js';
import { HEAD_DIGITS, decimalToDouble } from './decimal.js';
import { type Scanner, readCount } from './scanner.js';

const END = -1;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const DOLLAR = 36;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const NINE = 57;
const UPPER_E = 69;
const LOWER_E = 101;

/** No number or header is longer; the cap keeps strings small whatever the file holds. */
const LONGEST_WORD = 1024;
const LONGEST_QUOTE = 40;

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB;
const endsLine = (byte: number): boolean => byte === LF || byte === CR || byte === END;
const endsWord = (byte: number): boolean => isBlank(byte) || endsLine(byte);

/** Reads words and numbers straight from the bytes: a large mesh does not fit in a string. */
export class TextScanner implements Scanner {
  /** Lines mean nothing in a binary file. */
  unit: Scanner['unit'] = 'line';
  /** The header of the section being read, for messages. */
  section = '';
  position = 0;
  readonly bytes: Uint8Array;
  private line = 1;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get place(): number {
    return this.unit === 'line' ? this.line : this.position;
  }

  get atEnd(): boolean {
    return this.position >= this.bytes.length;
  }

  int(): number {
    const start = this.skipBlanks();
    const sign = this.byteAt(start);
    const value = this.wholeNumber(sign === MINUS || sign === PLUS ? start + 1 : start, 'a whole number');
    return sign === MINUS ? 0 - value : value;
  }

  size(): number {
    return this.wholeNumber(this.skipBlanks(), 'a whole number from 0 up');
  }

  tag(): number {
    return this.size();
  }

  countLine(numbers: number, things: string): number {
    const count = readCount(this, numbers, things);
    this.endRecord();
    return count;
  }

  real(): number {
    const start = this.skipBlanks();
    let at = start;
    let byte = this.byteAt(at);
    const negative = byte === MINUS;
    if (negative || byte === PLUS) byte = this.byteAt(++at);

    const first = at;
    let dot = -1;
    let head = 0;
    let headDigits = 0;
    let tail = 0;
    let tailDigits = 0;
    for (; ; byte = this.byteAt(++at)) {
      if (!isDigit(byte)) {
        if (byte !== DOT || dot >= 0) break;
        dot = at;
      } else if (headDigits < HEAD_DIGITS) {
        head = head * 10 + (byte - ZERO);
        if (head > 0) headDigits++;
      } else {
        tail = tail * 10 + (byte - ZERO);
        tailDigits++;
      }
    }
    if (at - first === (dot < 0 ? 0 : 1) || at - first > LONGEST_WORD) this.expected('a number');

    let exponent = dot < 0 ? 0 : dot + 1 - at;
    if (byte === LOWER_E || byte === UPPER_E) {
      const sign = this.byteAt(++at);
      const written = this.wholeNumber(sign === MINUS || sign === PLUS ? at + 1 : at, 'a number');
      exponent += sign === MINUS ? -written : written;
    } else if (endsWord(byte)) this.position = at;
    else this.expected('a number');

    const value = decimalToDouble(head, tail, tailDigits, exponent);
    if (Number.isNaN(value)) return this.slowReal(start);
    return negative ? -value : value;
  }

  skipReals(count: number): void {
    for (let i = 0; i < count; i++) {
      if (endsLine(this.byteAt(this.skipBlanks()))) this.expected('a number');
      this.skipWord();
    }
  }

  endRecord(): void {
    if (!endsLine(this.byteAt(this.skipBlanks()))) this.expected('the end of the line');
    this.allowBreak();
  }

  /** Passes exactly one line end: the binary numbers after it may look like white space. */
  passLineEnd(): void {
    if (this.byteAt(this.skipBlanks()) === CR) this.position++;
    if (this.byteAt(this.position) !== LF) this.expected('a line feed before the binary data');
    this.position++;
  }

  allowBreak(): void {
    for (let at = this.position; ; at++) {
      const byte = this.byteAt(at);
      if (byte === LF || (byte === CR && this.byteAt(at + 1) !== LF)) this.line++;
      else if (byte !== CR && !isBlank(byte)) {
        this.position = at;
        return;
      }
    }
  }

  /** In text a number takes at least a digit and a separator. */
  checkRoom(count: number, numbers: number, things: string, bytesEach = 2): void {
    const left = this.bytes.length - this.position;
    if (bytesEach * numbers * count > left)
      this.fail(`${count} ${things} cannot fit in the ${left} bytes left; the file is cut off or the count is wrong`);
  }

  fail(cause: string, code: ErrorCode = 'invalid-file'): never {
    const section = this.section === '' ? '' : `, in ${this.section}`;
    throw new BarchanError(code, `Gmsh file, ${this.unit} ${this.place}${section}: ${cause}`);
  }

  /** Fails on the word at which the scanner stands. */
  expected(what: string): never {
    const found = this.peekWord();
    if (this.position + found.length >= this.bytes.length)
      this.fail(`expected ${what}, but the file ends; it is cut off`);
    if (found === '') this.fail(`expected ${what}, but the line ends`);
    const hint = found.startsWith('$End') ? '; the section holds less than its counts announce' : '';
    this.fail(`expected ${what}, but found ${JSON.stringify(found.slice(0, LONGEST_QUOTE))}${hint}`);
  }

  /** The next word of this line, without passing it. */
  peekWord(): string {
    const start = this.skipBlanks();
    let end = start;
    while (end - start < LONGEST_WORD && !endsWord(this.byteAt(end))) end++;
    return this.ascii(start, end);
  }

  private skipWord(): void {
    while (!endsWord(this.byteAt(this.position))) this.position++;
  }

  /** Passes what is left of this line, but not its end, and returns it. */
  restOfLine(): Uint8Array {
    const start = this.position;
    this.skipToLineEnd();
    return this.bytes.subarray(start, this.position);
  }

  /** Moves on to the next line that starts with `$`, if the scanner is not at one, and returns its first word. */
  findHeader(): string | undefined {
    this.allowBreak();
    while (!this.atEnd) {
      if (this.byteAt(this.position) === DOLLAR) return this.peekWord();
      this.skipToLineEnd();
      this.allowBreak();
    }
    return undefined;
  }

  private skipToLineEnd(): void {
    while (!endsLine(this.byteAt(this.position))) this.position++;
  }

  private byteAt(at: number): number {
    return at < this.bytes.length ? this.bytes[at]! : END;
  }

  private skipBlanks(): number {
    let at = this.position;
    while (isBlank(this.byteAt(at))) at++;
    return (this.position = at);
  }

  /** Reads digits from `start` to the end of the word. */
  private wholeNumber(start: number, what: string): number {
    let at = start;
    let value = 0;
    let byte = this.byteAt(at);
    for (; isDigit(byte); byte = this.byteAt(++at)) value = value * 10 + (byte - ZERO);
    if (at === start || !endsWord(byte) || at - start > LONGEST_WORD) this.expected(what);
    if (value > Number.MAX_SAFE_INTEGER) this.expected(`${what}, below 2^53`);
    this.position = at;
    return value;
  }

  private slowReal(start: number): number {
    const value = Number(this.ascii(start, this.position));
    if (Number.isFinite(value)) return value;
    this.position = start;
    return this.expected('a finite number');
  }

  private ascii(start: number, end: number): string {
    let text = '';
    for (let at = start; at < end; at++) text += String.fromCharCode(this.bytes[at]!);
    return text;
  }
}
