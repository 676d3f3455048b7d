import { readdirSync, readFileSync } from 'node:fs';
import * as toolkit from 'barchan/toolkit';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { projectPath } from '../support/environment.js';

const parse = (path: string): ts.SourceFile =>
  ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest);

/** The names that a folder's tests use. Imports, comments and strings do not count. */
function namesUsedIn(folder: string): Set<string> {
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) names.add(node.text);
    if (!ts.isImportDeclaration(node)) ts.forEachChild(node, visit);
  };
  for (const file of readdirSync(projectPath(folder), { recursive: true, encoding: 'utf8' }))
    if (file.endsWith('.ts') && file !== 'exports.test.ts') visit(parse(projectPath(folder, file)));
  return names;
}

function exportedNames(): string[] {
  const index = projectPath('src', 'toolkit', 'index.ts');
  const program = ts.createProgram([index], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(index)!)!;
  return checker.getExportsOfModule(module).map(({ name }) => name);
}

const values = [...Object.keys(toolkit), ...Object.keys(toolkit.Hybrid)];
const everything = [...new Set([...exportedNames(), ...values])];
const missingFrom = (found: Set<string>, names: string[]): string[] => names.filter((name) => !found.has(name));

describe('every export of the toolkit', () => {
  it('is found, be it a value, a type or a member of Hybrid', () => {
    expect(everything).toEqual(expect.arrayContaining(['treePath', 'HybridTreePath', 'switchCases']));
  });

  it('is used in a run-time test, if it is a value', () => {
    expect(missingFrom(namesUsedIn('test/toolkit'), values)).toEqual([]);
  });

  it('is used in a type test', () => {
    expect(missingFrom(namesUsedIn('type-tests/toolkit'), everything)).toEqual([]);
  });

  it('is named in the guide', () => {
    const guide = readFileSync(projectPath('docs', 'toolkit.md'), 'utf8');
    const code = guide.match(/```[^]*?```|`[^`]+`/g)!.join(' ');
    expect(missingFrom(new Set(code.match(/\w+/g)), everything)).toEqual([]);
  });
});
