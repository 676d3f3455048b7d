// The examples import this, so that a warning stops them as an error would.
import { setWarningHandler } from 'barchan';

/** The handler that there was before, which prints the warning. */
export const printWarning = setWarningHandler((warning) => {
  throw warning;
});
