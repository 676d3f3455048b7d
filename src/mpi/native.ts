import { createRequire } from 'node:module';
import { BarchanError } from '../base/errors.js';

/** A C function. */
export type NativeFunction = (...args: unknown[]) => number;

/** A shared library, as koffi gives it. */
export interface Library {
  /** Binds a function from its C prototype. */
  func(prototype: string): NativeFunction;
  symbol(name: string): unknown;
}

/** What is used of koffi, whose own types are absent wherever it is not installed. */
interface Koffi {
  load(path: string, options: { global: boolean }): Library;
  address(pointer: unknown): bigint;
  readonly decode: { string(address: bigint): string };
}

/** Where to look for a library, and what to say if it is not there. */
export interface LibrarySearch {
  readonly name: string;
  /** The environment variable that may hold its path. */
  readonly variable: string;
  readonly files: readonly string[];
  readonly debianPackages: string;
}

let loaded: Koffi | undefined;

function koffi(): Koffi {
  try {
    return (loaded ??= createRequire(import.meta.url)('koffi') as Koffi);
  } catch (cause) {
    throw new BarchanError('unsupported', 'barchan/mpi needs the package koffi: run "npm install koffi"', { cause });
  }
}

/** Loads the first file that is there. MPI's plug-ins need its symbols to be `global`. */
export function loadLibrary({ name, variable, files, debianPackages }: LibrarySearch, global = false): Library {
  const loader = koffi();
  const chosen = process.env[variable];
  const candidates = chosen ? [chosen] : files;
  const failures: unknown[] = [];
  for (const file of candidates) {
    try {
      return loader.load(file, { global });
    } catch (error) {
      failures.push(error);
    }
  }
  throw new BarchanError(
    'unsupported',
    `barchan/mpi needs ${name}, but could not load ${candidates.join(' or ')}. Install it (on Debian or Ubuntu, ` +
      `"apt install ${debianPackages}"), or set ${variable} to the path of its shared library`,
    { cause: new AggregateError(failures) },
  );
}

/** The address of a symbol, if the library has it. */
export function addressOf(library: Library, symbol: string): bigint | undefined {
  try {
    return koffi().address(library.symbol(symbol));
  } catch {
    return undefined;
  }
}

/** The C string at an address. */
export function stringAt(address: bigint): string {
  return address === 0n ? '' : koffi().decode.string(address);
}
