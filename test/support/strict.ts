/* Makes every warning an error. A test that expects one catches it with `warningsOf`. */
import { setWarningHandler } from '../../src/base/warnings.js';

setWarningHandler((warning) => {
  throw warning;
});
