import { checkFinite } from '../base/options.js';
import type { VtuFields } from '../io/vtk/content.js';
import type { VtuOptions } from '../io/vtk/options.js';
import { vtuBytes } from '../io/vtk/to-vtu.js';
import { writeAtomically } from './files.js';
import { SeriesIndex } from './series-index.js';

/** A time series on disk. It holds no file open, so there is nothing to close. */
export interface PvdSeries {
  /** Adds the fields as they are at the call, as {@link writeVtu} takes them. Times must rise; the grid may change. */
  readonly write: (time: number, fields: VtuFields, options?: VtuOptions) => Promise<void>;
}

/**
 * Starts a time series for ParaView: `heat.pvd` lists `heat-00000.vtu`, `heat-00001.vtu`, … beside it. It is valid
 * at every moment, so a run that is killed keeps all that it had written. The first write replaces an older series,
 * and creates missing folders.
 *
 * @example
 * const series = pvdSeries('heat.pvd');
 * await series.write(0.5, { temperature: u });
 */
export function pvdSeries(path: string | URL): PvdSeries {
  const index = new SeriesIndex(path);
  let queue: Promise<unknown> = Promise.resolve();

  const append = async (time: number, content: Uint8Array): Promise<void> => {
    const step = index.next(time, '.vtu');
    // In this order, the index never names a file that is missing.
    await writeAtomically(step.path, content);
    await writeAtomically(index.path, step.index);
    step.commit();
  };

  return {
    async write(time, fields, options) {
      checkFinite('the time, which write takes first,', time);
      const content = vtuBytes('write', fields, options);
      const written = queue.then(() => append(time, content));
      // The caller hears of a failure, and later writes go on without that step.
      queue = written.catch(() => undefined);
      await written;
    },
  };
}
