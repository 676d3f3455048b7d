import { reduce } from '../base/communicator.js';
import { BarchanError } from '../base/errors.js';
import type { Grid } from '../grid/grid.js';
import { tryLocate, type Location } from '../grid/locate.js';
import type { Partition } from '../grid/partition.js';

let isApart = false;

/** Runs a loop over cells. The processes are out of step there, so what it calls back must not wait for the others. */
export function apart(loop: () => void): void {
  const before = isApart;
  isApart = true;
  try {
    loop();
  } finally {
    isApart = before;
  }
}

/**
 * Fills `values` for a point of a distributed grid, by `evaluate` on one process that holds it. All must ask for the same
 * point, except within {@link apart}, where each keeps to the cells that it holds.
 */
export function evaluateOnHolder(
  grid: Grid,
  { communicator, interiorCount }: Partition,
  point: readonly number[],
  values: Float64Array,
  evaluate: (location: Location) => void,
): void {
  const location = tryLocate(grid, point);
  const where = (): string => `the point (${Array.from(point).join(', ')})`;
  if (isApart) {
    if (location === undefined)
      throw new BarchanError(
        'point-outside',
        `${where()} is in no cell of process ${communicator.rank}, and a coefficient or an integrand cannot ask the ` +
          'others; evaluate the function there beforehand, or put both on one grid',
      );
    evaluate(location);
    return;
  }
  const { rank, size } = communicator;
  const bounds = Float64Array.from([...point, ...Array.from(point, (x) => -x)]);
  communicator.allReduce(bounds, 'max');
  if (point.some((_, w) => bounds[w] !== -bounds[point.length + w]!))
    throw new BarchanError(
      'invalid-argument',
      `process ${rank} asks for ${where()} and another for a different one; all must ask for the same points in turn`,
    );
  // On a border, every process may find a ghost first, so ghosts count too, but last.
  const claim = location === undefined ? Infinity : rank + (location.cell < interiorCount ? 0 : size);
  const best = reduce(communicator, claim, 'min');
  if (best === Infinity)
    throw new BarchanError(
      'point-outside',
      `${where()} is outside the grid; choose a point in a cell (on a curved boundary, the mesh may fall short of the true shape)`,
    );
  values.fill(0);
  if (claim === best) evaluate(location!);
  communicator.allReduce(values, 'sum');
}
