/** Runs tsd on type-tests/, or on the files given. Its own command line wants a built declaration file. */
import tsd from 'tsd';
import { projectPath } from '../support/environment.js';

const { default: check, formatter } = tsd;
const chosen = process.argv.slice(2);
const findings = await check({
  cwd: projectPath(),
  typingsFile: 'src/toolkit/index.ts',
  testFiles: chosen.length > 0 ? chosen : ['type-tests/**/*.ts'],
});
// Given sources in place of declarations, tsd objects that package.json does not publish them.
const diagnostics = findings.filter(({ fileName }) => !fileName.endsWith('package.json'));

if (diagnostics.length === 0) console.log('The type tests pass.');
else {
  console.error(formatter(diagnostics, true));
  process.exitCode = 1;
}
