/* What the host says of its memory. Node is reached through `globalThis`, so that browsers and bundlers see no import. */

interface NodeProcess {
  readonly platform?: string;
  readonly versions?: { readonly deno?: string };
  constrainedMemory?(): number | undefined;
  getBuiltinModule?(name: 'fs'): { readFileSync(path: string, encoding: 'latin1'): string };
  getBuiltinModule?(name: 'os'): { totalmem(): number };
  getBuiltinModule?(name: 'v8'): { getHeapStatistics(): { heap_size_limit: number; used_heap_size: number } };
}

const nodeProcess = (): NodeProcess | undefined => (globalThis as unknown as { process?: NodeProcess }).process;

/** The engine aborts if it finds no address space for its own needs. */
const RESERVE = 2 ** 25;
/** macOS and Windows compress memory and let their swap grow, so a process can hold more than the machine has. */
const STRETCH = 4;

/**
 * The bytes that this process can still take, or `Infinity` where the host does not tell. What other processes hold is
 * not counted, since they may give it back.
 */
export function freeMemory(): number {
  const node = nodeProcess();
  try {
    // Deno would stop to ask for leave to read the files.
    if (!node?.getBuiltinModule || node.versions?.deno) return Infinity;
    const machine = Math.min(node.getBuiltinModule('os').totalmem(), node.constrainedMemory?.() || Infinity);
    if (node.platform !== 'linux') return STRETCH * machine;
    const files = node.getBuiltinModule('fs');
    const text = ['self/limits', 'self/status', 'meminfo'].map((name) => files.readFileSync(`/proc/${name}`, 'latin1'));
    return freeOnLinux(machine, text.join('\n'));
  } catch {
    return Infinity;
  }
}

/** `report` is the text of the process's `limits` and `status`, and of `meminfo`. */
export function freeOnLinux(machine: number, report: string): number {
  const entry = (name: string, missing: number): number =>
    Number(new RegExp(`^${name}:?\\s+(\\d+)`, 'm').exec(report)?.[1] ?? missing);
  const size = (name: string): number => 1024 * entry(name, 0);
  const free = Math.min(
    machine + size('SwapTotal') - size('RssAnon') - size('VmSwap'),
    entry('Max address space', Infinity) - size('VmSize') - RESERVE,
    entry('Max data size', Infinity) - size('VmData') - RESERVE,
  );
  return Math.max(0, free);
}

/** The bytes that are left for objects and plain arrays, or `Infinity` where the host does not tell. */
export function freeHeap(): number {
  try {
    const heap = nodeProcess()?.getBuiltinModule?.('v8').getHeapStatistics();
    return heap ? heap.heap_size_limit - heap.used_heap_size : Infinity;
  } catch {
    return Infinity;
  }
}

/** V8 collects all its garbage before it refuses a buffer, and no machine has room for this one. */
export function collectGarbage(): void {
  try {
    new ArrayBuffer(2 ** 52);
  } catch {
    // The refusal is the aim.
  }
}
