import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkOptions } from '../../base/options.js';
import type { Encoding } from './data-array.js';

/** Options of {@link toVtu}, of `writeVtu` and of each write of a series. */
export interface VtuOptions {
  /** How numbers are stored; each way keeps every digit. The default is `'compressed'`. */
  readonly encoding?: 'compressed' | 'binary' | 'ascii' | undefined;
  /** Arrays with one number for each cell, such as error indicators, by name. */
  readonly cellData?: Readonly<Record<string, ArrayLike<number>>> | undefined;
  /**
   * For a grid alone: writes the members of its groups of this dimension, such as its boundary, in place of its cells.
   * The default is the grid's dimension.
   */
  readonly groupDim?: 0 | 1 | 2 | 3 | undefined;
}

/** Also refuses unknown options. Those that must fit the grid are checked against it later. */
export function checkedEncoding(owner: string, options: VtuOptions): Encoding {
  checkOptions(owner, options, ['encoding', 'cellData', 'groupDim']);
  const { encoding = 'compressed' } = options;
  if (!['compressed', 'binary', 'ascii'].includes(encoding))
    throw new BarchanError(
      'invalid-argument',
      `encoding must be "compressed", "binary" or "ascii", not ${describe(encoding)}`,
    );
  return encoding;
}
