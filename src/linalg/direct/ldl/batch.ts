import type { Kernel } from '../../engine/kernel.js';
import type { Layout, Region } from '../../engine/region.js';
import { BLOCK_RECORD, SCRATCH, TALLEST, type BlockAddresses } from './blocks.js';
import { heightOf, type Panels } from './panels.js';
import { UPDATE_HEAD } from './updating.js';

const MOST_BLOCKS = 64;
const MOST_UPDATE_LENGTH = 2 ** 17;
/** Multiplications between two pauses, about 20 ms. */
const MOST_WORK = 2e8;

/** Where a batch lies in the region, and how much it holds. */
export interface BatchRoom extends Pick<BlockAddresses, 'blocks' | 'updates' | 'scratch'> {
  /** After this many blocks there is room for those of one more panel. */
  readonly blockCount: number;
  readonly updateLength: number;
}

/** A small problem gets little room, so that it stays small. */
export function reserveBatch(layout: Layout, panels: Panels): BatchRoom {
  let tallest = 0;
  for (let panel = 0; panel < panels.count; panel++) tallest = Math.max(tallest, heightOf(panels, panel));
  const blockCount = Math.min(MOST_BLOCKS, 1 + (panels.rows.items.length >> 10));
  const updateLength = UPDATE_HEAD + tallest + Math.min(MOST_UPDATE_LENGTH, panels.rows.items.length);
  const capacity = blockCount + Math.ceil(tallest / TALLEST);
  return {
    blockCount,
    updateLength,
    blocks: layout.reserve(BLOCK_RECORD * capacity, 4),
    updates: layout.reserve(updateLength, 4),
    scratch: layout.reserve(capacity, SCRATCH.bytes),
  };
}

/** Blocks that wait for one run of a kernel. None may depend on another. */
export class Batch {
  /** The length of the list of updates. */
  used = 0;
  /** The multiplications that wait. */
  work = 0;
  private count = 0;

  constructor(
    private readonly region: Region,
    private readonly room: BatchRoom & BlockAddresses,
    private readonly kernel: Kernel<keyof BlockAddresses, never>,
  ) {}

  get isFull(): boolean {
    return this.count >= this.room.blockCount || this.work >= MOST_WORK;
  }

  hasRoomFor(updateLength: number): boolean {
    return !this.isFull && this.used + updateLength <= this.room.updateLength;
  }

  /** Adds rows of a panel, which get the updates from `firstUpdate` to the end of the list. */
  add(panel: number, from: number, to: number, firstUpdate = 0): void {
    const { i32 } = this.region.views;
    for (let top = from; top < to; top += TALLEST) {
      const record = this.room.blocks / 4 + BLOCK_RECORD * this.count++;
      i32[record] = panel;
      i32[record + 1] = top;
      i32[record + 2] = Math.min(top + TALLEST, to);
      i32[record + 3] = firstUpdate;
      i32[record + 4] = this.used;
    }
  }

  /** Does the work, and says how much it was. */
  run(): number {
    const { count, work } = this;
    if (count > 0) this.region.run(this.kernel, count, work, this.room);
    this.count = this.used = this.work = 0;
    return work;
  }
}
