import { diffusion, functionSpace, gridOperator, lagrange, parseGmsh, solve } from 'barchan';
import { describe, expect, it } from 'vitest';
import { format2, SQUARE_NODES, STRIP } from '../io/gmsh/files.js';
import { expectNear } from './problems.js';

const namesIn = (file: string) => parseGmsh(file).groups.map(({ name }) => name);
const withName = (line: string) =>
  format2(SQUARE_NODES, ['1 1 2 1 1 1 2', '2 2 2 2 1 1 2 3'], [`1 1 ${line}`, '2 2 "plate"']);

describe('a physical name', () => {
  it.each([
    ['"edge" lower_dimensional_block', 'edge'],
    ['"hot edge"\t# the "left" one', 'hot edge'],
    ['"edge"x', 'edge'],
    ['"edge"', 'edge'],
    ['"the 3" edge"', 'the 3" edge'],
  ])('written %s is %s', (line, name) => {
    expect(namesIn(withName(line))).toEqual([name, 'plate']);
  });

  it('may have a word after it in format 4.1', () => {
    expect(namesIn(STRIP.replaceAll(/"$/gm, '" block'))).toEqual(namesIn(STRIP));
  });

  it.each(['edge', '"edge', '"', 'the "edge"'])('written %s is refused', (line) => {
    expect(() => parseGmsh(withName(line))).toThrow(/name in double quotes/);
  });

  // Two unit conductors in series: the joint is at K_right / (K_left + K_right).
  it.each([
    [['1 1 "2"', '1 2 "1"'], 1 / 4],
    [['1 1 "2"', '1 2 "1"', '0 1 "2"', '0 2 "1"'], 1 / 4],
    [['1 1 "left"', '1 2 "right"'], 3 / 4],
  ])('that is a number wins over a tag in a table: %j', (names, joint) => {
    const elements = ['1 15 2 1 1 1', '2 15 2 2 3 3', '3 1 2 1 1 1 2', '4 1 2 2 2 2 3'];
    const space = functionSpace(parseGmsh(format2(['1 0 0 0', '2 1 0 0', '3 2 0 0'], elements, names)), lagrange(1));
    const boundary = [
      { on: 1, dirichlet: 0 },
      { on: 2, dirichlet: 1 },
    ];
    expectNear(solve(gridOperator(space, diffusion(space, { K: { 1: 1, 2: 3 }, boundary }))).at([1]), joint, 1e-9);
  });
});
