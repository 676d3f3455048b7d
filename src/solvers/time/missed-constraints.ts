import { BarchanError } from '../../base/errors.js';
import type { ConstraintMap } from '../../spaces/constraints/constraint-map.js';
import { Fields } from '../../spaces/fields.js';
import type { FunctionSpace } from '../../spaces/function-space.js';

/** A start that is this near to its constraints, as a share of its values, meets them. */
const AGREEMENT = 1e-10;

/** A time at which data such as `t > 0 ? 1 : 0` have jumped, and smooth data have not moved. */
export const justAfter = (time: number, dt: number): number => time + Number.EPSILON * Math.max(Math.abs(time), dt);

/** Whether the state `x` at `time` misses the constraints of the step that follows. */
export function missesConstraints(
  space: FunctionSpace,
  constraints: ConstraintMap,
  x: Float64Array,
  time: number,
  dt: number,
): boolean {
  const [now, later] = [x.slice(), x.slice()];
  try {
    constraints.impose(now, time);
  } catch (error) {
    // Data that are singular at the start have no value to meet.
    if (error instanceof BarchanError) return false;
    throw error;
  }
  constraints.impose(now, justAfter(time, dt));
  constraints.impose(later, time + dt);
  const fields = new Fields(space);
  const sizes = fields.sizes(later);
  return fields.sizes(now.map((value, dof) => value - x[dof]!)).some((gap, field) => gap > AGREEMENT * sizes[field]!);
}
