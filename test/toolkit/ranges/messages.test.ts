import { expect, it } from 'vitest';
import { diagnose } from '../../support/compile.js';

const prelude = "import { range, transformedRangeView } from 'barchan/toolkit';";

const mistakes = [
  ['range(3, 2)', 'the range ends at 2, before its start 3'],
  ['range(1.5)', 'a range needs integer bounds, not 1.5'],
  ['range(3).at(3)', 'index 3 is out of range for size 3'],
  ['transformedRangeView([1, 2], String).at(-1)', '-1 is not an index'],
  ['transformedRangeView(new Set([1]), String).at(0)', "Property 'at' does not exist"],
] as const;

const messages = diagnose(mistakes.map(([code]) => prelude + code));

it.each(mistakes.map(([code, sentence], i) => ({ code, sentence, found: messages[i]! })))(
  'says what is wrong with $code in the first line',
  ({ sentence, found }) => {
    expect(found).toHaveLength(1);
    expect(found[0]!.text.split('\n')[0]).toContain(sentence);
  },
);
