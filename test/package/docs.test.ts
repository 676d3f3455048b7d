import { afterAll, describe, expect, it } from 'vitest';
import { diagnose } from '../support/compile.js';
import { blocksOf, blocksOfManual, disagreements } from './doc-blocks.js';
import { createSandbox } from './sandbox.js';

const blocks = blocksOfManual();

const faultyPage = [
  '```ts',
  "const a: number = 'a'; // error: not assignable to type 'number'",
  "const b: number = 'b'; // error: some other words",
  'const c: number = 3; // error: not assignable',
  "const d: number = 'd';",
  '```',
  '```sh',
  'npm test',
  '```',
];
const faultyBlocks = blocksOf(faultyPage.join('\n'));

const messages = diagnose([...blocks, ...faultyBlocks].map(({ code }) => code));
const sandbox = await createSandbox();
afterAll(() => sandbox.remove());

describe('the manual', () => {
  it('has programs in its README', () => {
    expect(blocks.map(({ page }) => page)).toContain('README.md');
  });

  blocks.forEach((block, index) => {
    const runs = block.errors.length === 0;
    it.concurrent(`${block.page}:${block.line} ${runs ? 'compiles and runs' : 'is rejected as it says'}`, async () => {
      expect(disagreements(block, messages[index]!)).toEqual([]);
      if (runs) await sandbox.run(block.code);
    });
  });
});

describe('the check of the manual', () => {
  it('finds an unmarked error, a wrong message and a missing error', () => {
    expect(faultyBlocks).toHaveLength(1);
    const lines = disagreements(faultyBlocks[0]!, messages.at(-1)!).map((text) => text.split(':')[0]);
    expect(lines).toEqual(['line 5', 'line 3', 'line 4']);
  });

  it('runs a program against the library, and notices when it throws', async () => {
    const program = "import { formatPath, treePath } from 'barchan/toolkit'; console.log(formatPath(treePath(1)));";
    expect(await sandbox.run(program)).toBe('[1]\n');
    await expect(sandbox.run(`${program} treePath(-1);`)).rejects.toThrow('-1 is not an index');
  });
});
