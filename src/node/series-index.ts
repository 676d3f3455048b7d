import { basename, dirname, join, resolve } from 'node:path';
import { BarchanError } from '../base/errors.js';
import { pvdEntry, toPvd } from '../io/vtk/to-pvd.js';
import { checkedTarget } from './paths.js';

interface Step {
  readonly path: string;
  /** The `.pvd` file with this step. */
  readonly index: string;
  /** Makes the step count, once both files are written. */
  commit(): void;
}

/** The names and times of a `.pvd` series. It writes nothing. */
export class SeriesIndex {
  readonly path: string;
  private readonly stem: string;
  private entries = '';
  private count = 0;
  private latest = -Infinity;

  constructor(path: string | URL) {
    this.path = resolve(checkedTarget('pvdSeries', path, '.pvd'));
    this.stem = basename(this.path).slice(0, -'.pvd'.length);
  }

  next(time: number, extension: string): Step {
    if (time <= this.latest)
      throw new BarchanError('invalid-argument', `the times of a series must rise, and ${time} follows ${this.latest}`);
    const file = `${this.stem}-${String(this.count).padStart(5, '0')}${extension}`;
    const entries = this.entries + pvdEntry(time, file);
    return {
      path: join(dirname(this.path), file),
      index: toPvd(entries),
      commit: () => {
        [this.entries, this.count, this.latest] = [entries, this.count + 1, time];
      },
    };
  }
}
