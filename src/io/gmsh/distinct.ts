import type { ElementTable } from './element-table.js';

export interface DistinctElements {
  /** Where each distinct element first occurs in the table, ascending. */
  readonly firsts: Int32Array;
  /** For each element of the table, its index in `firsts`. */
  readonly numbers: Int32Array;
}

/** Merges elements with the same nodes in any order: format 2 repeats an element, maybe reversed, for each group. */
export function distinctElements({ count, offsets, nodes }: ElementTable): DistinctElements {
  const firsts = new Int32Array(count);
  const numbers = new Int32Array(count);
  const hashes = hashesOf(count, offsets, nodes);
  const { isShared, sharedCount } = sharedBuckets(hashes);
  // Open addressing, at most half full. A slot holds one more than an element.
  const slots = new Int32Array(2 ** (33 - Math.clz32(sharedCount)));
  const mask = slots.length - 1;
  const firstLike = (element: number): number => {
    for (let slot = hashes[element]! & mask; ; slot = (slot + 1) & mask) {
      const other = (slots[slot] ||= element + 1) - 1;
      if (other === element || (hashes[other] === hashes[element] && haveSameNodes(offsets, nodes, other, element)))
        return other;
    }
  };
  let found = 0;
  for (let element = 0; element < count; element++) {
    const first = isShared[element] === 1 ? firstLike(element) : element;
    if (first === element) firsts[found] = element;
    numbers[element] = first === element ? found++ : numbers[first]!;
  }
  return { firsts: firsts.subarray(0, found), numbers };
}

function hashesOf(count: number, offsets: Int32Array, nodes: Int32Array): Int32Array {
  const hashes = new Int32Array(count);
  for (let e = 0; e < count; e++) hashes[e] = hashOfSet(nodes, offsets[e]!, offsets[e + 1]!);
  return hashes;
}

/**
 * Which hashes share their leading bits with another. Most do not, and need no hash table, whose probes wait for
 * memory one by one. A bucket has two bits: met, and met again.
 */
function sharedBuckets(hashes: Int32Array): { isShared: Uint8Array; sharedCount: number } {
  const shift = Math.max(Math.min(Math.clz32(hashes.length), 31) - 3, 2);
  const buckets = new Uint8Array(2 ** (30 - shift));
  for (let e = 0; e < hashes.length; e++) {
    const bucket = hashes[e]! >>> shift;
    const met = 1 << (2 * (bucket & 3));
    buckets[bucket >> 2]! |= met | ((buckets[bucket >> 2]! & met) << 1);
  }
  const isShared = new Uint8Array(hashes.length);
  let sharedCount = 0;
  for (let e = 0; e < hashes.length; e++) {
    const bucket = hashes[e]! >>> shift;
    sharedCount += isShared[e] = (buckets[bucket >> 2]! >> (2 * (bucket & 3) + 1)) & 1;
  }
  return { isShared, sharedCount };
}

/** A sum, so that the order does not matter, of numbers scrambled by odd multipliers and shifts. */
function hashOfSet(nodes: Int32Array, start: number, end: number): number {
  let hash = 0;
  for (let i = start; i < end; i++) {
    let bits = Math.imul(nodes[i]! + 1, 0x9e3779b1);
    bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
    hash = (hash + (bits ^ (bits >>> 13))) | 0;
  }
  return hash;
}

function haveSameNodes(offsets: Int32Array, nodes: Int32Array, a: number, b: number): boolean {
  const sameLength = offsets[a + 1]! - offsets[a]! === offsets[b + 1]! - offsets[b]!;
  return sameLength && isWithin(offsets, nodes, a, b) && isWithin(offsets, nodes, b, a);
}

function isWithin(offsets: Int32Array, nodes: Int32Array, a: number, b: number): boolean {
  const end = offsets[b + 1]!;
  for (let i = offsets[a]!; i < offsets[a + 1]!; i++) {
    let j = offsets[b]!;
    while (j < end && nodes[j] !== nodes[i]) j++;
    if (j === end) return false;
  }
  return true;
}
