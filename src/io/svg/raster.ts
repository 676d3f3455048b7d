import type { Camera } from './camera.js';
import type { Skin } from './skin.js';

/** Dots along one pixel of the picture. */
export const DOTS = 2;

/** For each dot of the picture, the nearest piece of a surface. An empty rim, one dot wide, surrounds the body. */
export class Raster {
  readonly width: number;
  readonly height: number;
  /** -1 where there is none. */
  readonly patches: Int32Array;
  readonly depths: Float32Array;
  readonly values: Float64Array;
  /** Three for each dot: the unit normal on the side of the eye. */
  readonly normals: Float32Array;

  constructor(skin: Skin, camera: Camera, screen: Float64Array, values: Float64Array) {
    this.width = Math.ceil(DOTS * camera.width) + 2;
    this.height = Math.ceil(DOTS * camera.height) + 2;
    const size = this.width * this.height;
    this.patches = new Int32Array(size).fill(-1);
    this.depths = new Float32Array(size).fill(-Infinity);
    this.values = new Float64Array(size);
    this.normals = new Float32Array(3 * size);
    const dots = screen.map((x) => DOTS * x + 0.5);
    for (let patch = 0; patch < skin.count; patch++) {
      const { corners } = skin.lattice(patch);
      const first = skin.offsets[patch]!;
      for (let i = 0; i < corners.length; i += 3)
        this.fill(patch, dots, values, first + corners[i]!, first + corners[i + 1]!, first + corners[i + 2]!);
    }
  }

  /** Whether nothing lies more than a few pixels in front of a point on the screen. */
  shows(x: number, y: number, z: number): boolean {
    return this.depths[Math.round(DOTS * y) * this.width + Math.round(DOTS * x)]! < DOTS * (z + 3);
  }

  private fill(patch: number, dots: Float64Array, values: Float64Array, a: number, b: number, c: number): void {
    const [x, y, z] = [dots[3 * a]!, dots[3 * a + 1]!, dots[3 * a + 2]!];
    const [bx, by, bz] = [dots[3 * b]! - x, dots[3 * b + 1]! - y, dots[3 * b + 2]! - z];
    const [cx, cy, cz] = [dots[3 * c]! - x, dots[3 * c + 1]! - y, dots[3 * c + 2]! - z];
    const [nx, ny, nz] = [by * cz - bz * cy, bz * cx - bx * cz, bx * cy - by * cx];
    if (Math.abs(nz) < 1e-9) return;
    const unit = Math.sign(nz) / Math.hypot(nx, ny, nz);
    const [right, bottom] = [x + Math.max(0, bx, cx), y + Math.max(0, by, cy)];
    for (let j = Math.ceil(y + Math.min(0, by, cy)); j <= bottom; j++)
      for (let i = Math.ceil(x + Math.min(0, bx, cx)); i <= right; i++) {
        // The dot is a + s (b − a) + t (c − a).
        const s = ((i - x) * cy - (j - y) * cx) / nz;
        const t = ((j - y) * bx - (i - x) * by) / nz;
        const depth = z + s * bz + t * cz;
        const dot = j * this.width + i;
        if (Math.min(s, t, 1 - s - t) < -1e-9 || depth <= this.depths[dot]!) continue;
        this.patches[dot] = patch;
        this.depths[dot] = depth;
        this.values[dot] = values[a]! + s * (values[b]! - values[a]!) + t * (values[c]! - values[a]!);
        this.normals[3 * dot] = nx * unit;
        this.normals[3 * dot + 1] = ny * unit;
        this.normals[3 * dot + 2] = nz * unit;
      }
  }
}
