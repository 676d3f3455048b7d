/** digits · 10^exponent */
interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

/** The decimal that was meant, if `value` is one of up to 15 digits but for rounding. */
function decimalOf(value: number): Decimal | undefined {
  const text = value.toExponential(14);
  if (Math.abs(Number(text) - value) > Number.EPSILON * Math.abs(value)) return undefined;
  const [mantissa, exponent] = text.split('e');
  return { digits: BigInt(mantissa!.replace('.', '')), exponent: Number(exponent) - 14 };
}

/** n ↦ start + n·dt, rounded once, so that it equals the number that a user writes: 3 · 0.1 is 0.3, and 5 · ⅙ is 5/6. */
export function timesFrom(start: number, dt: number): (n: number) => number {
  const perUnit = Math.round(1 / dt);
  const first = Math.round(start * perUnit);
  if (1 / perUnit === dt && first / perUnit === start && Math.abs(first) + perUnit < 1e15)
    return (n) => (first + n) / perUnit;
  const [from, step] = [decimalOf(start), decimalOf(dt)];
  if (!from || !step) return (n) => start + n * dt;
  const exponent = Math.min(from.exponent, step.exponent);
  const [a, b] = [from, step].map((decimal) => decimal.digits * 10n ** BigInt(decimal.exponent - exponent));
  return (n) => Number(`${a! + BigInt(n) * b!}e${exponent}`);
}
