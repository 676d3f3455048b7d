import ts from 'typescript';
import { expect, it } from 'vitest';
import { projectPath } from '../../support/environment.js';

const code = `
  import { Hybrid } from 'barchan/toolkit';
  export const results = <N extends number, L extends readonly string[], C extends boolean>(n: N, list: L, c: C) => ({
    plus: Hybrid.plus(n, 1),
    minus: Hybrid.minus(1, n),
    max: Hybrid.max(n, 2),
    min: Hybrid.min(0, n, 2),
    equalTo: Hybrid.equalTo(n, 1),
    size: Hybrid.size(list),
    elementAt: Hybrid.elementAt(list, 0),
    ifElse: Hybrid.ifElse(c, () => 1, () => 'one'),
    switchCases: Hybrid.switchCases([1], n, () => 1, () => null),
  });
`;

it('names only public types in the declarations of generic code', () => {
  const name = projectPath('test/snippet.ts').replaceAll('\\', '/');
  const options = {
    strict: true,
    declaration: true,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: [],
    paths: { 'barchan/toolkit': [projectPath('src/toolkit/index.ts')] },
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => (file === name ? code : ts.sys.readFile(file));
  const program = ts.createProgram([name], options, host);
  let declaration = '';
  program.emit(program.getSourceFile(name), (_, text) => (declaration = text), undefined, true);

  expect(declaration).toContain('Max<[N, 2]>');
  expect(declaration).not.toContain('/src/');
  expect(declaration.length).toBeLessThan(1500);
});
