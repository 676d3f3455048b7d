import type { Bands } from './colour-scale.js';
import { firstAbove } from './contours.js';
import { INK } from './figure.js';
import { Segments, UNITS_PER_PIXEL } from './segments.js';
import type { Skin } from './skin.js';

/** More cells than this get no marks at their ends. */
const FEW_CELLS = 400;

/** A curve in the plane or in space, coloured by the values at the nodes of its skin. */
export function curvePlot(
  skin: Skin,
  screen: Float64Array,
  values: Float64Array,
  { bands }: Bands,
  mesh: boolean,
): string[] {
  const levels = bands.map(({ level }) => level);
  const lines = bands.map(() => new Segments());
  const ends: number[] = [];
  for (let patch = 0; patch < skin.count; patch++) {
    const [first, last] = [skin.offsets[patch]!, skin.offsets[patch + 1]! - 1];
    if (mesh && skin.count <= FEW_CELLS) ends.push(first, last);
    for (let node = first; node < last; node++) {
      const line = lines[firstAbove(levels, values[node]! / 2 + values[node + 1]! / 2) - 1]!;
      for (const end of [node, node + 1]) line.addEnd(screen[3 * end]!, screen[3 * end + 1]!);
    }
  }
  return [...lines.map((line, i) => stroke(line.takePath(), bands[i]!.colour, 6)), stroke(dots(screen, ends), INK, 3)];
}

/** A path that a round pen draws as a dot at each of the nodes. */
export function dots(screen: Float64Array, nodes: readonly number[]): string {
  const units = (at: number): number => Math.round(UNITS_PER_PIXEL * screen[at]!);
  return [...new Set(nodes.map((node) => `M${units(3 * node)} ${units(3 * node + 1)}h1`))].join('');
}

/** `path` is in the units of {@link Segments}, and `width` in pixels. */
export function stroke(path: string, colour: string, width: number): string {
  const pen = `stroke="${colour}" stroke-width="${width * UNITS_PER_PIXEL}" stroke-linecap="round" stroke-linejoin="round"`;
  return path && `<path transform="scale(${1 / UNITS_PER_PIXEL})" fill="none" ${pen} d="${path}"/>`;
}
