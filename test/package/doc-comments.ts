import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { projectPath } from '../support/environment.js';

export interface Export {
  readonly entry: string;
  readonly name: string;
  readonly isFunction: boolean;
  readonly hasComment: boolean;
  readonly hasExample: boolean;
}

const ENTRIES = { barchan: 'index.ts', 'barchan/node': 'node/index.ts', 'barchan/mpi': 'mpi/index.ts' };

/** Of every entry point, with the members of `Hybrid`. */
export function exportsOfPackage(): Export[] {
  const paths = Object.values(ENTRIES).map((file) => projectPath('src', file));
  const program = ts.createProgram(paths, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const exportsOf = (entry: string, module: ts.Symbol): Export[] =>
    checker.getExportsOfModule(module).flatMap((alias) => {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      if (symbol.flags & ts.SymbolFlags.ValueModule) return exportsOf(alias.name, symbol);
      return {
        entry,
        name: alias.name,
        isFunction: (symbol.flags & ts.SymbolFlags.Function) !== 0,
        hasComment: symbol.getDocumentationComment(checker).length > 0,
        hasExample: symbol.getJsDocTags(checker).some(({ name }) => name === 'example'),
      };
    });
  return Object.keys(ENTRIES).flatMap((entry, k) =>
    exportsOf(entry, checker.getSymbolAtLocation(program.getSourceFile(paths[k]!)!)!),
  );
}

/** The code of each `@example` in src/. */
export function examplesOfSource(): { readonly place: string; readonly code: string }[] {
  const files = readdirSync(projectPath('src'), { recursive: true, encoding: 'utf8' });
  return files
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => {
      const text = readFileSync(projectPath('src', file), 'utf8');
      return [...text.matchAll(/@example([^]*?)(?=\* @|\*\/)/g)].map(({ index, 1: lines }) => ({
        place: `${file.replaceAll('\\', '/')}:${text.slice(0, index).split('\n').length}`,
        code: lines!.replace(/^ *\* ?/gm, ''),
      }));
    });
}
