import { runInThisContext } from 'node:vm';
import { defineLocalOperator, functionSpace, gridOperator, lagrange, solve, structuredGrid } from 'barchan';
import { describe, expect, it } from 'vitest';
import { diagnose } from '../../support/compile.js';
import { correct, forms, mistakes, statement } from './mistakes.js';

const prelude =
  "import { defineLocalOperator, functionSpace, gridOperator, lagrange, solve, structuredGrid } from 'barchan';" +
  'const space = functionSpace(structuredGrid({ cells: [2, 2] }), lagrange(1)), x = new Float64Array(space.size);';

const programs = Object.entries(forms).map(([name, write]) => ({
  name,
  wrong: mistakes.map(({ members, use }) => statement(write(members), use)),
  right: correct.map((members) => statement(write(members), 'problem.jacobian(x); problem.jacobianApply(x, x)')),
}));

describe('the compiler', () => {
  const messages = diagnose(programs.map(({ wrong, right }) => [prelude, ...wrong, ...right].join('\n')));

  programs.forEach(({ name, wrong }, program) => {
    const firstLines = (index: number): string[] =>
      messages[program]!.filter(({ line }) => line === index + 2).map(({ text }) => text.split('\n')[0]!);

    it(`names the method in the first line for every mistake in a ${name}`, () => {
      expect(mistakes.map((_, index) => firstLines(index))).toEqual(
        mistakes.map(({ says }): unknown[] => [expect.stringMatching(says)]),
      );
    });

    it(`accepts each flag with its methods in a ${name}`, () => {
      expect(messages[program]!.filter(({ line }) => line === 1 || line > wrong.length + 1)).toEqual([]);
    });
  });
});

describe('JavaScript', () => {
  const space = functionSpace(structuredGrid({ cells: [2, 2] }), lagrange(1));
  const scope = { defineLocalOperator, gridOperator, solve, space, x: new Float64Array(space.size) };
  const run = (code: string): void =>
    (runInThisContext(`({ ${Object.keys(scope).join()} }) => ${code}`) as (given: object) => void)(scope);

  for (const { name, wrong, right } of programs.slice(0, -1)) {
    it(`throws for every mistake in a ${name}`, () => {
      wrong.forEach((code, index) => expect(() => run(code), code).toThrow(mistakes[index]!.says));
    });

    it(`accepts each flag with its methods in a ${name}`, () => {
      for (const code of right) expect(() => run(code), code).not.toThrow();
    });
  }
});
