import { BarchanError } from '../../base/errors.js';

const LARGEST = { width: 720, height: 600 };

/** A parallel projection that fits a body into the picture. */
export interface Camera {
  readonly width: number;
  readonly height: number;
  /** For each point x to the right, y down and z towards the eye, in pixels. */
  project(points: Float64Array): Float64Array;
  /** The same for vectors, which keep their lengths. */
  turn(vectors: Float64Array): Float64Array;
}

/** The least and the greatest of every `stride`-th value. */
export function extent(values: Float64Array, first = 0, stride = 1): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = first; i < values.length; i += stride) {
    low = Math.min(low, values[i]!);
    high = Math.max(high, values[i]!);
  }
  return [low, high];
}

/** `body` has `dimWorld` numbers for each point. Only a 3D world is seen from `view`. */
export function cameraFor(body: Float64Array, dimWorld: number, view: readonly number[] = [2, -3, 2]): Camera {
  const axes = axesOf(dimWorld === 3 ? view : [0, 0, 1]);
  const turn = (vectors: Float64Array): Float64Array => {
    const turned = new Float64Array((3 * vectors.length) / dimWorld);
    for (let i = 0, at = 0; i < vectors.length; i += dimWorld)
      for (let a = 0; a < 3; a++, at++)
        for (let w = 0; w < dimWorld; w++) turned[at]! += axes[a]![w]! * vectors[i + w]!;
    return turned;
  };
  const turned = turn(body);
  const box = [0, 1, 2].map((a) => extent(turned, a, 3));
  const [width = 0, height = 0] = box.map(([low, high]) => high - low);
  const scale = Math.min(LARGEST.width / width, LARGEST.height / height);
  if (!(scale > 0 && scale < Infinity))
    throw new BarchanError('not-finite', 'the body shows as a point, or is too large to draw; change view or magnify');
  return {
    width: scale * width,
    height: scale * height,
    turn,
    project: (points) => turn(points).map((x, i) => scale * (x - box[i % 3]![0])),
  };
}

/** Right, down and towards the eye. Seen along z, y is up. */
function axesOf(view: readonly number[]): number[][] {
  const [x = 0, y = 0, z = 0] = view.map((t) => t / Math.hypot(...view));
  const level = Math.hypot(x, y);
  const [a, b] = level === 0 ? [z, 0] : [-y / level, x / level];
  return [
    [a, b, 0],
    [z * b, -z * a, y * a - x * b],
    [x, y, z],
  ];
}
