import { BarchanError } from '../../base/errors.js';
import { checkFinite, checkPositive } from '../../base/options.js';
import { timesFrom } from './decimal-times.js';

/** The times to step through. */
export interface TimeSpan {
  /** 0 by default. */
  readonly start?: number | undefined;
  /** The last step is shortened to land on it. */
  readonly end: number;
  /** The length of a step. */
  readonly dt: number;
}

/** Counts steps from start to end. Equal steps are multiplied, not added, so rounding does not pile up. */
export class Clock {
  time: number;
  /** The number of finished steps. */
  index = 0;
  private readonly start: number;
  private readonly end: number;
  private readonly dt: number;
  private readonly rounding: number;
  /** Where the run of whole steps began. */
  private anchor: { readonly timeAfter: (steps: number) => number; readonly index: number };

  constructor({ start = 0, end, dt }: TimeSpan) {
    checkFinite('start', start);
    checkFinite('end', end);
    checkPositive('dt', dt);
    if (end < start) throw new BarchanError('invalid-argument', `end is ${end}, which is before the start, ${start}`);
    [this.time, this.start, this.end, this.dt] = [start, start, end, dt];
    this.anchor = { timeAfter: timesFrom(start, dt), index: 0 };
    this.rounding = 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
    if (dt <= this.rounding)
      throw new BarchanError('invalid-argument', `dt is ${dt}, which is lost in the rounding of times near ${end}`);
  }

  get isDone(): boolean {
    return this.time === this.end;
  }

  get timeLeft(): number {
    return this.end - this.time;
  }

  /** How many more steps have the whole length, if no operator shortens one. */
  get stepsLeft(): number {
    return Math.floor((this.timeLeft + this.rounding) / this.dt);
  }

  /** The share of the run that is done. */
  get share(): number {
    return (this.time - this.start) / (this.end - this.start);
  }

  /** The length of the next step. One that is whole but for rounding is exactly `dt`, so its matrix can be reused. */
  get nextDt(): number {
    return this.timeLeft < this.dt - this.rounding ? this.timeLeft : this.dt;
  }

  /** The time after a step of this length. */
  after(dt: number): number {
    const { anchor } = this;
    const time = dt === this.dt ? anchor.timeAfter(this.index + 1 - anchor.index) : this.time + dt;
    return time >= this.end - this.rounding ? this.end : time;
  }

  /** Finishes a step. */
  advance(dt: number): void {
    this.time = this.after(dt);
    this.index++;
    if (dt !== this.dt) this.anchor = { timeAfter: timesFrom(this.time, this.dt), index: this.index };
  }
}
