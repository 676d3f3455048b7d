import { memo } from '../base/memo.js';
import { compiled, isGenerating, sourceOf } from './compile.js';

/*
 * A routine is a fixed sequence of kernel calls on fixed buffers. Generated, it holds the small kernels' bodies in
 * place of their calls, which on a small cell would cost more than the arithmetic. Its own names start with `$`.
 */

/** Kernels are written out while their source, and that of the whole routine, stays below these lengths. */
const LONGEST_INLINED = 3000;
const LONGEST_ROUTINE = 12_000;
/** V8 does not optimise a routine of more calls, and the values of a far longer one overflow its stack. */
const MOST_CALLS = 4096;

type AnyKernel = (...args: never[]) => unknown;

/** A kernel with its arguments. With branches, its result chooses between them. */
export interface Call {
  readonly kernel: AnyKernel;
  readonly args: readonly unknown[];
  readonly branches?: readonly [ifTrue: readonly Call[], ifFalse: readonly Call[]];
}

/** An argument that is known only where the routine runs. */
export class Variable {
  constructor(readonly source: (writer: RoutineWriter) => string) {}
}

export function call<Args extends unknown[]>(
  kernel: (...args: Args) => unknown,
  ...args: NoInfer<{ [K in keyof Args]: Args[K] | Variable }>
): Call {
  return { kernel, args };
}

export const branch = (test: Call, ifTrue: readonly Call[], ifFalse: readonly Call[]): Call => ({
  ...test,
  branches: [ifTrue, ifFalse],
});

const ids = new Map<string, number>();

/** A number for the code of a function. Routines that differ in it are compiled apart, so each call has one target. */
const codeId = (f: AnyKernel): number => memo(ids, sourceOf(f) ?? String(f), () => ids.size);

/** Writes the source of one routine. Integers enter it as literals, and all else as bound values. */
export class RoutineWriter {
  private readonly names = new Map<unknown, string>();
  private inlined = 0;

  name(value: unknown): string {
    if (value instanceof Variable) return value.source(this);
    return Number.isInteger(value) ? String(value) : memo(this.names, value, () => `$${this.names.size}`);
  }

  /** Statements that leave the result of the last call in `$result`. */
  calls(calls: readonly Call[]): string {
    const withBranches = ({ branches, ...test }: Call): string =>
      this.single(test) +
      (branches ? `\nif ($result) { ${this.calls(branches[0])} } else { ${this.calls(branches[1])} }` : '');
    return calls.map(withBranches).join('\n');
  }

  /** The function with this body. Routines of equal source are bindings of one function, which keeps its optimised code. */
  finish(parameters: string, body: string): unknown {
    const values = [...this.names.values()].map((name, k) => `${name} = $values[${k}]`);
    const source = `function routine($values, ${parameters}) { let $result; const ${values.join(', ') || '$0 = 0'}; ${body} }`;
    return (compiled(source) as (values: unknown[]) => unknown).bind(undefined, [...this.names.keys()]);
  }

  private single({ kernel, args }: Call): string {
    const names = args.map((arg) => this.name(arg));
    const source = sourceOf(kernel);
    if (source === undefined || source.length > LONGEST_INLINED || this.inlined + source.length > LONGEST_ROUTINE)
      return `$result = ${this.name(kernel)}(${names.join(', ')}); /* ${codeId(kernel)} */`;
    this.inlined += source.length;
    const [, parameters, body] = /^function \w+\((.*?)\) (.*)$/s.exec(source)!;
    const bindings = parameters!.split(', ').map((parameter, k) => `${parameter} = ${names[k]!}`);
    return `$kernel: { let ${bindings.join(', ')}; ${body!.replaceAll(/return (.*?);/g, '{ $$result = $1; break $$kernel; }')} }`;
  }
}

export function runCalls(calls: readonly Call[]): void {
  for (const { kernel, args, branches } of calls) {
    const result = kernel(...(args as never[]));
    if (branches) runCalls(branches[result ? 0 : 1]);
  }
}

const countCalls = (calls: readonly Call[]): number =>
  calls.reduce(
    (count, { branches }) => count + (branches ? countCalls(branches[0]) + countCalls(branches[1]) : 0),
    calls.length,
  );

/** The calls, or one that makes them all if they are too many to write out. None may have a {@link Variable}. */
export const bundled = (calls: readonly Call[]): readonly Call[] =>
  countCalls(calls) > MOST_CALLS ? [call(runCalls, calls)] : calls;

/** One function that makes all the calls. */
export function routine(calls: readonly Call[]): () => void {
  if (!isGenerating()) return () => runCalls(calls);
  const writer = new RoutineWriter();
  return writer.finish('', writer.calls(bundled(calls))) as () => void;
}
