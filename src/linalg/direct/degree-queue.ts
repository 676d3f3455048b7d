/** Unknowns by degree, in a doubly linked list for each degree. */
export class DegreeQueue {
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private lowest = 0;

  constructor(size: number, highestDegree: number) {
    this.first = new Int32Array(highestDegree + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  insert(i: number, degree: number): void {
    const after = this.first[degree]!;
    if (after >= 0) this.previous[after] = i;
    this.next[i] = after;
    this.previous[i] = -1;
    this.first[degree] = i;
    if (degree < this.lowest) this.lowest = degree;
  }

  remove(i: number, degree: number): void {
    const before = this.previous[i]!;
    const after = this.next[i]!;
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.first[degree] = after;
  }

  /** Takes out an unknown of the lowest degree. The queue must not be empty. */
  pop(): number {
    while (this.first[this.lowest]! < 0) this.lowest++;
    const i = this.first[this.lowest]!;
    this.remove(i, this.lowest);
    return i;
  }
}
