import { allocate, checkFits } from '../../base/allocate.js';
import { theHeap, type Heap, type Lease } from './heap.js';
import type { Kernel, Views } from './kernel.js';
import { runChunks } from './threads.js';

/** On less data than this, compiling a kernel takes longer than plain JavaScript does. */
export const LEAST_FOR_WEBASSEMBLY = 2 ** 20;
/** A cache line, so that two arrays share none. It also leaves room for a vector load that starts at the last number. */
const ALIGNMENT = 64;

/** Plans the arrays of a region. */
export class Layout {
  bytes = 0;

  /** The offset in bytes of a new array. */
  reserve(length: number, bytesPerEntry: number): number {
    const offset = this.bytes;
    this.bytes += ALIGNMENT * (1 + Math.ceil((length * bytesPerEntry) / ALIGNMENT));
    return offset;
  }
}

/**
 * Zeroed memory for kernels. It lies in the heap of WebAssembly where it can, and else in an ordinary buffer. It may
 * move whenever another region is made, so ask for `views` again after that, and after every pause of a task.
 */
export class Region {
  private readonly heap: Heap | undefined;
  private lease: Lease | undefined;
  private current: Views;
  private isKept = false;

  /** `what` and `cure` are for the error if there is no room. */
  constructor(
    readonly bytes: number,
    private readonly what: string,
    private readonly cure?: string,
  ) {
    checkFits(bytes, what, cure);
    const heap = bytes >= LEAST_FOR_WEBASSEMBLY ? theHeap() : undefined;
    this.lease = heap?.lease(bytes, () => this.moveOut(), true);
    this.heap = this.lease && heap;
    this.current = this.lease ? this.inHeap(this.lease) : this.ordinary();
  }

  get views(): Views {
    const { heap } = this;
    if (heap && !this.lease && (this.lease = heap.lease(this.bytes, () => this.moveOut(), false)))
      this.moveTo(this.inHeap(this.lease));
    if (heap && this.lease) this.lease.lastUse = this.isKept ? Infinity : heap.clock;
    return this.current;
  }

  f64(offset: number, length: number): Float64Array {
    return this.views.f64.subarray(offset / 8, offset / 8 + length);
  }

  f32(offset: number, length: number): Float32Array {
    return this.views.f32.subarray(offset / 4, offset / 4 + length);
  }

  i32(offset: number, length: number): Int32Array {
    return this.views.i32.subarray(offset / 4, offset / 4 + length);
  }

  /**
   * Runs the chunks from `chunks - 1` down to 0, so number the largest last. `work` is about the number of
   * multiplications in all, which decides whether other threads help.
   */
  run<Address extends string, Count extends string>(
    kernel: Kernel<Address, Count>,
    chunks: number,
    work: number,
    args: Readonly<Record<Address | Count, number>>,
  ): void {
    const { views, lease, heap } = this;
    if (!heap || !lease) {
      for (let chunk = chunks - 1; chunk >= 0; chunk--) kernel.plain(views, chunk, args);
      return;
    }
    const list: number[] = [];
    for (const name of kernel.addresses) list.push(lease.start + args[name]);
    for (const name of kernel.counts) list.push(args[name]);
    runChunks(heap, heap.compile(kernel), chunks, work, list);
  }

  /** From now on it is not moved out for lying idle, so it must be released. */
  keep(): void {
    this.isKept = true;
    if (this.lease) this.lease.lastUse = Infinity;
  }

  /** Gives the room back at once. The region must not be used again. */
  release(): void {
    if (this.lease) this.heap!.release(this.lease);
    this.lease = undefined;
    this.current = viewsOf(new ArrayBuffer(0), 0, 0);
  }

  private inHeap({ start }: Lease): Views {
    return viewsOf(this.heap!.memory.buffer, start, this.bytes);
  }

  private ordinary(): Views {
    return viewsOf(allocate(Float64Array, this.bytes / 8, this.what, this.cure).buffer, 0, this.bytes);
  }

  private moveOut(): void {
    this.moveTo(this.ordinary());
    this.heap!.release(this.lease!);
    this.lease = undefined;
  }

  private moveTo(views: Views): void {
    views.f64.set(this.current.f64);
    this.current = views;
  }
}

function viewsOf(buffer: ArrayBufferLike, start: number, bytes: number): Views {
  return {
    f64: new Float64Array(buffer, start, bytes / 8),
    f32: new Float32Array(buffer, start, bytes / 4),
    i32: new Int32Array(buffer, start, bytes / 4),
  };
}
