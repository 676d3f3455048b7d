const ABSENT = 0x7fffffff;

/** Numbers sets of up to four vertices in the order of their arrival: a hash table in typed arrays. */
export class CornerTable {
  count = 0;
  private mask = 0;
  private slots = new Int32Array(0);
  private keys = new Int32Array(0);

  /** Empties the table and makes room for `capacity` sets. */
  reset(capacity: number): this {
    const size = 2 << (32 - Math.clz32(capacity));
    if (size > this.slots.length) {
      this.slots = new Int32Array(size);
      this.keys = new Int32Array(2 * size);
    }
    const { slots } = this;
    for (let i = 0; i < size; i++) slots[i] = -1;
    this.mask = size - 1;
    this.count = 0;
    return this;
  }

  /** The number of the set of `vertices[at + corner]`. An unknown set is added if `add` is true, and else gives -1. */
  numberOf(vertices: Int32Array, at: number, corners: readonly number[], add: boolean): number {
    const p = vertices[at + corners[0]!]!;
    const q = corners.length > 1 ? vertices[at + corners[1]!]! : ABSENT;
    const r = corners.length > 2 ? vertices[at + corners[2]!]! : ABSENT;
    const s = corners.length > 3 ? vertices[at + corners[3]!]! : ABSENT;
    // A sorting network.
    const low1 = Math.min(p, q);
    const high1 = Math.max(p, q);
    const low2 = Math.min(r, s);
    const high2 = Math.max(r, s);
    const middle1 = Math.max(low1, low2);
    const middle2 = Math.min(high1, high2);
    const second = Math.min(middle1, middle2);
    const third = Math.max(middle1, middle2);
    return this.probe(Math.min(low1, low2), second, third, Math.max(high1, high2), add);
  }

  private probe(a: number, b: number, c: number, d: number, add: boolean): number {
    const { slots, keys, mask } = this;
    let slot = mix(mix(mix(mix(0, a), b), c), d) & mask;
    for (let known = slots[slot]!; known >= 0; known = slots[slot]!) {
      const k = 4 * known;
      if (keys[k] === a && keys[k + 1] === b && keys[k + 2] === c && keys[k + 3] === d) return known;
      slot = (slot + 1) & mask;
    }
    if (!add) return -1;
    const k = 4 * this.count;
    keys[k] = a;
    keys[k + 1] = b;
    keys[k + 2] = c;
    keys[k + 3] = d;
    return (slots[slot] = this.count++);
  }
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x2c1b3c6d);
  return product ^ (product >>> 15);
}
