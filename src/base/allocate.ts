import { BarchanError } from './errors.js';
import { collectGarbage, freeHeap, freeMemory } from './host-memory.js';

/** Our loops and index tables count in 32-bit integers. */
const MAX_LENGTH = 2 ** 31 - 1;
/** Below this many bytes, asking the host would cost a noticeable part of the work. */
const SMALL = 2 ** 24;

const COARSER = 'Use a coarser grid or a lower degree';

export interface ArrayType<Values> {
  new (length: number): Values;
  readonly BYTES_PER_ELEMENT: number;
}

/**
 * An array of zeros whose length grows with the problem. If there is no room, the error names `what` it is for, as in
 * "the matrix", and gives the `cure`.
 */
export function allocate<Values>(type: ArrayType<Values>, length: number, what: string, cure = COARSER): Values {
  // The bytes of a file are in no index table, and may be as many as the engine allows.
  if (type.BYTES_PER_ELEMENT > 1) checkEntryCount(length, what, cure);
  const bytes = length * type.BYTES_PER_ELEMENT;
  checkFits(bytes, what, cure);
  try {
    return new type(length);
  } catch (cause) {
    throw noRoom(what, `an array of ${inUnits(bytes)} was refused`, cure, { cause });
  }
}

/** Refuses an array of more entries than an index can count. */
export function checkEntryCount(length: number, what: string, cure = COARSER): void {
  if (length > MAX_LENGTH) throw noRoom(what, `${length} entries are past the limit of ${MAX_LENGTH}`, cure);
}

/**
 * Refuses work that will take at least `bytes` more than the process holds now, if the host cannot give them. Linux
 * grants arrays that it has no memory for, and kills the process when they are filled, so failure must be foreseen.
 */
export function checkFits(bytes: number, what: string, cure = COARSER): void {
  const free = shortOf(bytes, freeMemory);
  if (free !== undefined)
    throw noRoom(what, `at least ${inUnits(bytes)} of memory are needed, and ${inUnits(free)} are left`, cure);
}

/** As {@link checkFits}, for objects and plain arrays. An engine whose heap is full aborts the process. */
export function checkFitsHeap(bytes: number, what: string, cure = COARSER): void {
  const free = shortOf(bytes, freeHeap);
  if (free !== undefined)
    throw noRoom(
      what,
      `at least ${inUnits(bytes)} of the JavaScript heap are needed, and ${inUnits(free)} are left`,
      `${cure}, or raise Node's --max-old-space-size`,
    );
  checkFits(bytes, what, cure);
}

/** What is `free`, if that is less than `bytes` even without the garbage. */
function shortOf(bytes: number, free: () => number): number | undefined {
  if (bytes < SMALL || bytes <= free()) return undefined;
  collectGarbage();
  const left = free();
  return bytes > left ? left : undefined;
}

function inUnits(bytes: number): string {
  const [size, unit] = bytes < 1e9 ? [1e6, 'MB'] : bytes < 1e12 ? [1e9, 'GB'] : [1e12, 'TB'];
  return `${Number((bytes / size).toPrecision(3))} ${unit}`;
}

function noRoom(what: string, reason: string, cure: string, options?: { cause: unknown }): BarchanError {
  return new BarchanError('limit-exceeded', `there is no room for ${what}: ${reason}. ${cure}`, options);
}
