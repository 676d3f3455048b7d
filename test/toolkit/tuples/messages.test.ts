import { expect, it } from 'vitest';
import { diagnose } from '../../support/compile.js';

const mistakes = [
  ['T.applyPartial(() => 0, [1], [1])', 'index 1 is out of range for size 1'],
  ['T.transformTuple([1], [1, 2], () => 0)', 'the tuples have the lengths 1 and 2'],
  ['T.hybridIndexAccess([1, 2], 2, String)', 'index 2 is out of range for size 2'],
  ['T.resolveStaticMultiIndex([[1]], [0, 1])', 'index 1 is out of range for size 1'],
  ['T.resolveStaticMultiIndex([1], [0, 0])', 'the multi-index is longer than the containers are deep'],
  ['T.forwardAsStaticIndex(0, 0, String)', 'the end must be an integer from 1 up'],
  ["T.isCallable(Math.sqrt, ['string'], 'a')", 'the function does not accept the parameters stated for it'],
  ['new T.ReservedDeque(2).at(2)', 'index 2 is out of range for size 2'],
  ['new T.ReservedDeque(-1)', 'the capacity must be an integer from 0 up'],
] as const;

const messages = diagnose(mistakes.map(([code]) => `import * as T from 'barchan/toolkit'; ${code};`));

it.each(mistakes.map(([code, sentence], i) => ({ code, sentence, found: messages[i]! })))(
  'says what is wrong with $code in the first line',
  ({ sentence, found }) => {
    expect(found).toHaveLength(1);
    expect(found[0]!.text.split('\n')[0]).toContain(sentence);
  },
);
