import type { Communicator } from '../base/communicator.js';
import { BarchanError } from '../base/errors.js';
import type { Grid } from '../grid/grid.js';
import { locateNearest, tryLocate } from '../grid/locate.js';
import { nest, widthOf } from './evaluation.js';
import { GridFunction } from './grid-function.js';
import { isPlainObject } from './value-shape.js';

type Point = readonly number[];
type AtPoint = (point: Point) => unknown;

/** The same data, whose error for a point outside the grid of a grid function names the option of `interpolate`. */
export function refusingOutside(grid: Grid, data: unknown): unknown {
  return replaceFields(grid, data, (u) => (point) => {
    try {
      return u.at(point);
    } catch (error) {
      if (!(error instanceof BarchanError && error.code === 'point-outside')) throw error;
      const cure = "To take the value at the grid's nearest point, pass { outside: 'nearest' } to interpolate";
      throw new BarchanError(error.code, `${error.message}. ${cure}`, { cause: error });
    }
  });
}

/**
 * What `run` makes of the data, with each grid function on another grid continued by the value at its nearest point.
 * If one is distributed, all processes must call this, and it runs twice: first to learn what to ask of the others.
 */
export function withNearestValues<Result>(grid: Grid, data: unknown, run: (data: unknown) => Result): Result {
  const distributed: DistributedField[] = [];
  const continued = replaceFields(grid, data, (u) => {
    const { grid: own } = u.space;
    if (own.partition === undefined) return (point) => u.valueIn(locateNearest(own, point));
    const field = new DistributedField(u, own.partition.communicator);
    distributed.push(field);
    return (point) => field.at(point);
  });
  if (distributed.length > 0) run(continued);
  for (const field of distributed) field.askOthers();
  return run(continued);
}

/** Replaces the grid functions on other grids, alone or in a table by cell group. */
function replaceFields(grid: Grid, data: unknown, replace: (u: GridFunction) => AtPoint): unknown {
  const replaced = (entry: unknown): unknown =>
    entry instanceof GridFunction && entry.space.grid !== grid ? replace(entry as GridFunction) : entry;
  if (!isPlainObject(data)) return replaced(data);
  return Object.fromEntries(Object.entries(data).map(([key, entry]) => [key, replaced(entry)]));
}

/** Notes the points that are in no cell of this process, and after `askOthers` gives their values in the same order. */
class DistributedField {
  private readonly width: number;
  private readonly questions: number[] = [];
  /** For each question, a distance and then the values there. */
  private answers: Float64Array | undefined;
  private next = 0;

  constructor(
    private readonly u: GridFunction,
    private readonly communicator: Communicator,
  ) {
    this.width = widthOf(u.space, 'value');
  }

  at(point: Point): unknown {
    const { space } = this.u;
    // A point off a surface may be near a cell of this process, and nearer to one of another.
    const location = tryLocate(space.grid, point);
    if (location && space.dim === space.dimWorld) return this.u.valueIn(location);
    if (this.answers) return nest(space, 'value', this.answers.subarray(this.next + 1, (this.next += 1 + this.width)));
    this.questions.push(...point);
    return nest(space, 'value', new Float64Array(this.width));
  }

  askOthers(): void {
    const { communicator, width } = this;
    const questions = Float64Array.from(this.questions);
    const others = Array.from({ length: communicator.size }, (_, rank) => rank).filter(
      (rank) => rank !== communicator.rank,
    );
    const asked = communicator.exchange(new Map(questions.length > 0 ? others.map((rank) => [rank, questions]) : []));
    const replies = communicator.exchange(
      new Map([...asked].map(([rank, points]) => [rank, this.answer(new Float64Array(points))])),
    );
    const best = this.answer(questions);
    for (const rank of others.filter((other) => replies.has(other))) {
      const reply = new Float64Array(replies.get(rank)!);
      for (let at = 0; at < best.length; at += 1 + width)
        if (reply[at]! < best[at]!) best.set(reply.subarray(at, at + 1 + width), at);
    }
    this.answers = best;
  }

  private answer(points: Float64Array): Float64Array {
    const { u, width } = this;
    const { grid, dimWorld } = u.space;
    const answers = new Float64Array((points.length / dimWorld) * (1 + width)).fill(Infinity);
    if (grid.cellCount === 0) return answers;
    for (let k = 0; k < points.length / dimWorld; k++) {
      const nearest = locateNearest(grid, points.subarray(k * dimWorld, (k + 1) * dimWorld));
      answers.set([nearest.distance, u.valueIn(nearest)].flat(Infinity) as number[], k * (1 + width));
    }
    return answers;
  }
}
