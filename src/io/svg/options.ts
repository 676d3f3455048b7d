import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkOptions } from '../../base/options.js';
import { GridFunction } from '../../spaces/grid-function.js';
import { colourMaps } from './colour-scale.js';

/** Options of {@link toSvg} and of `writeSvg`. */
export interface SvgOptions {
  /** A line of plain text above the picture. */
  readonly title?: string | undefined;
  /** Draws the edges of the cells where they are large enough to see. The default is `true` only for a bare grid. */
  readonly mesh?: boolean | undefined;
  /** The ends of the colour bar, or of a graph's vertical axis. By default they span the values that are drawn. */
  readonly range?: readonly [low: number, high: number] | undefined;
  /** The colours of the values; a graph has no use for them. The default is `'viridis'`. */
  readonly colourMap?: 'viridis' | 'inferno' | 'turbo' | 'blue-red' | undefined;
  /** Evenly spaced arrows of a vector function on the same grid; `true` takes the function that is drawn. */
  readonly arrows?: boolean | GridFunction | undefined;
  /** Moves each point by a vector function on the same grid; `true` takes the function that is drawn. */
  readonly displacement?: boolean | GridFunction | undefined;
  /** The factor on the displacement. By default the largest one shows as about a tenth of the body's size. */
  readonly magnify?: number | undefined;
  /** The direction from the body to the eye, with z up; it counts only in 3D. The default is `[2, -3, 2]`. */
  readonly view?: readonly [x: number, y: number, z: number] | undefined;
}

export function checkSvgOptions(owner: string, options: SvgOptions): void {
  checkOptions(owner, options, ['title', 'mesh', 'range', 'colourMap', 'arrows', 'displacement', 'magnify', 'view']);
  const check = (key: keyof SvgOptions, wanted: string, isValid: (value: unknown) => boolean): void => {
    if (options[key] !== undefined && !isValid(options[key]))
      throw new BarchanError('invalid-argument', `${key} must be ${wanted}, not ${describe(options[key])}`);
  };
  const maps: unknown[] = Object.keys(colourMaps);
  check('title', 'a string', (value) => typeof value === 'string');
  check('mesh', 'true or false', (value) => typeof value === 'boolean');
  check('range', '[low, high], two finite numbers with low < high', isRange);
  check('colourMap', `one of ${maps.map(describe).join(', ')}`, (value) => maps.includes(value));
  for (const key of ['arrows', 'displacement'] as const)
    check(
      key,
      'true, false or a grid function',
      (value) => typeof value === 'boolean' || value instanceof GridFunction,
    );
  check('magnify', 'a finite number', Number.isFinite);
  check('view', 'a direction [x, y, z]', (value) => areNumbers(value, 3) && value.some((x) => x !== 0));
  if (options.magnify !== undefined && !options.displacement)
    throw new BarchanError('invalid-argument', 'magnify scales a displacement; give the option displacement too');
}

function areNumbers(value: unknown, length: number): value is number[] {
  return Array.isArray(value) && value.length === length && value.every(Number.isFinite);
}

function isRange(value: unknown): boolean {
  return areNumbers(value, 2) && value[0]! < value[1]!;
}
