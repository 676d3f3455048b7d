/* How much a step of each scheme amplifies a mode of M⁻¹J. */
import type { SchemeTable } from './schemes.js';

/** A scheme that is stable only for short steps. */
export interface Amplification {
  /** Of the highest time derivative. */
  readonly order: 1 | 2;
  /** A scheme without a limit, for the message. */
  readonly cure: string;
  /** The logarithm of a step's factor on the mode with the eigenvalue re + i·im, less its true growth. */
  growth(re: number, im: number, dt: number): number;
}

/** Loose enough for a table that is printed with eight digits. */
const ROUNDING = 1e-6;

/** `undefined` for a table that is stable at every step. */
export function amplificationOfTable(table: SchemeTable): Amplification | undefined {
  const growth = (re: number, im: number, dt: number): number =>
    -re > Math.abs(im) ? 0 : Math.log(factorOf(table, re * dt, im * dt)) - Math.max(0, -re * dt);
  for (let dt = 1 / 16; dt < 1e6; dt *= Math.SQRT2)
    if (growth(1, 0, dt) > ROUNDING || growth(0, 1, dt) > ROUNDING)
      return { order: 1, cure: "an implicit scheme such as 'alexander2'", growth };
  return undefined;
}

/** |uˢ| for u′ + λu = 0 and u⁰ = 1, where λΔt = x + iy. */
function factorOf({ a, b }: SchemeTable, x: number, y: number): number {
  const [re, im] = [[1], [0]];
  a.forEach((row, i) => {
    let [knownRe, knownIm] = [0, 0];
    for (let j = 0; j <= i; j++) {
      const [p, q] = [row[j]! + b[i]![j]! * x, b[i]![j]! * y];
      knownRe += p * re[j]! - q * im[j]!;
      knownIm += p * im[j]! + q * re[j]!;
    }
    const [p, q] = [1 + b[i]![i + 1]! * x, b[i]![i + 1]! * y];
    re.push(-(knownRe * p + knownIm * q) / (p * p + q * q));
    im.push(-(knownIm * p - knownRe * q) / (p * p + q * q));
  });
  return Math.hypot(re.at(-1)!, im.at(-1)!);
}

/** The limit is ω²Δt² = 1/(γ/2 − β). There a root passes −1, at which the centred term of R1 vanishes. */
export function amplificationOfNewmark(beta: number, gamma: number): Amplification | undefined {
  if (2 * beta >= gamma) return undefined;
  return {
    order: 2,
    cure: "the scheme 'newmark'",
    growth(re, _im, dt) {
      const squared = re * dt * dt;
      if (squared * (gamma / 2 - beta) <= 1) return 0;
      const [a, b, c] = [
        1 + beta * squared,
        (0.5 + gamma - 2 * beta) * squared - 2,
        1 + (0.5 - gamma + beta) * squared,
      ];
      return Math.log((b + Math.sqrt(b * b - 4 * a * c)) / (2 * a));
    },
  };
}
