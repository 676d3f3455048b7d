import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { Grid } from '../../grid/grid.js';
import { GridFunction } from '../../spaces/grid-function.js';
import { fieldsOf, type SampledField } from '../../spaces/sampling.js';
import { pathHint } from '../fields.js';
import { bodyPlot, magnification, type Scene } from './body-plot.js';
import { extent } from './camera.js';
import { colourMaps, colourScale, formatNumber } from './colour-scale.js';
import { colourBar, figure, INK } from './figure.js';
import { graph } from './graph.js';
import { groupPaint } from './groups.js';
import { checkSvgOptions, type SvgOptions } from './options.js';
import { Skin } from './skin.js';

/**
 * An SVG picture of a function: a graph in 1D, filled contours in 2D, and the lit surface in 3D. In colour, a vector
 * shows as its length. A grid alone shows its cells and groups. The picture stays small however many cells there are.
 *
 * @example
 * const svg = toSvg(u, { title: 'Temperature in °C', mesh: true });
 */
export function toSvg(subject: GridFunction | Grid, options?: SvgOptions): string {
  return svgText('toSvg', subject, options);
}

/** {@link toSvg}, with the name of the function that the user called. */
export function svgText(owner: string, subject: GridFunction | Grid, options: SvgOptions = {}): string {
  if (!(subject instanceof GridFunction || subject instanceof Grid))
    throw new BarchanError(
      'invalid-argument',
      `${owner} draws one grid function or a grid, not ${describe(subject)}${pathHint(subject, 'writeSvg')}`,
    );
  checkSvgOptions(owner, options);
  checkWhole(subject instanceof Grid ? subject : subject.space.grid);
  if (subject instanceof Grid) return gridPicture(subject, options);
  const field = onlyField(subject);
  return field.grid.dimWorld === 1 ? graphPicture(field, options) : fieldPicture(field, options);
}

function checkWhole(grid: Grid): void {
  if (grid.partition !== undefined)
    throw new BarchanError(
      'unsupported',
      "a picture needs the whole grid, and this one is distributed; write a .pvtu file with writeVtu from 'barchan/mpi'",
    );
}

function fieldPicture(field: SampledField, options: SvgOptions): string {
  const { title, mesh = false, range, colourMap = 'viridis' } = options;
  const scene = sceneOf(field, options);
  const plot = bodyPlot(scene);
  const [low, high] = finiteExtent(plot.values);
  const scale = colourScale(...(range ?? [low, high]), colourMaps[colourMap], range === undefined);
  const what = [field.components > 1 ? 'magnitude' : '', field.grid.dim === 3 ? 'on the surface' : ''].join(' ').trim();
  const moved = scene.displacement ? `; displacement × ${formatNumber(scene.displacement.factor, 4)}` : '';
  const meshColour = colourMap === 'viridis' || colourMap === 'inferno' ? '#fff' : INK;
  const drawing = { ...plot.camera, elements: plot.paint(scale, mesh ? meshColour : undefined) };
  const caption = `${what && `${what}: `}${extremes(low, high)}${moved}`;
  return figure(drawing, colourBar(scale, drawing.height), title, caption);
}

function graphPicture(field: SampledField, options: SvgOptions): string {
  refuse(options, ['arrows', 'displacement'], 'the graph of a function in 1D');
  const skin = new Skin(field.grid);
  const values = skin.sample(field);
  const caption = extremes(...finiteExtent(values));
  return figure(...graph(skin, values, options), options.title, caption);
}

function gridPicture(grid: Grid, options: SvgOptions): string {
  refuse(options, ['arrows', 'displacement', 'range', 'colourMap'], 'a bare grid');
  const groups = groupPaint(grid);
  const plot = bodyPlot({ ...sceneOf(groups.field, options), ofFacet: groups.ofFacet });
  const elements = [...plot.paint(groups, options.mesh === false ? undefined : INK), ...groups.marks(plot.camera)];
  const caption = `cells: ${grid.cellCount}, vertices: ${grid.vertexCount}`;
  return figure({ ...plot.camera, elements }, groups.key, options.title, caption);
}

function sceneOf(field: SampledField, options: SvgOptions): Scene {
  const vectorField = (key: 'arrows' | 'displacement'): SampledField | undefined => {
    const given = options[key];
    if (!given) return undefined;
    const vectors = given === true ? field : onlyField(given);
    const { dimWorld } = field.grid;
    if (vectors.grid !== field.grid)
      throw new BarchanError('space-mismatch', `${key} must be on the grid of the function that is drawn`);
    if (vectors.components !== dimWorld)
      throw new BarchanError(
        'invalid-argument',
        `${key} needs a function with ${dimWorld} components, but this one has ${vectors.components}`,
      );
    return vectors;
  };
  const shifts = vectorField('displacement');
  const displacement = shifts && { field: shifts, factor: options.magnify ?? magnification(shifts) };
  return { field, arrows: vectorField('arrows'), displacement, view: options.view };
}

function onlyField(u: GridFunction): SampledField {
  const fields = fieldsOf('u', u);
  if (fields.length > 1) {
    const names = fields.map(({ name }) => name).join(', ');
    throw new BarchanError(
      'invalid-argument',
      `a picture shows one field, but this function has ${names}; pick one with u.child`,
    );
  }
  return fields[0]!;
}

function refuse(options: SvgOptions, keys: readonly (keyof SvgOptions)[], picture: string): void {
  const given = keys.find((key) => options[key]);
  if (given) throw new BarchanError('invalid-argument', `${given} does not apply to ${picture}; leave it out`);
}

function finiteExtent(values: Float64Array): [low: number, high: number] {
  const [low, high] = extent(values);
  if (!Number.isFinite(high - low))
    throw new BarchanError('not-finite', "the function's range of values overflows; scale it down to draw it");
  return [low, high];
}

function extremes(low: number, high: number): string {
  return `min ${formatNumber(low, 4)}, max ${formatNumber(high, 4)}`;
}
