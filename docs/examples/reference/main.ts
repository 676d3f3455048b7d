/** Prints `{"id": …, "values": {…}}` for each case of a file: `npm run -s reference -- test/reference/cases.json`. */
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { setWarningHandler } from 'barchan';
import { printWarning } from '../strict.js';
import type { Case } from './case.js';
import { compute, isSupported } from './run.js';

// The finite volume case has a full tensor on purpose: it compares the scheme with PDELab's, and not with the truth.
setWarningHandler((warning) => {
  if (warning.code !== 'two-point-flux') throw warning;
  printWarning(warning);
});

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

async function main(file: string | undefined): Promise<void> {
  if (file === undefined) throw new Error('usage: npm run -s reference -- CASES.json');
  // npm runs a script in the package's folder, and keeps the caller's in INIT_CWD.
  const path = resolve(process.env.INIT_CWD ?? '.', file);
  const { cases } = JSON.parse(await readFile(path, 'utf8')) as { cases?: Case[] };
  if (!Array.isArray(cases)) throw new Error(`${file} has no list of "cases"`);
  for (const problem of cases) {
    try {
      console.log(JSON.stringify({ id: problem.id, values: await compute(problem, path) }));
    } catch (error) {
      console.error(`${problem.id}: ${messageOf(error)}`);
      if (isSupported(problem)) process.exitCode = 1;
    }
  }
}

await main(process.argv[2]).catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
