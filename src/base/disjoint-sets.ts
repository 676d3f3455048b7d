/** Disjoint sets of the integers below a size. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size);
    for (let i = 0; i < size; i++) this.parents[i] = i;
  }

  /** The lowest member of the set of `member`. */
  find(member: number): number {
    const { parents } = this;
    for (; parents[member] !== member; member = parents[member]!) parents[member] = parents[parents[member]!]!;
    return member;
  }

  join(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    if (first < second) this.parents[second] = first;
    else this.parents[first] = second;
  }

  /** Numbers the sets in the order of their lowest members. One whose lowest does not count gets −1. */
  labels(counts: (member: number) => boolean = () => true): Labels {
    const of = new Int32Array(this.parents.length);
    let count = 0;
    for (let member = 0; member < of.length; member++) {
      const lowest = this.find(member);
      of[member] = lowest < member ? of[lowest]! : counts(member) ? count++ : -1;
    }
    return { of, count };
  }
}

/** A division into `count` sets: the set of each member, or −1 for none. */
export interface Labels {
  readonly of: Int32Array;
  readonly count: number;
}
