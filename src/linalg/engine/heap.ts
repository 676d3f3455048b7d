/*
 * The one memory of WebAssembly that a process has. It is shared, since threads need that, and since the growth of an
 * unshared one slows every typed array in the process. It never shrinks, so its space is used again.
 */
import { MOST_PAGES } from './encoding.js';
import { bytesOf, defineKernel, type Kernel } from './kernel.js';
import { valueOf } from './values.js';

const PAGE = 65_536;

interface Memory {
  readonly buffer: ArrayBufferLike;
  grow(pages: number): number;
}

/** What we use of the global `WebAssembly`, for which the standard library has no types. */
interface Runtime {
  readonly Memory: new (limits: { initial: number; maximum: number; shared: true }) => Memory;
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object, imports: object) => { readonly exports: Pick<Compiled, 'run'> };
}

export interface Compiled {
  readonly id: number;
  readonly module: object;
  readonly run: (chunk: number, ...args: number[]) => void;
}

/** A stretch of the heap. Nothing tells when its owner is gone, so one that lies idle is moved out to make room. */
export interface Lease {
  readonly start: number;
  readonly bytes: number;
  /** How many bytes had been leased in all when it was last used. */
  lastUse: number;
  moveOut(): void;
}

const clearing = defineKernel({
  addresses: ['start'],
  counts: ['bytes'],
  write(f, _chunk, { start, bytes }) {
    f.clear(start, bytes);
    // A host without SIMD must fail on this first kernel.
    f.local(valueOf('f64x2', 0));
  },
  plain: () => undefined,
});

export class Heap {
  readonly memory: Memory;
  /** How many bytes have been leased in all. */
  clock = 0;
  /** By address. */
  private readonly leases: Lease[] = [];
  private readonly compiled = new Map<Kernel, Compiled>();
  /** From here on, nothing was ever written. */
  private untouched = 0;

  constructor(private readonly runtime: Runtime) {
    this.memory = new runtime.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
    this.compile(clearing);
  }

  compile(kernel: Kernel): Compiled {
    let compiled = this.compiled.get(kernel);
    if (compiled) return compiled;
    const module = new this.runtime.Module(bytesOf(kernel));
    const { run } = new this.runtime.Instance(module, { env: { memory: this.memory } }).exports;
    this.compiled.set(kernel, (compiled = { id: this.compiled.size, module, run }));
    return compiled;
  }

  /** Zeroed room, or nothing if there is none. A lease that `isNew` may move out those that lie idle. */
  lease(bytes: number, moveOut: () => void, isNew: boolean): Lease | undefined {
    if (isNew) this.clock += bytes;
    // Idle means that at least half its size was leased since its last use, so the copy costs no more than that did.
    if (isNew && this.gapFor(bytes) + bytes > this.memory.buffer.byteLength)
      for (const lease of this.leases.filter(({ bytes, lastUse }) => this.clock - lastUse >= bytes / 2))
        lease.moveOut();
    const start = this.gapFor(bytes);
    if (!this.reaches(start + bytes)) return undefined;
    if (start < this.untouched) this.compile(clearing).run(0, start, Math.min(bytes, this.untouched - start));
    this.untouched = Math.max(this.untouched, start + bytes);
    const lease = { start, bytes, lastUse: this.clock, moveOut };
    this.leases.push(lease);
    this.leases.sort((a, b) => a.start - b.start);
    return lease;
  }

  release(lease: Lease): void {
    this.leases.splice(this.leases.indexOf(lease), 1);
  }

  private gapFor(bytes: number): number {
    let start = 0;
    for (const lease of this.leases) {
      if (start + bytes <= lease.start) break;
      start = lease.start + lease.bytes;
    }
    return start;
  }

  private reaches(end: number): boolean {
    // The last page stays free, so that no address that ends a loop wraps round to zero.
    if (end > (MOST_PAGES - 1) * PAGE) return false;
    try {
      const missing = end - this.memory.buffer.byteLength;
      if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
      return true;
    } catch {
      return false;
    }
  }
}

let heap: Heap | null | undefined;

/** Nothing where the host lacks or forbids WebAssembly, its SIMD or shared memory, or the address space for it. */
export function theHeap(): Heap | undefined {
  try {
    if (heap === undefined) heap = new Heap((globalThis as unknown as { WebAssembly: Runtime }).WebAssembly);
  } catch {
    heap = null;
  }
  return heap ?? undefined;
}

/** For tests: does `work` as on a host without WebAssembly. */
export function withoutWebAssembly<T>(work: () => T): T {
  const before = heap;
  heap = null;
  try {
    return work();
  } finally {
    heap = before;
  }
}
