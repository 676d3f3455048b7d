// Nothing here yields between two collective calls, so the processes stay in step even if a write is not awaited.
import { basename } from 'node:path';
import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkFinite } from '../base/options.js';
import { togetherAtOnce } from '../base/together.js';
import { contentOf, noMembers, sourceOf, type VtuFields } from '../io/vtk/content.js';
import { checkedEncoding, type VtuOptions } from '../io/vtk/options.js';
import { toPvtu } from '../io/vtk/to-pvtu.js';
import { encodeVtu } from '../io/vtk/to-vtu.js';
import { replaceAtOnce } from '../node/files.js';
import { checkedPath } from '../node/paths.js';
import type { PvdSeries } from '../node/pvd-series.js';
import { SeriesIndex } from '../node/series-index.js';
import { communicator } from './communicator.js';

/**
 * Writes `plate.pvtu`, which joins a piece from each process that has cells: `plate-p0.vtu`, `plate-p1.vtu`, …
 * The name may also end in `.vtu`, as in a serial program. All processes must call it, and must share the folder.
 *
 * @example
 * await writeVtu('plate.pvtu', { temperature: u });
 */
export function writeVtu(path: string | URL, fields: VtuFields, options: VtuOptions = {}): Promise<void> {
  return promptly(() => {
    writePieces(checkedPath('writeVtu', path), fields, options);
  });
}

/**
 * Starts a time series for ParaView: `heat.pvd` lists `heat-00000.pvtu`, … beside it, each as {@link writeVtu}
 * writes it. It is valid at every moment. All processes must make each write.
 *
 * @example
 * const series = pvdSeries('heat.pvd');
 * await series.write(0.5, { temperature: u });
 */
export function pvdSeries(path: string | URL): PvdSeries {
  const index = new SeriesIndex(path);
  return {
    write: (time, fields, options = {}) =>
      promptly(() => {
        checkFinite('the time', time);
        const step = index.next(time, '.pvtu');
        writePieces(step.path, fields, options);
        allOrNone(() => {
          if (communicator().rank === 0) replaceAtOnce(index.path, step.index);
        });
        step.commit();
      }),
  };
}

function writePieces(path: string, fields: VtuFields, options: VtuOptions): void {
  const stem = /^(.*[^/\\])\.p?vtu$/is.exec(path)?.[1];
  if (stem === undefined)
    throw new BarchanError('invalid-argument', `writeVtu takes a name that ends in .pvtu, not ${describe(path)}`);
  const encoding = checkedEncoding('writeVtu', options);
  const source = sourceOf(fields);
  const { rank, size } = communicator();
  const content = allOrNone(() => contentOf(source, options));

  // A grid that is not distributed is whole on every process, and the first one writes it.
  const writes = new Float64Array(size);
  if (content.cellCount > 0 && (source.grid.partition || rank === 0)) writes[rank] = 1;
  communicator().allReduce(writes, 'max');
  const writers = [...writes.keys()].filter((each) => writes[each] === 1);
  if (writers.length === 0) throw noMembers(source.grid, options.groupDim ?? source.grid.dim);

  // In this order, the index never names a file that is missing.
  const pieceAt = (writer: number): string => `${stem}-p${writer}.vtu`;
  allOrNone(() => {
    if (writers.includes(rank)) replaceAtOnce(pieceAt(rank), encodeVtu(content, encoding));
  });
  allOrNone(() => {
    if (rank !== writers[0]) return;
    const files = writers.map((writer) => basename(pieceAt(writer)));
    replaceAtOnce(`${stem}.pvtu`, toPvtu(content, files));
  });
}

/** If `work` fails on one process it fails on all, so that a program that catches the error can go on. */
function allOrNone<T>(work: () => T): T {
  return togetherAtOnce(communicator(), work);
}

/** Works now, and reports as the serial writers do. */
function promptly(work: () => void): Promise<void> {
  return new Promise((resolve) => {
    work();
    resolve();
  });
}
