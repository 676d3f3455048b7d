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
  const messages = diagnose([
    ...programs.map(({ wrong, right }) => [prelude, ...wrong, ...right].join('\n')),
    `${prelude} import { power, sum } from 'barchan';
    const operator = defineLocalOperator(space, {});
    for (const other of [functionSpace(space.grid, power(lagrange(1), 2))]) {
      gridOperator(other, operator);
      sum(operator, defineLocalOperator(other, {}));
    }
    const solid = functionSpace(structuredGrid({ cells: [1, 1, 1] }), lagrange(1));
    gridOperator(solid, operator);
    sum(operator, operator, defineLocalOperator(solid, {}));
    const hover: number = defineLocalOperator(space, { maxSpeed: 0, doLambdaVolume: true, lambdaVolume(eg) {} });`,
  ]);
  const [hover, ...mismatches] = messages
    .at(-1)!
    .map(({ text }) => text.split('\n')[0]!)
    .reverse();

  it('says in a sentence that an operator is for another tree or dimension', () => {
    const sentences = [
      /summands of sum must have the same tree and dim/,
      /defined for the tree and dimensions of this space/,
    ];
    expect(mismatches).toEqual([...sentences, ...sentences].map((says): unknown => expect.stringMatching(says)));
  });

  it("shows an operator's flags and own members, and not its methods", () => {
    expect(hover).toContain('FlagsOf<{ doLambdaVolume: true; }>');
    expect(hover).toContain('& { maxSpeed: number; }');
  });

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
