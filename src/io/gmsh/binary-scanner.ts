import type { ErrorCode } from '../../base/errors.js';
import type { Scanner } from './scanner.js';
import type { TextScanner } from './text-scanner.js';

/** How a binary file spells its numbers. */
export interface BinaryLayout {
  readonly littleEndian: boolean;
  /** The width of a count. */
  readonly sizeBytes: number;
  /** The width of the tag of a node or an element. */
  readonly tagBytes: number;
}

/** Reads the body of one binary section, from where the text around it stands. */
export class BinaryScanner implements Scanner {
  readonly unit = 'byte';
  place: number;
  private readonly text: TextScanner;
  private readonly view: DataView;
  private readonly length: number;
  private readonly layout: BinaryLayout;

  constructor(text: TextScanner, layout: BinaryLayout) {
    const { bytes } = text;
    this.text = text;
    this.place = text.position;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.length = bytes.length;
    this.layout = layout;
  }

  int(): number {
    return this.view.getInt32(this.take(4), this.layout.littleEndian);
  }

  size(): number {
    return this.unsigned(this.layout.sizeBytes);
  }

  tag(): number {
    return this.unsigned(this.layout.tagBytes);
  }

  countLine(numbers: number, things: string): number {
    const text = this.toText();
    const count = text.size();
    text.passLineEnd();
    this.place = text.position;
    this.checkRoom(count, numbers, things);
    return count;
  }

  real(): number {
    const value = this.view.getFloat64(this.take(8), this.layout.littleEndian);
    if (!Number.isFinite(value)) this.reject(8, `expected a finite number, but found ${value}`);
    return value;
  }

  skipReals(count: number): void {
    this.take(8 * count);
  }

  endRecord(): void {
    // Binary records have no separators.
  }

  allowBreak(): void {
    // Nor have they line breaks.
  }

  checkRoom(count: number, numbers: number, things: string): void {
    this.toText().checkRoom(count, numbers, things, 4);
  }

  fail(cause: string, code?: ErrorCode): never {
    return this.toText().fail(cause, code);
  }

  /** The text scanner, moved to where this one stands. */
  toText(): TextScanner {
    this.text.position = this.place;
    return this.text;
  }

  /** Passes `width` bytes, and returns where they start. */
  private take(width: number): number {
    const start = this.place;
    if (start + width > this.length) this.fail('expected a number, but the file ends; it is cut off');
    this.place = start + width;
    return start;
  }

  private unsigned(width: number): number {
    const at = this.take(width);
    const { littleEndian } = this.layout;
    const first = this.view.getUint32(at, littleEndian);
    if (width === 4) return first;
    const second = this.view.getUint32(at + 4, littleEndian);
    const high = littleEndian ? second : first;
    const low = littleEndian ? first : second;
    if (high === 0) return low;
    if (high >= 2 ** 21) this.reject(8, 'expected a count or a tag below 2^53; the file is damaged');
    return high * 2 ** 32 + low;
  }

  /** Fails at the start of the number just read. */
  private reject(width: number, cause: string): never {
    this.place -= width;
    return this.fail(cause);
  }
}
