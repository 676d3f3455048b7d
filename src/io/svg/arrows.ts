import { extent, type Camera } from './camera.js';
import { INK } from './figure.js';
import type { Raster } from './raster.js';
import { norms } from './triangulation.js';

/** In pixels. */
const SPACING = 26;

/** At most one arrow in each square of a lattice, at the node nearest its middle. Lengths are in proportion. */
export function arrowElements(camera: Camera, screen: Float64Array, vectors: Float64Array, raster?: Raster): string[] {
  const turned = camera.turn(vectors);
  const [columns, rows] = [camera.width, camera.height].map((size) => Math.max(1, Math.round(size / SPACING)));
  const nearest = new Map<number, { at: number; distance: number }>();
  for (let at = 0; at < screen.length; at += 3) {
    const x = (columns! * screen[at]!) / (camera.width || 1);
    const y = (rows! * screen[at + 1]!) / (camera.height || 1);
    const square = Math.floor(y) * (columns! + 1) + Math.floor(x);
    const distance = Math.hypot((x % 1) - 0.5, (y % 1) - 0.5);
    if (distance >= (nearest.get(square)?.distance ?? (screen.length > 3e4 ? 0.45 : 1))) continue;
    if (raster?.shows(screen[at]!, screen[at + 1]!, screen[at + 2]!) ?? true) nearest.set(square, { at, distance });
  }
  const chosen = Array.from(nearest.values(), ({ at }) => at);
  const [, longest] = extent(norms(Float64Array.from(chosen.flatMap((at) => [...turned.subarray(at, at + 3)])), 3));
  if (!(longest > 0)) return [];
  const pixels = (at: number): number => SPACING * (turned[at]! / longest);
  const path = chosen.map((at) => arrow(screen[at]!, screen[at + 1]!, pixels(at), pixels(at + 1))).join('');
  return [
    `<g class="arrows" fill="none" stroke-linecap="round" stroke-linejoin="round">`,
    `<path stroke="${INK}" stroke-opacity="0.55" stroke-width="2.6" d="${path}"/>`,
    `<path stroke="#fff" stroke-width="1.2" d="${path}"/>`,
    '</g>',
  ];
}

/** Centred on (x, y). */
function arrow(x: number, y: number, dx: number, dy: number): string {
  const length = Math.hypot(dx, dy);
  if (length < 1) return '';
  const head = Math.min(0.45, 6 / length);
  const pair = (a: number, b: number): string => `${a.toFixed(1)} ${b.toFixed(1)}`;
  const barb = (side: number): string => pair(head * (side * dy - dx), head * (-side * dx - dy));
  const tip = `M${pair(x + dx / 2, y + dy / 2)}`;
  return `${tip}l${pair(-dx, -dy)}${tip}l${barb(0.5)}${tip}l${barb(-0.5)}`;
}
