/*
 * The shape of L. Each unknown has a slot, which is its row and its column, and each front has whole tiles of slots; the
 * spare ones belong to the identity. A panel is a run of one front's columns, stored as one strip below another.
 */
import type { Groups } from '../../groups.js';
import type { AssemblyTree } from '../assembly-tree.js';
import { TILE, tilesFor } from '../tile.js';

/** The most columns of a panel. Two strips of that depth stay in the first cache. */
export const WIDEST = 128;

export interface Panels {
  readonly count: number;
  readonly slotOf: Int32Array;
  /** The unknown in each slot, or −1. */
  readonly unknownOf: Int32Array;
  /** The first slot of each panel, and then the number of slots. */
  readonly firstSlot: Int32Array;
  /** The slots of each panel's rows, ascending from its own. The last is repeated to fill its strip, with zeros in L. */
  readonly rows: Groups;
  /** The panel that has each slot as a column. */
  readonly panelOf: Int32Array;
}

export const widthOf = ({ firstSlot }: Panels, panel: number): number => firstSlot[panel + 1]! - firstSlot[panel]!;
export const heightOf = ({ rows }: Panels, panel: number): number => rows.start[panel + 1]! - rows.start[panel]!;

/** The first panel that this one updates, or −1. It updates only its ancestors. */
export function parentOf(panels: Panels, panel: number): number {
  const { rows, panelOf } = panels;
  const below = rows.start[panel]! + widthOf(panels, panel);
  return below < rows.start[panel + 1]! ? panelOf[rows.items[below]!]! : -1;
}

/** The symbolic factorisation. The unknowns at which `late` is not 0 come last in their fronts. */
export function panelsOf(graph: Groups, tree: AssemblyTree, late: Float64Array): Panels {
  const slots = new Slots(tree, late);
  const borders = bordersOf(graph, tree, slots);
  const [firstSlot, start, fronts] = [[0], [0], [] as number[]];
  borders.forEach((border, front) => {
    const end = slots.first[front + 1]!;
    for (let first = slots.first[front]!; first < end;) {
      start.push(start.at(-1)! + end - first + TILE * tilesFor(border.length));
      first += TILE * tilesFor((end - first) / Math.ceil((end - first) / WIDEST));
      firstSlot.push(first);
      fronts.push(front);
    }
  });
  const [items, panelOf] = [new Int32Array(start.at(-1)!), new Int32Array(slots.unknownOf.length)];
  fronts.forEach((front, panel) => {
    const border = borders[front]!;
    let next = start[panel]!;
    for (let slot = firstSlot[panel]!; slot < slots.first[front + 1]!; slot++) items[next++] = slot;
    for (let k = 0; next < start[panel + 1]!; k++) items[next++] = border[Math.min(k, border.length - 1)]!;
    panelOf.fill(panel, firstSlot[panel], firstSlot[panel + 1]);
  });
  const { slotOf, unknownOf } = slots;
  const rows = { start: Int32Array.from(start), items };
  return { count: fronts.length, slotOf, unknownOf, firstSlot: Int32Array.from(firstSlot), rows, panelOf };
}

/** Hands out a front's slots in the order in which earlier fronts meet its unknowns, so each of those updates few panels. */
class Slots {
  /** For each front. */
  readonly first: Int32Array;
  readonly slotOf: Int32Array;
  readonly unknownOf: Int32Array;
  private readonly nextEarly: Int32Array;
  private readonly nextLate: Int32Array;

  constructor(
    private readonly tree: AssemblyTree,
    private readonly late: Float64Array,
  ) {
    const { start } = tree.unknowns;
    const count = start.length - 1;
    this.first = new Int32Array(count + 1);
    this.nextLate = new Int32Array(count);
    for (let front = 0; front < count; front++) {
      const width = start[front + 1]! - start[front]!;
      this.first[front + 1] = this.first[front]! + TILE * tilesFor(width);
      this.nextLate[front] = this.first[front]! + width - 1;
    }
    this.nextEarly = this.first.slice();
    this.slotOf = new Int32Array(late.length).fill(-1);
    this.unknownOf = new Int32Array(this.first[count]!).fill(-1);
  }

  of(i: number): number {
    if (this.slotOf[i]! >= 0) return this.slotOf[i]!;
    const front = this.tree.frontOf[i]!;
    const slot = this.late[i] ? this.nextLate[front]!-- : this.nextEarly[front]!++;
    this.unknownOf[slot] = i;
    return (this.slotOf[i] = slot);
  }
}

/** For each front, the slots of later fronts that its own unknowns or its children's borders reach, ascending. */
function bordersOf(
  { start, items }: Groups,
  { unknowns, frontOf, childCount }: AssemblyTree,
  slots: Slots,
): Int32Array[] {
  const seenBy = new Int32Array(frontOf.length).fill(-1);
  const found = new Int32Array(frontOf.length);
  const pending: Int32Array[] = [];
  const addNeighbours = (front: number, i: number, count: number): number => {
    for (let k = start[i]!, end = start[i + 1]!; k < end; k++) {
      const j = items[k]!;
      if (seenBy[j] === front || frontOf[j]! <= front) continue;
      seenBy[j] = front;
      found[count++] = slots.of(j);
    }
    return count;
  };
  const addBorder = (front: number, border: Int32Array, count: number): number => {
    for (let k = border.length - 1; k >= 0 && border[k]! >= slots.first[front + 1]!; k--) {
      const j = slots.unknownOf[border[k]!]!;
      if (seenBy[j] !== front) found[count++] = border[k]!;
      seenBy[j] = front;
    }
    return count;
  };
  return Array.from(childCount, (children, front) => {
    let count = 0;
    for (let child = 0; child < children; child++) count = addBorder(front, pending.pop()!, count);
    for (let k = unknowns.start[front]!; k < unknowns.start[front + 1]!; k++) {
      slots.of(unknowns.items[k]!);
      count = addNeighbours(front, unknowns.items[k]!, count);
    }
    const border = found.slice(0, count).sort();
    pending.push(border);
    return border;
  });
}
