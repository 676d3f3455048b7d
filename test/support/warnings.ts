import { setWarningHandler, type BarchanWarning, type WarningCode } from 'barchan';
import { expect } from 'vitest';

/** The result of `work`, and the warnings that it gave. Outside such a call, a warning fails its test. */
export function warningsOf<T>(work: () => T): { result: T; warnings: BarchanWarning[] } {
  const warnings: BarchanWarning[] = [];
  const previous = setWarningHandler((warning) => warnings.push(warning));
  try {
    return { result: work(), warnings };
  } finally {
    setWarningHandler(previous);
  }
}

/** The result of `work`, which must give exactly one warning: with this code, and a message that matches each pattern. */
export function warned<T>(code: WarningCode, patterns: RegExp | readonly RegExp[], work: () => T): T {
  const { result, warnings } = warningsOf(work);
  expect(warnings.map((warning) => warning.code)).toEqual([code]);
  for (const pattern of [patterns].flat()) expect(warnings[0]!.message).toMatch(pattern);
  return result;
}
