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
  const hashes = new Int32Array(count);
  // Open addressing, at most half full. A slot holds one more than an index in `firsts`.
  const slots = new Int32Array(2 ** (33 - Math.clz32(count)));
  const mask = slots.length - 1;
  let found = 0;
  for (let element = 0; element < count; element++) {
    const hash = hashOfSet(nodes, offsets[element]!, offsets[element + 1]!);
    let slot = hash & mask;
    let number = slots[slot]! - 1;
    while (number >= 0 && !(hashes[number] === hash && haveSameNodes(offsets, nodes, firsts[number]!, element))) {
      slot = (slot + 1) & mask;
      number = slots[slot]! - 1;
    }
    if (number < 0) {
      number = found++;
      slots[slot] = found;
      firsts[number] = element;
      hashes[number] = hash;
    }
    numbers[element] = number;
  }
  return { firsts: firsts.subarray(0, found), numbers };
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
