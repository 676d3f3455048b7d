import type { Progress } from '../../base/progress.js';

const FLOPS_BETWEEN_PAUSES = 1e7;
/** Work that is over sooner than this reports no fraction. */
const FLOPS_BETWEEN_REPORTS = 1e8;

/** Counts the work of a factorisation against its forecast, and tells when to pause and what to report. */
export class Pace {
  private done = 0;
  private paused = 0;
  private reported = 0;

  constructor(
    private readonly total: number,
    private readonly message: string,
  ) {}

  /** Tells whether a pause is due. */
  add(flops: number): boolean {
    return (this.done += flops) - this.paused >= FLOPS_BETWEEN_PAUSES;
  }

  /** What to yield. Delayed pivots can make the work larger than the forecast. */
  pause(): Progress | undefined {
    const { done, total, message } = this;
    this.paused = done;
    if (done - this.reported < Math.max(FLOPS_BETWEEN_REPORTS, total / 100)) return undefined;
    this.reported = done;
    return { stage: 'factorisation', message, fraction: Math.min(1, done / total) };
  }
}
