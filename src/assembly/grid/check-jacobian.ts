import { BarchanError } from '../../base/errors.js';
import { checkOptions, checkPositive } from '../../base/options.js';
import { runTask } from '../../base/progress.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import { noise } from '../../linalg/vectors.js';
import { coefficientsOf, type GridFunctionLike } from '../../spaces/grid-function.js';
import { partsOf } from '../operator/operator.js';
import type { JacobianName, Place } from '../operator/places.js';
import { alphaStep, product, STEP } from './derived-steps.js';
import { checkGridOperator, type GridOperator } from './grid-operator.js';
import { stepsAt } from './links.js';
import { refuseNotFinite } from './side.js';
import type { Step, Workspace } from './workspace.js';

/** What {@link checkJacobian} takes. */
export interface CheckJacobianOptions<D extends Dim = Dim, T extends SpaceTree = SpaceTree, W extends Dim = D> {
  /** Where to differentiate. By default at fixed, irregular coefficients between 0.5 and 1.5. */
  readonly at?: GridFunctionLike<D, T, W> | undefined;
  /** The relative difference that passes, beside the error of the differences themselves; 10⁻⁶ by default. */
  readonly tolerance?: number | undefined;
}

/**
 * Compares each `jacobian…` and `jacobianApply…` method with finite differences of its alpha method, on every cell and
 * face, and tests a claim to be linear. Throws an error that names each method that disagrees, with a cell where it
 * does. Returns the names of the methods that it compared.
 * @example checkJacobian(gridOperator(space, operator)); // ['jacobianVolume']
 */
export function checkJacobian<D extends Dim, T extends SpaceTree, W extends Dim>(
  gridOperator: GridOperator<D, T, W, JacobianName>,
  options: NoInfer<CheckJacobianOptions<D, T, W>> = {},
): JacobianName[] {
  checkGridOperator('checkJacobian', gridOperator);
  const { space, problem } = gridOperator;
  checkOptions('checkJacobian', options, ['at', 'tolerance']);
  const { at, tolerance = 1e-6 } = options;
  checkPositive('tolerance', tolerance);
  const x =
    at === undefined ? new Float64Array(space.size).map((_, i) => 1 + noise(i) / 2) : coefficientsOf('at', at, space);
  const size = largest(x) || 1;
  const z = x.map((value, i) => (Math.abs(value) + size / 1000) * noise(x.length + i));

  const findings: Findings = { compared: new Set(), faults: new Map() };
  const summands = partsOf(problem.operator).length;
  runTask(
    problem.assembler.inspect((workspace, summand) => {
      const owner = summands > 1 ? ` of summand ${summand + 1}` : '';
      return {
        steps: stepsAt((place) => comparingStep(new Probe(workspace, place), tolerance, owner, findings)),
        enter(side) {
          side.trial.gather(x, side.x.data);
          side.trial.gather(z, side.z.data);
        },
        leaveFace: () => undefined,
        leaveCell: () => undefined,
      };
    }),
  );
  if (findings.faults.size > 0) throw new BarchanError('invalid-operator', [...findings.faults.values()].join('\n'));
  return [...findings.compared];
}

interface Findings {
  readonly compared: Set<JacobianName>;
  /** The first message for each method. */
  readonly faults: Map<string, string>;
}

/** The relative error of a sum of many terms. */
const ROUNDING = 256 * Number.EPSILON;

const largest = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** A derivative of the local residual, and a bound on the error of each entry. */
interface Slope {
  readonly values: readonly number[];
  readonly error: number;
}

/** Evaluates methods at one place, where the cursors are. */
class Probe {
  readonly alpha: Step | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly place: Place,
  ) {
    this.alpha = alphaStep(workspace, place);
  }

  /** What a step adds to the residuals of all sides, at x + hz. */
  resultOf(step: Step, what: string, h = 0): number[] {
    const { workspace } = this;
    const sides = workspace.sidesAt(this.place);
    const saved = sides.map(({ x }) => x.data.slice());
    for (const { x, z, r } of sides) {
      z.data.forEach((direction, j) => (x.data[j]! += h * direction));
      r.data.fill(0);
    }
    step();
    workspace.scope.finish();
    sides.forEach(({ x }, s) => x.data.set(saved[s]!));
    const result = sides.flatMap(({ r, test }) => [...r.data.subarray(0, test.root.size)]);
    if (!result.every(Number.isFinite)) refuseNotFinite(`result of ${what}`, workspace.inside.cell);
    return result;
  }

  /** The difference quotient of alpha between x + from·z and x + to·z. Its error is that of rounding. */
  secant(from: number, to: number): Slope {
    const [start, end] = [from, to].map((h) => this.resultOf(this.alpha!, `alpha${this.place}`, h));
    const values = end!.map((value, i) => (value - start![i]!) / (to - from));
    return { values, error: (ROUNDING * (largest(end!) + largest(values))) / (to - from) };
  }

  /** A central difference. A second, twice as long, shows the error of truncation. */
  tangent(h: number): Slope {
    const [{ values, error }, longer] = [this.secant(-h, h), this.secant(-2 * h, 2 * h)];
    return { values, error: error + largest(values.map((value, i) => value - longer.values[i]!)) };
  }

  /**
   * A second opinion, for two cases in which `tangent` misleads. A kink may lie within its step, and then hardly within
   * a much shorter one. And terms may cancel, as in the jump of a continuous function, so that the result does not show
   * the size of their rounding; along a direction that differs between the sides it does.
   */
  closerTangent(): Slope {
    const { values, error } = this.tangent(STEP / 100);
    const { data } = this.workspace.inside.z;
    const saved = data.slice();
    data.set(saved.map((direction, j) => direction * noise(j)));
    const termSize = largest(this.secant(-STEP, STEP).values);
    data.set(saved);
    return { values, error: error + (ROUNDING * termSize) / STEP };
  }
}

function comparingStep(probe: Probe, tolerance: number, owner: string, findings: Findings): Step | undefined {
  const { workspace, place } = probe;
  if (!probe.alpha) return undefined;
  const jacobian = workspace.call('jacobian', place);
  const methods = [
    [`jacobian${place}`, jacobian && product(workspace, place, jacobian, 'z')],
    [`jacobianApply${place}`, workspace.call('jacobianApply', place)],
  ] as const;
  const firstMiss = (claimed: readonly number[], { values, error }: Slope): number =>
    values.findIndex((value, i) => Math.abs(claimed[i]! - value) > tolerance * Math.abs(value) + error);

  return () => {
    const tangent = probe.tangent(STEP);
    const compare = (name: string, claimed: readonly number[], fault: string): void => {
      const row = firstMiss(claimed, tangent);
      if (row < 0 || findings.faults.has(name + owner) || firstMiss(claimed, probe.closerTangent()) < 0) return;
      const [given, expected] = [claimed[row]!.toPrecision(7), tangent.values[row]!.toPrecision(7)];
      const cell = workspace.scope.grid.describeCell(workspace.inside.cell.index);
      findings.faults.set(
        name + owner,
        `${name}${owner} ${fault}: in ${cell}, local row ${row}, it gives a slope of ${given} in place of ${expected}`,
      );
    };
    if (workspace.definition.flags.isLinear)
      compare(`alpha${place}`, probe.secant(0, 1).values, 'is not linear, so set isLinear to false');
    for (const [name, step] of methods) {
      if (!step) continue;
      findings.compared.add(name);
      compare(name, probe.resultOf(step, name), `disagrees with finite differences of alpha${place}`);
    }
  };
}
