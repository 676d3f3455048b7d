import { basename, dirname, join, resolve } from 'node:path';
import { BarchanError } from '../base/errors.js';
import { checkFinite, describe } from '../base/options.js';
import type { VtuFields } from '../io/vtk/content.js';
import { pvdEntry, toPvd } from '../io/vtk/to-pvd.js';
import { toVtu, type VtuOptions } from '../io/vtk/to-vtu.js';
import { checkedPath, writeAtomically } from './files.js';

/** A time series on disk. It holds no file open, so there is nothing to close. */
export interface PvdSeries {
  /** Adds the fields as they are at the call, as {@link writeVtu} takes them. Times must rise; the grid may change. */
  readonly write: (time: number, fields: VtuFields, options?: VtuOptions) => Promise<void>;
}

/**
 * Starts a time series for ParaView: `heat.pvd` lists `heat-00000.vtu`, `heat-00001.vtu`, … beside it. It is valid
 * at every moment, so a run that is killed keeps all that it had written. The first write replaces an older series.
 *
 * @example
 * const series = pvdSeries('heat.pvd');
 * await series.write(0.5, { temperature: u });
 */
export function pvdSeries(path: string | URL): PvdSeries {
  const index = resolve(checkedPath('pvdSeries', path));
  const stem = /^(.+)\.pvd$/is.exec(basename(index))?.[1];
  if (stem === undefined)
    throw new BarchanError('invalid-argument', `pvdSeries takes a name that ends in .pvd, not ${describe(index)}`);
  let entries = '';
  let count = 0;
  let latest = -Infinity;
  let queue: Promise<unknown> = Promise.resolve();

  const append = async (time: number, content: Uint8Array | string): Promise<void> => {
    if (time <= latest)
      throw new BarchanError('invalid-argument', `the times of a series must rise, and ${time} follows ${latest}`);
    const file = `${stem}-${String(count).padStart(5, '0')}.vtu`;
    const longer = entries + pvdEntry(time, file);
    // In this order, the index never names a file that is missing.
    await writeAtomically(join(dirname(index), file), content);
    await writeAtomically(index, toPvd(longer));
    [entries, count, latest] = [longer, count + 1, time];
  };

  return {
    async write(time, fields, options) {
      checkFinite('the time', time);
      const content = toVtu(fields, options);
      const written = queue.then(() => append(time, content));
      // The caller hears of a failure, and later writes go on without that step.
      queue = written.catch(() => undefined);
      await written;
    },
  };
}
