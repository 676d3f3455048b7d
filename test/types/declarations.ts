import type { Finding } from './finding.js';
import type { Compiler, Project } from './project.js';

/** An inlined conditional type costs thousands of characters; a named one, a few dozen. */
const MAX_DECLARATION_LENGTH = 1000;
const ENTRY_POINT = /^barchan(\/\w+)?$/;

/** Builds users' modules with `declaration: true`. Each declaration must be short, precise and name only exports. */
export async function checkDeclarations(project: Project, compiler: Compiler, files: string[]): Promise<Finding[]> {
  const outDir = `emitted-${compiler}`;
  const options = { noEmit: false, declaration: true, emitDeclarationOnly: true, removeComments: true };
  const findings = await project.compile(compiler, files, { ...options, rootDir: '.', outDir });
  if (findings.length > 0) return findings;
  for (const file of files) {
    const emitted = await project.read(`${outDir}/${file.replace(/\.ts$/, '.d.ts')}`);
    for (const declaration of emitted.split(/\n(?=export |import |declare |type |interface )/))
      for (const fault of faultsOf(declaration))
        findings.push({ file, line: 1, text: `${fault}: ${declaration.slice(0, 200)}` });
  }
  return findings;
}

function* faultsOf(declaration: string): Generator<string> {
  const { length } = declaration.replace(/\s+/g, ' ');
  if (length > MAX_DECLARATION_LENGTH) yield `a declaration has ${length} characters`;
  if (/\bany\b/.test(declaration)) yield 'a declaration has lost a type to any';
  for (const [, module] of declaration.matchAll(/(?:import\(|from )["']([^"']+)/g))
    if (!ENTRY_POINT.test(module!)) yield `a declaration names ${module!}`;
}
