import { defineKernel } from './kernel.js';
import type { Region } from './region.js';
import { select, valueOf } from './values.js';

const PAGE = 4096;
const PAGES_PER_CHUNK = 64;

/**
 * Writes to each page of a stretch that is still zero. The system gives a page its memory at the first write, which is
 * slow, and slower after a read. So it is best done first, and by all threads.
 */
export function touch(region: Region, start: number, bytes: number): void {
  const pages = Math.floor(bytes / PAGE);
  region.run(touching, Math.ceil(pages / PAGES_PER_CHUNK), bytes, { start, pages });
}

const touching = defineKernel({
  addresses: ['start'],
  counts: ['pages'],
  write(f, chunk, { start, pages }) {
    const first = f.local(chunk.times(PAGES_PER_CHUNK));
    const end = first.plus(PAGES_PER_CHUNK);
    f.for(first, select(end.lessThan(pages), end, pages), 1, (page) =>
      f.store(start.plus(page.times(PAGE)), valueOf('i32', 0)),
    );
  },
  plain: () => undefined,
});
