/** Writes the box around an item: its least coordinates, and then its greatest. */
export type BoxOf = (item: number, box: Float64Array) => void;

const LEAF_SIZE = 8;

/**
 * Nested boxes around items. Each node halves its items by count, so the depth is logarithmic however unevenly
 * they are spread. Node `n` has the children `2n` and `2n + 1`, and the root is 1.
 */
export class BoxTree {
  /** In the order of the leaves, so that items near each other here are near in space. */
  readonly items: Int32Array;
  private readonly dim: number;
  private readonly boxOf: BoxOf;
  private readonly boxes: Float64Array;
  private readonly box: Float64Array;

  constructor(count: number, dim: number, boxOf: BoxOf) {
    this.dim = dim;
    this.boxOf = boxOf;
    this.box = new Float64Array(2 * dim);
    this.items = new Int32Array(count).map((_, item) => item);
    let nodeCount = 2;
    for (let size = count; size > LEAF_SIZE; size = Math.ceil(size / 2)) nodeCount *= 2;
    this.boxes = new Float64Array(nodeCount * 2 * dim);

    const centres = new Float64Array(count * dim);
    for (let item = 0; item < count; item++) {
      boxOf(item, this.box);
      for (let w = 0; w < dim; w++) centres[item * dim + w] = (this.box[w]! + this.box[dim + w]!) / 2;
    }
    this.build(1, 0, count, centres);
  }

  /** Visits the items whose boxes hold `point`, until `visit` returns true. Returns whether it did. */
  some(point: ArrayLike<number>, visit: (item: number) => boolean): boolean {
    const search = (node: number, start: number, end: number): boolean => {
      if (!this.holds(this.boxes, node * 2 * this.dim, point)) return false;
      const middle = (start + end) >> 1;
      if (end - start > LEAF_SIZE) return search(2 * node, start, middle) || search(2 * node + 1, middle, end);
      for (let k = start; k < end; k++) {
        this.boxOf(this.items[k]!, this.box);
        if (this.holds(this.box, 0, point) && visit(this.items[k]!)) return true;
      }
      return false;
    };
    return search(1, 0, this.items.length);
  }

  /** Visits the items whose boxes meet `box`, until `visit` returns true. Returns whether it did. */
  someMeeting(box: Float64Array, visit: (item: number) => boolean): boolean {
    return this.meets(this.boxes, 2 * this.dim, box) && this.searchMeeting(box, visit, 1, 0, this.items.length);
  }

  private searchMeeting(
    box: Float64Array,
    visit: (item: number) => boolean,
    node: number,
    start: number,
    end: number,
  ): boolean {
    const { boxes, dim, items } = this;
    if (end - start > LEAF_SIZE) {
      const middle = (start + end) >> 1;
      const at = 4 * node * dim;
      if (this.meets(boxes, at, box) && this.searchMeeting(box, visit, 2 * node, start, middle)) return true;
      return this.meets(boxes, at + 2 * dim, box) && this.searchMeeting(box, visit, 2 * node + 1, middle, end);
    }
    for (let k = start; k < end; k++) {
      this.boxOf(items[k]!, this.box);
      if (this.meets(this.box, 0, box) && visit(items[k]!)) return true;
    }
    return false;
  }

  /** Visits every item whose box is nearer to `point` than the distance that `visit` last returned; near ones first. */
  approach(point: ArrayLike<number>, visit: (item: number) => number): void {
    let reach = Infinity;
    const isInReach = (gap: number): boolean => gap < reach || reach === Infinity;
    const gapOf = (node: number): number => this.gap(this.boxes, node * 2 * this.dim, point);
    const search = (node: number, start: number, end: number): void => {
      if (!isInReach(gapOf(node))) return;
      if (end - start <= LEAF_SIZE) {
        for (const item of this.items.subarray(start, end)) {
          this.boxOf(item, this.box);
          if (isInReach(this.gap(this.box, 0, point))) reach = visit(item);
        }
        return;
      }
      const middle = (start + end) >> 1;
      const isLowerFirst = gapOf(2 * node) <= gapOf(2 * node + 1);
      if (isLowerFirst) search(2 * node, start, middle);
      search(2 * node + 1, middle, end);
      if (!isLowerFirst) search(2 * node, start, middle);
    };
    search(1, 0, this.items.length);
  }

  /** The distance from `point` to a box. */
  private gap(boxes: Float64Array, at: number, point: ArrayLike<number>): number {
    let square = 0;
    for (let w = 0; w < this.dim; w++)
      square += Math.max(0, boxes[at + w]! - point[w]!, point[w]! - boxes[at + this.dim + w]!) ** 2;
    return Math.sqrt(square);
  }

  private holds(boxes: Float64Array, at: number, point: ArrayLike<number>): boolean {
    for (let w = 0; w < this.dim; w++)
      if (point[w]! < boxes[at + w]! || point[w]! > boxes[at + this.dim + w]!) return false;
    return true;
  }

  private meets(boxes: Float64Array, at: number, box: Float64Array): boolean {
    const { dim } = this;
    for (let w = 0; w < dim; w++) if (box[dim + w]! < boxes[at + w]! || box[w]! > boxes[at + dim + w]!) return false;
    return true;
  }

  private build(node: number, start: number, end: number, centres: Float64Array): void {
    const { dim, boxes } = this;
    const at = node * 2 * dim;
    for (let w = 0; w < dim; w++) {
      boxes[at + w] = Infinity;
      boxes[at + dim + w] = -Infinity;
    }
    if (end - start <= LEAF_SIZE) {
      for (let k = start; k < end; k++) {
        this.boxOf(this.items[k]!, this.box);
        this.enclose(at, this.box, 0);
      }
      return;
    }
    const middle = (start + end) >> 1;
    this.partition(start, end, middle, centres, this.widestAxis(start, end, centres));
    this.build(2 * node, start, middle, centres);
    this.build(2 * node + 1, middle, end, centres);
    this.enclose(at, boxes, 2 * at);
    this.enclose(at, boxes, 2 * at + 2 * dim);
  }

  private enclose(at: number, source: Float64Array, from: number): void {
    const { dim, boxes } = this;
    for (let w = 0; w < dim; w++) {
      boxes[at + w] = Math.min(boxes[at + w]!, source[from + w]!);
      boxes[at + dim + w] = Math.max(boxes[at + dim + w]!, source[from + dim + w]!);
    }
  }

  private widestAxis(start: number, end: number, centres: Float64Array): number {
    const { dim, items } = this;
    let axis = 0;
    let widest = 0;
    for (let w = 0; w < dim; w++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = start; k < end; k++) {
        const x = centres[items[k]! * dim + w]!;
        if (x < low) low = x;
        if (x > high) high = x;
      }
      if (high - low > widest) axis = w;
      widest = Math.max(widest, high - low);
    }
    return axis;
  }

  /** Hoare's selection: afterwards no item before `middle` lies further along `axis` than any item from it on. */
  private partition(start: number, end: number, middle: number, centres: Float64Array, axis: number): void {
    const { dim, items } = this;
    let low = start;
    let high = end - 1;
    // Pivots at multiples of the golden ratio keep in step with no regular numbering of a mesh.
    for (let round = 1; low < high; round++) {
      const pivot = centres[items[low + Math.floor(((round * 0.6180339887) % 1) * (high - low))]! * dim + axis]!;
      let i = low;
      let j = high;
      while (i <= j) {
        while (centres[items[i]! * dim + axis]! < pivot) i++;
        while (centres[items[j]! * dim + axis]! > pivot) j--;
        if (i > j) break;
        const item = items[i]!;
        items[i++] = items[j]!;
        items[j--] = item;
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
  }
}
