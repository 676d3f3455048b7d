/* Arithmetic on the dense blocks of a solid's prolongator: three unknowns by six modes, stored row by row. */

export const WIDTH = 6;
export const BLOCK = 3 * WIDTH;

/** Sums of blocks of one size, each under a key. */
export class BlockSum {
  count = 0;
  readonly keys: Int32Array;
  values: Float64Array;
  /** Keys that are not in use hold stale slots, so nothing needs clearing. */
  private readonly slotOf: Int32Array;

  constructor(
    keyCount: number,
    private readonly size: number,
  ) {
    [this.keys, this.slotOf] = [new Int32Array(keyCount), new Int32Array(keyCount)];
    this.values = new Float64Array(64 * size);
  }

  clear(): void {
    this.values.fill(0, 0, this.size * this.count);
    this.count = 0;
  }

  /** Where the block of a key starts in `values`, which this may replace. */
  placeOf(key: number): number {
    const slot = this.slotOf[key]!;
    return this.size * (slot < this.count && this.keys[slot] === key ? slot : this.open(key));
  }

  private open(key: number): number {
    const { values } = this;
    if (this.size * this.count === values.length) (this.values = new Float64Array(2 * values.length)).set(values);
    this.keys[this.count] = key;
    return (this.slotOf[key] = this.count++);
  }
}

/**
 * out += T·B, for a block B and a matrix T of three columns, whose rows are `down` apart and whose columns are `across`
 * apart. B is held in variables, since each of its entries serves every row.
 */
// prettier-ignore
export function addProduct(
  out: Float64Array, to: number,
  T: Float64Array, from: number, rows: number, down: number, across: number,
  B: Float64Array, at: number,
): void {
  const a0 = B[at]!,      a1 = B[at + 1]!,  a2 = B[at + 2]!,  a3 = B[at + 3]!,  a4 = B[at + 4]!,  a5 = B[at + 5]!;
  const b0 = B[at + 6]!,  b1 = B[at + 7]!,  b2 = B[at + 8]!,  b3 = B[at + 9]!,  b4 = B[at + 10]!, b5 = B[at + 11]!;
  const c0 = B[at + 12]!, c1 = B[at + 13]!, c2 = B[at + 14]!, c3 = B[at + 15]!, c4 = B[at + 16]!, c5 = B[at + 17]!;
  for (let row = 0; row < rows; row++, to += WIDTH, from += down) {
    const a = T[from]!, b = T[from + across]!, c = T[from + 2 * across]!;
    out[to]! += a * a0 + b * b0 + c * c0;
    out[to + 1]! += a * a1 + b * b1 + c * c1;
    out[to + 2]! += a * a2 + b * b2 + c * c2;
    out[to + 3]! += a * a3 + b * b3 + c * c3;
    out[to + 4]! += a * a4 + b * b4 + c * c4;
    out[to + 5]! += a * a5 + b * b5 + c * c5;
  }
}
