import { expect, it } from 'vitest';
import { diagnose } from '../../support/compile.js';

const prelude = "import { Hybrid } from 'barchan/toolkit'; declare const n: number, bit: 0 | 1;\n";

const mistakes = [
  ["Hybrid.elementAt(['a', 1], 2)", 'index 2 is out of range for size 2'],
  ['Hybrid.elementAt([n], -1)', '-1 is not an index'],
  ['Hybrid.switchCases([0], bit, String)', 'case 1 is not handled'],
  ['Hybrid.switchCases(Hybrid.integralRange(1, 1000), bit, String)', 'case 0 is not handled'],
  ['Hybrid.switchCases([0, 1], n, String)', 'a value known only at run time needs an else branch'],
] as const;

// Long chains of carries and borrows, in every pairing of signs.
const operands = [0, 1, 9, 10, 99, 101, 909, 1e14, 123456789012345, 1e15 - 1].flatMap((a) => (a ? [a, -a] : [a]));
const sums = operands.flatMap((a) =>
  operands.map(
    (b) =>
      `[Hybrid.plus(${a}, ${b}), Hybrid.minus(${a}, ${b}), Hybrid.max(${a}, ${b})] satisfies ` +
      `[${a + b}, ${a - b}, ${Math.max(a, b)}];`,
  ),
);

const [arithmetic, ...messages] = diagnose(
  [sums.join('\n'), ...mistakes.map(([code]) => code)].map((code) => prelude + code),
);

it.each(mistakes.map(([code, sentence], i) => ({ code, sentence, found: messages[i]! })))(
  'says what is wrong with $code in the first line',
  ({ sentence, found }) => {
    expect(found).toHaveLength(1);
    expect(found[0]!.text.split('\n')[0]).toContain(sentence);
  },
);

it('computes in types what JavaScript computes', () => {
  expect(arithmetic).toEqual([]);
});
