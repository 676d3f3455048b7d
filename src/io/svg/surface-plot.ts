import type { Bands } from './colour-scale.js';
import { firstAbove } from './contours.js';
import { INK } from './figure.js';
import { pngUrl } from './png.js';
import { DOTS, type Raster } from './raster.js';

/** Towards the lamp, which is above the eye and to its left. */
const LAMP = [-0.36, -0.48, 0.8] as const;
const SHADES = 24;
const DARKEST = 0.62;
/** The cosine of the angle from which a bend is drawn as an edge. */
const CREASE = 0.75;
/** Patches of fewer dots get no lines, if there are many patches. */
const FINEST_PATCH = 60;
const FEW_PATCHES = 5000;

/** A lit surface as an embedded image, which hides what is behind exactly and has a bounded size for any mesh. */
export function surfacePlot(raster: Raster, patchCount: number, { bands }: Bands, meshColour?: string): string {
  const { width, height, patches, values, normals } = raster;
  const levels = bands.map(({ level }) => level);
  const colours = bands.map(({ colour }) => channels(colour));
  const [ink, mesh] = [channels(INK), channels(meshColour ?? INK)];
  const areas = new Int32Array(patchCount);
  for (const patch of patches) if (patch >= 0) areas[patch]!++;
  const pixels = new Uint8Array(3 * width * height).fill(255);
  for (let dot = 0; dot < patches.length - width; dot++) {
    const patch = patches[dot]!;
    if (isEdge(raster, dot, dot + 1) || isEdge(raster, dot, dot + width)) pixels.set(ink, 3 * dot);
    else if (patch >= 0) {
      const colour = colours[firstAbove(levels, values[dot]!) - 1]!;
      const facing = LAMP[0] * normals[3 * dot]! + LAMP[1] * normals[3 * dot + 1]! + LAMP[2] * normals[3 * dot + 2]!;
      const light = DARKEST + ((1 - DARKEST) * Math.round(SHADES * Math.max(0, facing))) / SHADES;
      const hasLines = meshColour !== undefined && (patchCount <= FEW_PATCHES || areas[patch]! >= FINEST_PATCH);
      const line = hasLines && (patches[dot + 1] !== patch || patches[dot + width] !== patch) ? 0.5 : 0;
      for (let c = 0; c < 3; c++) pixels[3 * dot + c] = (1 - line) * light * colour[c]! + line * mesh[c]!;
    }
  }
  return `<image width="${width / DOTS}" height="${height / DOTS}" href="${pngUrl(pixels, width, height)}"/>`;
}

/** Whether the outline, a crease or a step in depth lies between two neighbouring dots. */
function isEdge({ patches, depths, normals }: Raster, a: number, b: number): boolean {
  if (patches[a] === patches[b]) return false;
  if (patches[a]! < 0 || patches[b]! < 0) return true;
  let cosine = 0;
  for (let c = 0; c < 3; c++) cosine += normals[3 * a + c]! * normals[3 * b + c]!;
  const steepest = 1 / Math.min(normals[3 * a + 2]!, normals[3 * b + 2]!);
  return cosine < CREASE || Math.abs(depths[a]! - depths[b]!) > 2 * steepest;
}

/** Of `#rgb`, `#rrggbb` or `rgb(r, g, b)`. */
function channels(colour: string): number[] {
  if (!colour.startsWith('#')) return colour.match(/\d+/g)!.map(Number);
  return colour.match(colour.length === 4 ? /\w/g : /\w\w/g)!.map((hex) => parseInt(hex.padEnd(2, hex), 16));
}
