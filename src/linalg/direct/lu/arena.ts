import { Region } from '../../engine/region.js';

const WHAT = 'the factors of the matrix';
const CURE = 'Choose an iterative solver, or a coarser grid';
const GROWTH = 1.5;

/**
 * The memory of one LU factorisation, in bytes. The factors fill it from the start, and a stack fills it from the end.
 * Each front is summed and eliminated between the two, where its columns of L then stay.
 */
export class Arena {
  region: Region;
  stacked = 0;

  /** The first `used` bytes are the caller's. */
  constructor(
    public used: number,
    bytes: number,
  ) {
    this.region = regionOf(bytes);
  }

  /** The place of what was pushed last when the stack had this height. */
  inStack(height: number): number {
    return this.region.bytes - height;
  }

  /** Makes sure of some room after the factors, and keeps what is there. Only delayed pivots need more than was planned. */
  ensure(room: number): void {
    const { region, used, stacked } = this;
    if (used + room + stacked <= region.bytes) return;
    const larger = regionOf(GROWTH * (used + room + stacked));
    larger.views.f64.set(region.f64(0, (region.bytes - stacked) / 8));
    larger.views.f64.set(region.f64(region.bytes - stacked, stacked / 8), (larger.bytes - stacked) / 8);
    region.release();
    this.region = larger;
  }
}

const regionOf = (bytes: number): Region => new Region(64 * Math.ceil(bytes / 64), WHAT, CURE);
