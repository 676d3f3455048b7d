import { BarchanError, BarchanWarning, setWarningHandler } from 'barchan';
import { describe, expect, it } from 'vitest';
import { warn, Warnings } from '../../src/base/warnings.js';
import { warningsOf } from '../support/warnings.js';

describe('warnings', () => {
  it('are errors under a handler that throws, but no BarchanError, which solvers recover from', () => {
    expect(() => warn('rounding', 'digits are lost')).toThrow(BarchanWarning);
    expect(new BarchanWarning('rounding', '')).not.toBeInstanceOf(BarchanError);
  });

  it('give back the previous handler', () => {
    const silent = () => undefined;
    const strict = setWarningHandler(silent);
    expect(setWarningHandler(strict)).toBe(silent);
    expect(() => setWarningHandler(undefined as never)).toThrow('must be a function');
  });

  it('come once for each cause, unless the handler threw', () => {
    const problem = new Warnings();
    expect(() => problem.once('locking', 'first')).toThrow('first');
    const { warnings } = warningsOf(() => {
      problem.once('locking', undefined);
      problem.once('locking', 'second');
      problem.once('locking', 'third');
      problem.once('locking', 'fourth', 'another body');
    });
    expect(warnings.map(({ message }) => message)).toEqual(['second', 'fourth']);
  });
});
