import type { Finding } from './finding.js';

/** A type test with a fault on each marked line. A run that misses one would pass wrong types too. */
const source = `import { expectError, expectType } from 'tsd';
import { treePath } from 'barchan/toolkit';
declare const anything: any, nothing: never, bit: 0 | 1, pair: [1, 2], optional: { a?: 1 }, lists: any[];
expectType<readonly [1]>(treePath(1));
expectType<0 | 1>(bit);
expectType<never>(nothing);
expectError(treePath('a'));
expectType<readonly [2]>(treePath(1)); // wrong
expectType<readonly [number]>(treePath(bit)); // wrong
expectType<number>(bit); // wrong
expectType<number>(anything); // wrong
expectType<any>(bit); // wrong
expectType<number>(nothing); // wrong
expectType<number[]>(lists); // wrong
expectType<readonly [1, 2]>(pair); // wrong
expectType<{}>(optional); // wrong
expectError(treePath(1)); // wrong
export function generic<T extends number>(value: T) {
  expectType<T>(value);
  expectType<number>(value); // wrong
}
`;

export const canary = { file: 'canary.ts', source };

/** Drops the canary's planted faults, and adds a finding for each that the run missed. */
export function settleCanary(findings: readonly Finding[]): Finding[] {
  const planted = source.split('\n').flatMap((text, index) => (text.endsWith('// wrong') ? [index + 1] : []));
  const isPlanted = ({ file, line }: Finding): boolean => file === canary.file && planted.includes(line);
  const found = new Set(findings.filter(isPlanted).map(({ line }) => line));
  const missed = planted.filter((line) => !found.has(line));
  return [
    ...findings.filter((finding) => !isPlanted(finding)),
    ...missed.map((line) => ({ file: canary.file, line, text: 'The run missed this planted fault.' })),
  ];
}
