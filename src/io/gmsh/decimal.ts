/** A whole number of this many digits is an exact double. */
export const HEAD_DIGITS = 15;
/** How many more digits {@link decimalToDouble} takes. */
const TAIL_DIGITS = 4;

/** All the powers of ten that are exact doubles. */
const POWERS = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

/** Far above the relative error of the correction in {@link decimalToDouble}, which is two roundings. */
const MARGIN = 1e-12;

/**
 * The double nearest to (head · 10^tailDigits + tail) · 10^exponent, or NaN where this quick way cannot be sure of it.
 * Meshes are written with 16 or 17 digits, just more than a double holds exactly, so one division is not enough.
 */
export function decimalToDouble(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (tailDigits > TAIL_DIGITS || Math.abs(exponent) >= POWERS.length) return NaN;
  const power = POWERS[Math.abs(exponent)]!;
  if (tailDigits === 0) return exponent < 0 ? head / power : head * power;
  if (exponent > 0) return NaN;

  // The digits are exactly high + low.
  const shift = POWERS[tailDigits]!;
  const high = head * shift;
  const low = productError(head, shift, high) + tail;

  // The remainder of a rounded division is an exact double.
  const quotient = high / power;
  const product = quotient * power;
  const correction = (high - product - productError(quotient, power, product) + low) / power;
  const value = quotient + correction * (1 + MARGIN);
  return value === quotient + correction * (1 - MARGIN) ? value : NaN;
}

/** a·b − product exactly, where `product` is the rounded a·b (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The leading 26 bits (Veltkamp's split, by 2²⁷ + 1). */
function upperHalf(x: number): number {
  const scaled = 134217729 * x;
  return scaled - (scaled - x);
}
