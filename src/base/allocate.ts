import { BarchanError } from './errors.js';

/** Our loops and index tables count in 32-bit integers. */
const MAX_LENGTH = 2 ** 31 - 1;

interface ArrayType<Values> {
  new (length: number): Values;
  readonly BYTES_PER_ELEMENT: number;
}

/**
 * An array of zeros whose length grows with the problem. If there is no room, the error names `what` it is for, as in
 * "the matrix", and gives the `cure`.
 */
export function allocate<Values>(
  type: ArrayType<Values>,
  length: number,
  what: string,
  cure = 'Use a coarser grid or a lower degree',
): Values {
  let cause: unknown;
  try {
    if (length <= MAX_LENGTH) return new type(length);
  } catch (error) {
    cause = error;
  }
  const size = `${((length * type.BYTES_PER_ELEMENT) / 1e9).toPrecision(2)} GB`;
  throw new BarchanError('limit-exceeded', `there is no room for ${what}, an array of ${size}. ${cure}`, { cause });
}
