import { FunctionBuilder } from './function-builder.js';
import type { Int } from './values.js';

/** The bytes of a region as numbers. */
export interface Views {
  readonly f64: Float64Array;
  readonly f32: Float32Array;
  readonly i32: Int32Array;
}

/**
 * A loop over the memory of one region, written twice: in WebAssembly, and in plain JavaScript for small problems and
 * for hosts that forbid it. Both must do the same arithmetic in the same order. The work comes in numbered chunks, each
 * of which writes to places of its own, so that it does not matter which thread takes which.
 */
export interface Kernel<Address extends string = string, Count extends string = string> {
  /** Arguments that are places in the region. `plain` gets them as offsets in bytes, and `write` as addresses. */
  readonly addresses: readonly Address[];
  /** Arguments that are 32-bit integers. */
  readonly counts: readonly Count[];
  write(f: FunctionBuilder, chunk: Int, args: Readonly<Record<Address | Count, Int>>): void;
  plain(views: Views, chunk: number, args: Readonly<Record<Address | Count, number>>): void;
}

/** Infers the names of the arguments. */
export const defineKernel = <const Address extends string, const Count extends string>(
  kernel: Kernel<Address, Count>,
): Kernel<Address, Count> => kernel;

/** The module of a kernel. Its function takes the chunk, the addresses and the counts. */
export function bytesOf(kernel: Kernel): Uint8Array<ArrayBuffer> {
  const names = [...kernel.addresses, ...kernel.counts];
  const f = new FunctionBuilder(1 + names.length);
  kernel.write(f, f.parameters[0]!, Object.fromEntries(names.map((name, k) => [name, f.parameters[k + 1]!])));
  return f.module();
}
