import { escapeXml } from '../xml.js';
import type { ColourScale } from './colour-scale.js';

/** SVG elements that fill a box from the origin, in pixels. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly elements: readonly string[];
}

export const INK = '#1f2430';
const MARGIN = 24;
const BAR = { gap: 28, width: 18, shortest: 220 };
const LEGEND = { step: 22, rows: 27 };
const FONT = { label: 13, title: 18 };
/** An SVG cannot measure text; this is a generous width of a character, in font sizes. */
const CHARACTER = 0.62;
const WIDEST_TITLE = 900;

/** A whole SVG document: the title above, the drawing with its key on the right, and the caption below. */
export function figure(drawing: Drawing, key: Drawing, title: string | undefined, caption: string): string {
  const top = MARGIN + (title ? 2 * FONT.title : 0);
  const inner = Math.max(drawing.height, key.height);
  const content = drawing.width + BAR.gap + key.width;
  const titleWidth = textWidth(title ?? '', FONT.title);
  const room = Math.max(content, Math.min(titleWidth, WIDEST_TITLE), textWidth(caption, FONT.label));
  const left = MARGIN + (room - content) / 2;
  const width = Math.ceil(room + 2 * MARGIN);
  const height = Math.ceil(top + inner + 2 * FONT.label + MARGIN);
  const titleSize = short(FONT.title * Math.min(1, room / titleWidth));
  const centred = `x="${width / 2}" text-anchor="middle"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
      ` role="img" font-family="Helvetica, Arial, sans-serif" font-size="${FONT.label}" fill="${INK}">`,
    `<title>${escapeXml(title ?? caption)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...(title ? [`<text ${centred} y="${MARGIN + 14}" font-size="${titleSize}">${escapeXml(title)}</text>`] : []),
    ...placed(drawing, left, top + (inner - drawing.height) / 2),
    ...placed(key, left + drawing.width + BAR.gap, top),
    `<text ${centred} y="${short(top + inner + 2 * FONT.label)}" fill="#5c6370">${escapeXml(caption)}</text>`,
    '</svg>\n',
  ].join('\n');
}

/** Names beside their colours. */
export function legend(entries: readonly { label: string; colour: string }[]): Drawing {
  const shown = entries.length > LEGEND.rows ? entries.slice(0, LEGEND.rows - 1) : entries;
  const rows =
    shown === entries ? shown : [...shown, { label: `and ${entries.length - shown.length} more`, colour: 'none' }];
  return {
    width: Math.max(0, ...rows.map(({ label }) => LEGEND.step + textWidth(label))),
    height: LEGEND.step * rows.length,
    elements: rows.flatMap(({ label, colour }, i) => [
      `<rect y="${LEGEND.step * i}" width="14" height="14" rx="3" fill="${colour}"/>`,
      `<text x="${LEGEND.step}" y="${LEGEND.step * i + 12}">${escapeXml(label)}</text>`,
    ]),
  };
}

export function colourBar({ bands, ticks }: ColourScale, beside: number): Drawing {
  const height = Math.max(beside, BAR.shortest);
  const y = (at: number): number => short(height * (1 - at));
  const marks = ticks.map(({ at }) => `M${BAR.width} ${y(at)}h5`).join('');
  const labelsAt = BAR.width + 9;
  return {
    width: labelsAt + Math.max(...ticks.map(({ label }) => textWidth(label, FONT.label))),
    height,
    elements: [
      // Each band reaches the top and is covered by the next, which leaves no seam.
      ...bands.map(({ from, colour }) => `<rect width="${BAR.width}" height="${y(from)}" fill="${colour}"/>`),
      `<path d="M0 0h${BAR.width}V${y(0)}H0z${marks}" fill="none" stroke="${INK}"/>`,
      ...ticks.map(({ at, label }) => `<text x="${labelsAt}" y="${y(at)}" dy="0.35em">${label}</text>`),
    ],
  };
}

function placed({ elements }: Drawing, x: number, y: number): string[] {
  return [`<g transform="translate(${Math.round(x)} ${Math.round(y)})">`, ...elements, '</g>'];
}

export function textWidth(text: string, fontSize = FONT.label): number {
  const wide = text.match(/[\u2e80-\ud7ff]/g)?.length ?? 0;
  return (text.length + wide) * CHARACTER * fontSize;
}

export function short(length: number): number {
  return Math.round(length * 100) / 100;
}
