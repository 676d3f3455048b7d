/** tsd's assertions for compilers that tsd does not hold, in the type system alone. */
import ts from 'typescript';
import type { Finding } from './finding.js';

/**
 * Stands in for the module `tsd`. Two deferred conditional types are assignable only if what they test for is
 * identical, which is tsd's own relation; unlike a type `Equal<A, B>`, this is settled inside generic functions too.
 * The two are spelt out because the compiler would compare the arguments of a shared alias by variance.
 */
export const exactAssertions = `
export declare function expectType<Expected>(): {
  exactly: <X>() => X extends Expected ? 1 : 2;
  of<Actual extends Expected>(this: NoInfer<{ exactly: <X>() => X extends Actual ? 1 : 2 }>, value: Actual): void;
};
export declare function expectError(value: unknown): void;
export declare function expectAssignable<Expected>(value: Expected): void;
`;

export interface ExactTest {
  /** Every line keeps its number. */
  readonly code: string;
  /** The first and last line of each `expectError`. */
  readonly rejections: readonly (readonly [number, number])[];
}

/** Turns `expectType<T>(x)` into `expectType<T>().of(x)`, so that the type of `x` is inferred beside the given one. */
export function makeExact(source: string): ExactTest {
  const file = ts.createSourceFile('test.ts', source, ts.ScriptTarget.Latest);
  const lineAt = (position: number): number => file.getLineAndCharacterOfPosition(position).line + 1;
  const openings: number[] = [];
  const rejections: [number, number][] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression)) {
      if (node.expression.text === 'expectType') openings.push(node.arguments.pos);
      if (node.expression.text === 'expectError') rejections.push([lineAt(node.getStart(file)), lineAt(node.end)]);
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  const cuts = [0, ...openings.sort((a, b) => a - b)];
  const code = cuts.map((start, index) => source.slice(start, cuts[index + 1])).join(').of(');
  return { code: code.replace(/from ['"]tsd['"]/g, "from '#exact'"), rejections };
}

/** Drops the errors that `expectError` asks for, and adds one wherever it got none. */
export function settleRejections(tests: ReadonlyMap<string, ExactTest>, findings: readonly Finding[]): Finding[] {
  const left = new Set(findings);
  for (const [file, { rejections }] of tests) {
    for (const [first, last] of rejections) {
      const inside = findings.filter((found) => found.file === file && found.line >= first && found.line <= last);
      for (const found of inside) left.delete(found);
      if (inside.length === 0) left.add({ file, line: first, text: 'Expected an error, but found none.' });
    }
  }
  return [...left];
}

/** Says in plain words what the compiler reports as a wrong `this`. */
export function explain(message: string): string {
  if (!message.startsWith('error TS2684') || !message.includes('exactly:')) return message;
  const tested = [...message.matchAll(/exactly: <X>\(\) => X extends (.*?) \? 1 : 2/g)].map((match) => match[1]!);
  return `Expected exactly ${tested[0]!}, but found ${tested.at(-1)!}.`;
}
