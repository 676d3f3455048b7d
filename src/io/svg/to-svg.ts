import { BarchanError } from '../../base/errors.js';
import { checkOptions, describe } from '../../base/options.js';
import { checkGridFunction, type AnyGridFunction } from '../../spaces/grid-function.js';
import { fieldsOf, type SampledField } from '../../spaces/sampling.js';
import { colourPlot, extent } from './colour-plot.js';
import { colourMaps, colourScale, formatNumber } from './colour-scale.js';
import { figure, INK } from './figure.js';
import { triangulate } from './triangulation.js';

/** Options of {@link toSvg}. */
export interface SvgOptions {
  /** A line of plain text above the picture. */
  readonly title?: string | undefined;
  /** Draws the edges of the cells; a large mesh is shaded where they are too fine to see. The default is `false`. */
  readonly mesh?: boolean | undefined;
  /** The ends of the colour bar; values past an end take its colour. By default the bar spans the function's values. */
  readonly range?: readonly [low: number, high: number] | undefined;
  /** The default is `'viridis'`. */
  readonly colourMap?: 'viridis' | 'inferno' | 'turbo' | 'blue-red' | undefined;
}

/**
 * An SVG picture of a function on a plane grid: filled contours and a colour bar. A vector shows as its length.
 * The picture's size follows the length of the contours, not the number of cells.
 *
 * @example
 * const svg = toSvg(u, { title: 'Temperature in °C', mesh: true });
 */
export function toSvg(u: AnyGridFunction, options: SvgOptions = {}): string {
  checkSvgOptions(options);
  const { title, mesh = false, range, colourMap = 'viridis' } = options;
  const field = planeField(u);
  const triangulation = triangulate(field);
  const [low, high] = extent(triangulation.values);
  if (!Number.isFinite(high - low))
    throw new BarchanError('not-finite', "the function's range of values overflows; scale it down to draw it");
  const scale = colourScale(...(range ?? [low, high]), colourMaps[colourMap], range === undefined);
  const caption = `${field.components > 1 ? 'magnitude: ' : ''}min ${formatNumber(low, 4)}, max ${formatNumber(high, 4)}`;
  const meshColour = colourMap === 'viridis' || colourMap === 'inferno' ? '#fff' : INK;
  return figure(colourPlot(triangulation, scale, mesh ? meshColour : undefined), scale, title, caption);
}

function planeField(u: AnyGridFunction): SampledField {
  checkGridFunction('toSvg', u);
  const fields = fieldsOf('u', u);
  if (fields.length > 1) {
    const names = fields.map(({ name }) => name).join(', ');
    throw new BarchanError(
      'invalid-argument',
      `a picture shows one field, but this function has ${names}; pick one with u.child`,
    );
  }
  const { dim, dimWorld } = fields[0]!.grid;
  if (dim !== 2 || dimWorld !== 2)
    throw new BarchanError(
      'unsupported',
      `a picture needs a 2D grid in the plane, not a ${dim}D grid in ${dimWorld}D; write a VTU file and open it in ParaView`,
    );
  return fields[0]!;
}

function checkSvgOptions(options: SvgOptions): void {
  checkOptions('toSvg', options, ['title', 'mesh', 'range', 'colourMap']);
  const check = (key: keyof SvgOptions, wanted: string, isValid: (value: unknown) => boolean): void => {
    if (options[key] !== undefined && !isValid(options[key]))
      throw new BarchanError('invalid-argument', `${key} must be ${wanted}, not ${describe(options[key])}`);
  };
  const maps: unknown[] = Object.keys(colourMaps);
  check('title', 'a string', (value) => typeof value === 'string');
  check('mesh', 'true or false', (value) => typeof value === 'boolean');
  check('range', '[low, high], two finite numbers with low < high', isRange);
  check('colourMap', `one of ${maps.map(describe).join(', ')}`, (value) => maps.includes(value));
}

function isRange(value: unknown): boolean {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1];
}
