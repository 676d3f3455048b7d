/** Writes the report of the public API from the built declarations, or with `--check` compares it with them. */
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { format } from 'prettier';
import ts from 'typescript';

const REPORT = '.config/api.txt';

const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as {
  name: string;
  exports: Record<string, { types: string } | string>;
};
const entries = Object.entries(manifest.exports).flatMap(([subpath, target]) =>
  typeof target === 'string' ? [] : [{ name: manifest.name + subpath.slice(1), path: target.types }],
);
const program = ts.createProgram(
  entries.map(({ path }) => path),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const unalias = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const statementOf = (node: ts.Node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
const isOurs = (node: ts.Node) => resolve(node.getSourceFile().fileName).startsWith(resolve('dist'));

/** Everything that the report has met, exported or only mentioned by a declaration. */
const reached = new Set<ts.Symbol>();

function reach(node: ts.Node): void {
  const found = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
  const symbol = found && unalias(found);
  if (symbol?.declarations?.map(statementOf).some((at) => isOurs(at) && at.parent === at.getSourceFile())) {
    reached.add(symbol);
  }
  ts.forEachChild(node, reach);
}

const isPrivate = (member: ts.ClassElement) =>
  (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) !== 0 || member.name?.getText() === '#private';

/** A class's private members are no part of the interface. */
function publicPartOf(node: ts.Node): ts.Node {
  if (!ts.isClassDeclaration(node)) return node;
  const { modifiers, name, typeParameters, heritageClauses, members } = node;
  const kept = members.filter((member) => !isPrivate(member));
  return ts.factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, kept);
}

function declarationOf(symbol: ts.Symbol): string {
  const statements = symbol.declarations?.map(statementOf);
  if (!statements) throw new Error('An export has no declaration. Run `npm run build`.');
  statements.forEach(reach);
  return statements
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, publicPartOf(node), node.getSourceFile()))
    .join('\n')
    .replace(/^(export )?(declare )?/gm, '')
    .replace(/import\(["']\.[^)]*\)\./g, '');
}

const exported = new Set<ts.Symbol>();
const blocks = new Map<string, string>();
/** Where each declaration stands, so that a second entry point can refer to it. */
const headings = new Map<ts.Symbol, string>();

function addExportsOf(module: ts.Symbol, prefix: string): void {
  for (const alias of checker.getExportsOfModule(module)) {
    const symbol = unalias(alias);
    exported.add(symbol);
    // A class that is exported as a type alone cannot be constructed or used with instanceof.
    const typeOnly = symbol.flags & ts.SymbolFlags.Value && alias.declarations?.some(ts.isTypeOnlyExportDeclaration);
    const heading = `${prefix}${alias.name}${typeOnly ? ' (type only)' : ''}`;
    if (headings.has(symbol)) blocks.set(heading, `// See ${headings.get(symbol)!}`);
    else if (symbol.flags & ts.SymbolFlags.ValueModule) addExportsOf(symbol, `${heading}.`);
    else {
      headings.set(symbol, heading);
      blocks.set(heading, declarationOf(symbol));
    }
  }
}

// The toolkit comes first, since the main entry point repeats it.
for (const { name, path } of entries.toSorted((a, b) => b.name.localeCompare(a.name))) {
  const file = program.getSourceFile(path);
  if (!file) throw new Error(`${path} is missing. Run \`npm run build\`.`);
  addExportsOf(checker.getSymbolAtLocation(file)!, `${name}: `);
}
// A change in one of these changes an export. The set grows while it is walked.
for (const symbol of reached) {
  if (exported.has(symbol)) continue;
  const heading = `not exported: ${symbol.name}`;
  blocks.set(heading, [blocks.get(heading) ?? [], declarationOf(symbol)].flat().sort().join('\n'));
}
const tidy = (code: string) => format(code, { parser: 'typescript', singleQuote: true, printWidth: 120 });
const current = await Promise.all(
  [...blocks.keys()].sort().map(async (heading) => `## ${heading}\n${await tidy(blocks.get(heading)!)}`),
);

if (process.argv.includes('--check')) {
  const committed = readFileSync(REPORT, 'utf8').split(/\r?\n(?=## )/);
  if (committed.join('\n') !== current.join('\n')) {
    for (const block of committed) if (!current.includes(block)) console.error(block.replace(/^(?=.)/gm, '- '));
    for (const block of current) if (!committed.includes(block)) console.error(block.replace(/^(?=.)/gm, '+ '));
    console.error(`The build differs from ${REPORT}. If that is meant, run \`npm run api\` and commit the report.`);
    process.exitCode = 1;
  }
} else {
  writeFileSync(REPORT, current.join('\n'));
}
