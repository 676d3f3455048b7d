import { defineKernel } from './kernel.js';
import type { Region } from './region.js';
import { select } from './values.js';

const BYTES_PER_CHUNK = 2 ** 18;

/**
 * Sets less than 2 GiB of a region to zero. That pays even where it is zero already: the system gives a page its memory
 * at the first write, which is slow, and slower after a read. So it is best done first, and by all threads.
 */
export function clear(region: Region, start: number, bytes: number): void {
  region.run(clearing, Math.ceil(bytes / BYTES_PER_CHUNK), bytes / 4, { start, bytes });
}

const clearing = defineKernel({
  addresses: ['start'],
  counts: ['bytes'],
  write(f, chunk, { start, bytes }) {
    const first = f.local(chunk.times(BYTES_PER_CHUNK));
    const rest = bytes.minus(first);
    f.clear(start.plus(first), select(rest.lessThan(BYTES_PER_CHUNK), rest, BYTES_PER_CHUNK));
  },
  plain({ i32 }, chunk, { start, bytes }) {
    i32.fill(0, (start + chunk * BYTES_PER_CHUNK) / 4, (start + Math.min((chunk + 1) * BYTES_PER_CHUNK, bytes)) / 4);
  },
});
