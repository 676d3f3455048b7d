import { strFromU8, strToU8, zlibSync } from 'fflate';
import { crc32 } from '../bytes.js';

/** A PNG image as a data URL. `pixels` has red, green and blue bytes, row by row. */
export function pngUrl(pixels: Uint8Array, width: number, height: number): string {
  const row = 3 * width;
  // Each row starts with the number of its filter; 0 is none.
  const rows = new Uint8Array((row + 1) * height);
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * row, (y + 1) * row), y * (row + 1) + 1);
  const header = `${word(width)}${word(height)}\x08\x02\0\0\0`;
  const chunks = [`IHDR${header}`, `IDAT${strFromU8(zlibSync(rows), true)}`, 'IEND'];
  const body = chunks.map((chunk) => word(chunk.length - 4) + chunk + word(crc32(strToU8(chunk, true))));
  return `data:image/png;base64,${btoa(`\x89PNG\r\n\x1a\n${body.join('')}`)}`;
}

function word(value: number): string {
  return String.fromCharCode(...[24, 16, 8, 0].map((shift) => (value >>> shift) & 255));
}
