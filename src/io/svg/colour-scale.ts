import { interpolateInferno, interpolateRdBu, interpolateTurbo, interpolateViridis } from 'd3-scale-chromatic';

export const colourMaps = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  turbo: interpolateTurbo,
  'blue-red': (t: number): string => interpolateRdBu(1 - t),
};

/** Bands of colour, from the lowest up, each with the value at which it starts (-∞ for the first). */
export interface Bands {
  readonly bands: readonly { level: number; colour: string }[];
}

/** Bands of colour between round values. */
export interface ColourScale extends Bands {
  /** `from` is where on the bar a band starts. */
  readonly bands: readonly { level: number; colour: string; from: number }[];
  /** Where on the bar a value lies. */
  place(value: number): number;
  /** `at` runs from 0 at the bottom of the bar to 1 at its top. */
  readonly ticks: readonly { at: number; label: string }[];
}

/** Differences below this share of the values are taken for rounding errors. */
const FLAT = 1e-11;
/** Levels lie this share of a band low, so that rounding errors do not speckle a plateau at a round value. */
const SLACK = 1e-3;

/** A scale for values from `low` to `high`. With `widen`, the bar reaches out to whole bands. */
export function colourScale(low: number, high: number, colourOf: (t: number) => string, widen: boolean): ColourScale {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low <= Math.max(FLAT * size, 1e10 * Number.MIN_VALUE))
    return {
      bands: [{ level: -Infinity, colour: colourOf(0.5), from: 0 }],
      place: () => 0.5,
      ticks: [{ at: 0.5, label: formatNumber(high, 6) }],
    };
  const { step, bandsPerTick } = roundStep(high / 5 - low / 5);
  const width = step / bandsPerTick;
  // From here on, values are counted in bands.
  const first = Math.floor(low / width + SLACK);
  const last = Math.ceil(high / width - SLACK);
  const [bottom, top] = widen ? [first, last] : [low / width, high / width];
  const at = (k: number): number => Math.min(1, Math.max(0, (k - bottom) / (top - bottom)));
  const edges = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  return {
    bands: edges.slice(0, -1).map((k, i, all) => ({
      level: i === 0 ? -Infinity : (k - SLACK) * width,
      colour: colourOf(i / (all.length - 1)),
      from: at(k),
    })),
    place: (value) => at(value / width),
    ticks: edges
      .filter((k) => k % bandsPerTick === 0 && k >= bottom - SLACK && k <= top + SLACK)
      .map((k) => ({ at: at(k), label: formatNumber(k * width, 14, size) })),
  };
}

/** The nearest of 1, 2 and 5 times a power of ten, and a number of bands that divides it roundly. */
function roundStep(rough: number): { step: number; bandsPerTick: number } {
  const power = 10 ** Math.floor(Math.log10(rough));
  const factor = rough < 1.5 * power ? 1 : rough < 3 * power ? 2 : rough < 7 * power ? 5 : 10;
  return { step: factor * power, bandsPerTick: factor === 2 ? 4 : 5 };
}

/** At most `digits` digits, with an exponent if numbers of this `size` need one. */
export function formatNumber(value: number, digits: number, size = Math.abs(value)): string {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (size >= 1e-3 && size < 1e6);
  return (plain ? String(rounded) : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
}
