import type { SampledField } from '../../spaces/sampling.js';
import { arrowElements } from './arrows.js';
import { cameraFor, extent, type Camera } from './camera.js';
import { colourPlot } from './colour-plot.js';
import type { Bands } from './colour-scale.js';
import { curvePlot } from './curve-plot.js';
import { Raster } from './raster.js';
import { Skin } from './skin.js';
import { surfacePlot } from './surface-plot.js';
import { norms, triangulate, type Displacement } from './triangulation.js';

export interface Scene {
  readonly field: SampledField;
  readonly arrows: SampledField | undefined;
  readonly displacement: Displacement | undefined;
  readonly view: readonly number[] | undefined;
  /** For a solid, a value for each facet that replaces the field's, unless it is 0. */
  readonly ofFacet?: Int32Array;
}

/** A body in the picture, ready to be painted once the colours of its values are chosen. */
export interface BodyPlot {
  readonly camera: Camera;
  readonly values: Float64Array;
  paint(scale: Bands, meshColour: string | undefined): string[];
}

export function bodyPlot(scene: Scene): BodyPlot {
  const { dim, dimWorld } = scene.field.grid;
  return dim === 2 && dimWorld === 2 ? planePlot(scene) : skinPlot(scene);
}

/** The factor, to one digit, that makes the largest displacement a tenth of the body's size. */
export function magnification(field: SampledField): number {
  const { coordinates, dimWorld } = field.grid;
  const sides = Array.from({ length: dimWorld }, (_, w) => extent(coordinates, w, dimWorld));
  const size = Math.max(...sides.map(([low, high]) => high - low));
  const factor = size / 10 / extent(norms(new Skin(field.grid).sample(field), dimWorld))[1];
  return Number.isFinite(factor) ? Number(factor.toPrecision(1)) : 1;
}

function planePlot({ field, arrows, displacement }: Scene): BodyPlot {
  const triangulation = triangulate(field, displacement);
  const camera = cameraFor(triangulation.positions, 2);
  const positions = camera.project(triangulation.positions).filter((_, i) => i % 3 < 2);
  const arrowsOf = (vectors: SampledField): string[] => {
    const skin = new Skin(field.grid);
    return arrowElements(camera, camera.project(displaced(skin, displacement)), skin.sample(vectors));
  };
  return {
    camera,
    values: triangulation.values,
    paint: (scale, meshColour) => [
      ...colourPlot({ ...triangulation, positions }, scale, meshColour),
      ...(arrows ? arrowsOf(arrows) : []),
    ],
  };
}

function skinPlot({ field, arrows, displacement, view, ofFacet }: Scene): BodyPlot {
  const { grid, components } = field;
  const skin = new Skin(grid);
  const positions = displaced(skin, displacement);
  const camera = cameraFor(positions, grid.dimWorld, view);
  const screen = camera.project(positions);
  const values = components === 1 ? skin.sample(field) : norms(skin.sample(field), components);
  if (ofFacet && grid.dim === 3)
    grid.facets.boundary.forEach((facet, patch) => {
      if (ofFacet[facet]) values.fill(ofFacet[facet], skin.offsets[patch], skin.offsets[patch + 1]);
    });
  const raster = grid.dim > 1 ? new Raster(skin, camera, screen, values) : undefined;
  return {
    camera,
    values,
    paint: (scale, meshColour) => [
      ...(raster
        ? [surfacePlot(raster, skin.count, scale, meshColour)]
        : curvePlot(skin, screen, values, scale, meshColour !== undefined)),
      ...(arrows ? arrowElements(camera, screen, skin.sample(arrows), raster) : []),
    ],
  };
}

function displaced(skin: Skin, displacement: Displacement | undefined): Float64Array {
  if (!displacement) return skin.positions();
  const shifts = skin.sample(displacement.field);
  return skin.positions().map((x, i) => x + displacement.factor * shifts[i]!);
}
