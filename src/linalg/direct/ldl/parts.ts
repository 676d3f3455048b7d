/*
 * Cuts the panels into runs, the parts, which threads can take in a solve. A part has a ghost for each of its rows that is
 * a later part's, so it touches no slot that another does. The cuts depend on the tree alone, and so do the results.
 */
import { sortIntoGroups } from '../../groups.js';
import { heightOf, parentOf, widthOf, type Panels } from './panels.js';

/** Parts that do not depend on each other. */
export interface Wave {
  /** Its stretch of the list of parts. */
  readonly first: number;
  readonly count: number;
  readonly entries: number;
  /** Its ghosts have the slots from this one on, and stand for the `originals`. */
  readonly firstGhost: number;
  readonly originals: Int32Array;
}

export interface Parts {
  /** From the leaves up. */
  readonly waves: readonly Wave[];
  /** Each part's first panel, and the one after its last. */
  readonly bounds: Int32Array;
  /** The rows of all panels, with the ghosts in place. */
  readonly rows: Int32Array;
  /** With the ghosts. */
  readonly slotCount: number;
}

/** A subtree is worth a part if it has this share of L, and this many entries. */
const LEAST = { share: 1 / 48, entries: 5e4 };

export function partsOf(panels: Panels): Parts {
  const cuts = cutsOf(panels);
  const { start, items } = wavesOf(panels, cuts);
  const rows = panels.rows.items.slice();
  const ghostOf = new Int32Array(panels.unknownOf.length);
  const [waves, bounds]: [Wave[], number[]] = [[], []];
  let slotCount = ghostOf.length;

  const addGhosts = (part: number, originals: number[]): void => {
    const [from, to] = [cuts[part]!, cuts[part + 1]!];
    const [end, firstGhost] = [panels.firstSlot[to]!, slotCount];
    for (let k = panels.rows.start[from]!; k < panels.rows.start[to]!; k++) {
      const slot = rows[k]!;
      if (slot < end) continue;
      if (ghostOf[slot]! < firstGhost) {
        ghostOf[slot] = slotCount++;
        originals.push(slot);
      }
      rows[k] = ghostOf[slot]!;
    }
  };
  const sizes = cuts.slice(1).map((to, part) => entriesOf(panels, cuts[part]!, to));
  for (let wave = 0; wave + 1 < start.length; wave++) {
    const parts = items.slice(start[wave], start[wave + 1]).sort((a, b) => sizes[a]! - sizes[b]!);
    const [firstGhost, originals]: [number, number[]] = [slotCount, []];
    for (const part of parts) {
      addGhosts(part, originals);
      bounds.push(cuts[part]!, cuts[part + 1]!);
    }
    const entries = parts.reduce((sum, part) => sum + sizes[part]!, 0);
    waves.push({
      first: start[wave]!,
      count: parts.length,
      entries,
      firstGhost,
      originals: Int32Array.from(originals),
    });
  }
  return { waves, bounds: Int32Array.from(bounds), rows, slotCount };
}

function entriesOf(panels: Panels, from: number, to: number): number {
  let entries = 0;
  for (let panel = from; panel < to; panel++) entries += widthOf(panels, panel) * heightOf(panels, panel);
  return entries;
}

/** Where the parts begin and end: before a panel with several large subtrees, and after each of those. */
function cutsOf(panels: Panels): number[] {
  const { count } = panels;
  const least = Math.max(LEAST.entries, LEAST.share * entriesOf(panels, 0, count));
  const above = (panel: number): number => (parentOf(panels, panel) < 0 ? count : parentOf(panels, panel));
  const [sizes, largeChildren] = [new Float64Array(count + 1), new Int32Array(count + 1)];
  for (let panel = 0; panel < count; panel++) {
    sizes[above(panel)]! += sizes[panel]! += entriesOf(panels, panel, panel + 1);
    if (sizes[panel]! >= least) largeChildren[above(panel)]!++;
  }
  const endsBranch = (panel: number): boolean => sizes[panel]! >= least && largeChildren[above(panel)]! > 1;
  const cuts = [0];
  for (let panel = 1; panel <= count; panel++)
    if (panel === count || largeChildren[panel]! > 1 || endsBranch(panel - 1)) cuts.push(panel);
  return cuts;
}

/** A part comes after all that have a child of one of its panels. */
function wavesOf(panels: Panels, cuts: readonly number[]): ReturnType<typeof sortIntoGroups> {
  const [partOf, waveOf] = [new Int32Array(panels.count), new Int32Array(cuts.length - 1)];
  waveOf.forEach((_, part) => partOf.fill(part, cuts[part], cuts[part + 1]));
  partOf.forEach((part, panel) => {
    const parent = parentOf(panels, panel);
    const above = parent < 0 ? part : partOf[parent]!;
    if (above !== part) waveOf[above] = Math.max(waveOf[above]!, waveOf[part]! + 1);
  });
  return sortIntoGroups(waveOf, 1 + Math.max(-1, ...waveOf));
}
