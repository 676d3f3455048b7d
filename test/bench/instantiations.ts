import ts from 'typescript';
import { projectPath } from '../support/environment.js';

const options: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: [],
  paths: { 'barchan/toolkit': [projectPath('src/toolkit/index.ts')] },
};
const snippet = projectPath('test/bench/snippet.ts').replaceAll('\\', '/');
const host = ts.createCompilerHost(options);
const parse = host.getSourceFile.bind(host);
const parsed = new Map<string, ts.SourceFile | undefined>();
let previous: ts.Program | undefined;

/** The type instantiations that checking `code` takes in a fresh checker, which has nothing cached. */
export function countInstantiations(code: string): number {
  host.getSourceFile = (name, version) => {
    if (name === snippet) return ts.createSourceFile(name, code, version);
    if (!parsed.has(name)) parsed.set(name, parse(name, version));
    return parsed.get(name);
  };
  const program = ts.createProgram([snippet], options, host, previous);
  previous = program;
  const before = program.getInstantiationCount();
  const [fault] = program.getSemanticDiagnostics(program.getSourceFile(snippet));
  if (fault) throw new Error(`${code}\n${ts.flattenDiagnosticMessageText(fault.messageText, '\n')}`);
  return program.getInstantiationCount() - before;
}
