/* Tells a mass from a stiffness by what each does to a constant and to a rough function of the same size. */
import { Assembler } from '../assembly/grid/assembler.js';
import type { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import { Operator, partsOf, type Part } from '../assembly/operator/operator.js';
import { HAS_NO_FLUX } from '../assembly/operator/review.js';
import type { Task } from '../base/progress.js';
import { nest, widthOf } from '../spaces/evaluation.js';
import { noiseOn } from '../spaces/fields.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { interpolated } from '../spaces/interpolate.js';
import { diagnosis } from './diagnosis.js';
import { reductionsOf } from './reductions.js';

/** A mass has a flatness of about 1 or more. A stiffness has only what its boundary and reaction terms give. */
const FLAT = 0.4;
const CONTRAST = 4;
/** The mass of quadratic triangles maps a constant to zero in up to half of its rows. */
const MOST_ROWS = 0.55;
const ROUNDING = 1e-10;

/** Warns if `mass` is a stiffness and `stiffness` is a mass, at the state `x`. `names` are the user's, in that order. */
export function* warnIfSwapped(
  stiffness: DiscreteProblem,
  mass: DiscreteProblem,
  names: readonly [stiffness: string, mass: string],
  x: Float64Array,
): Task<void> {
  if (mass.warnings.has('swapped-operators') || !(yield* diagnosis(areSwapped(stiffness, mass, x)))) return;
  const [first, second] = names;
  mass.warnings.once(
    'swapped-operators',
    `${first} and ${second} seem to be swapped: the operator given as ${second} has derivatives in space, and the one ` +
      `given as ${first} is a mass. Give the mass as ${second}, and the other operator as ${first}`,
  );
}

function* areSwapped(stiffness: DiscreteProblem, mass: DiscreteProblem, x: Float64Array): Task<boolean> {
  if (partsOf(mass.operator).every(isPlainMass)) return false;
  const probe = new Probe(mass.trial, x);
  const whole = yield* probe.flatness(mass.assembler);
  if (!(whole < FLAT)) return false;
  const other = yield* probe.flatness(stiffness.assembler);
  if (!(other >= FLAT && other > CONTRAST * whole)) return false;
  // A pseudo-parabolic equation has a mass beside the derivatives, but no load under its time derivative.
  const summands = partsOf(mass.operator).filter(({ definition }) => definition.flags.isLinear);
  for (const part of summands)
    if ((yield* probe.flatness(probe.assemblerOf([part]))) >= FLAT) return yield* probe.hasLoad(summands);
  return true;
}

/** Without a flux there is no gradient of the test function, and by symmetry none of the solution. */
const isPlainMass = ({ definition: { spec, hints } }: Part): boolean =>
  Reflect.get(spec, HAS_NO_FLUX) === true && hints.symmetric === true;

class Probe {
  private readonly constant: Float64Array;
  private readonly rough: Float64Array;

  constructor(
    private readonly space: FunctionSpace,
    private readonly x: Float64Array,
  ) {
    // No edge or face is at right angles to such a vector by chance.
    const value = new Float64Array(widthOf(space, 'value')).map((_, i) => Math.sqrt(2 + (i % 3)));
    this.constant = interpolated(space, 'a constant', nest(space, 'value', value), 0);
    this.rough = noiseOn(space).map((random, dof) => Math.sign(random) * this.constant[dof]!);
  }

  /** The energy of the constant over that of the rough function; 0 if most rows do not feel the constant at all. */
  *flatness(assembler: Assembler): Task<number> {
    const { x, constant, rough } = this;
    const { dot } = reductionsOf(this.space);
    const [ofConstant, ofRough] = [new Float64Array(x.length), new Float64Array(x.length)];
    yield* assembler.addVector(x, constant, ofConstant);
    yield* assembler.addVector(x, rough, ofRough);
    const acts = ofRough.map((entry) => Number(entry !== 0));
    const isNumb = ofRough.map((entry, dof) => Number(Math.abs(ofConstant[dof]!) < ROUNDING * Math.abs(entry)));
    if (dot(isNumb, acts) > MOST_ROWS * dot(acts, acts)) return 0;
    return Math.abs(dot(constant, ofConstant) / dot(rough, ofRough));
  }

  *hasLoad(parts: Part[]): Task<boolean> {
    const load = new Float64Array(this.x.length);
    yield* this.assemblerOf(parts).addVector(load.slice(), undefined, load);
    return reductionsOf(this.space).norm(load) > 0;
  }

  assemblerOf(parts: Part[]): Assembler {
    const operator = new Operator({ flags: parts[0]!.definition.flags, inputs: () => [], parts: () => parts });
    return new Assembler(this.space, this.space, operator);
  }
}
