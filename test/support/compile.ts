import ts from 'typescript';
import { projectPath } from './environment.js';

export interface CompilerMessage {
  /** The snippet's line, from 1. */
  readonly line: number;
  readonly code: number;
  readonly text: string;
}

/**
 * Type-checks snippets under the project's own options and gives each one's messages. Every snippet is a module of
 * its own and may import `barchan`. The cost is nearly all start-up, so give a file's snippets in one call.
 */
export function diagnose(snippets: readonly string[]): CompilerMessage[][] {
  if (snippets.length === 0) return [];
  const options = { ...projectOptions(), moduleDetection: ts.ModuleDetectionKind.Force, noErrorTruncation: true };
  // The compiler spells every path with forward slashes.
  const folder = projectPath('test').replaceAll('\\', '/');
  const sources = new Map(snippets.map((code, index) => [`${folder}/snippet-${index}.ts`, code]));
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => sources.get(name) ?? ts.sys.readFile(name);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const program = ts.createProgram([...sources.keys()], options, host);

  return [...sources.keys()].map((name) => {
    const file = program.getSourceFile(name)!;
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((diagnostic) => ({
      line: file.getLineAndCharacterOfPosition(diagnostic.start ?? 0).line + 1,
      code: diagnostic.code,
      text: ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n'),
    }));
  });
}

/** The texts of each snippet's messages, under the snippet's name. `prelude` goes before every snippet. */
export function compile<Name extends string>(snippets: Record<Name, string>, prelude = ''): Record<Name, string[]> {
  const names = Object.keys(snippets) as Name[];
  const messages = diagnose(names.map((name) => `${prelude}\n${snippets[name]}`));
  const entries = names.map((name, index) => [name, messages[index]!.map(({ text }) => text)]);
  return Object.fromEntries(entries) as Record<Name, string[]>;
}

function projectOptions(): ts.CompilerOptions {
  const file = ts.readJsonConfigFile(projectPath('tsconfig.json'), (name) => ts.sys.readFile(name));
  return ts.parseJsonSourceFileConfigFileContent(file, ts.sys, projectPath()).options;
}
