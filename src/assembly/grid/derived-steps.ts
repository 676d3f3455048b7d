import { BarchanError } from '../../base/errors.js';
import type { Place } from '../operator/places.js';
import { fromJacobian } from '../operator/stand-ins.js';
import type { Side } from './side.js';
import type { Step, Workspace } from './workspace.js';

/* The step for each place of a pass: the operator's own method where it has one, and else one derived from the others. */

/** The relative step of a central difference, which balances rounding against truncation. */
export const STEP = Math.cbrt(Number.EPSILON);

export function missingJacobian(names: readonly string[]): BarchanError {
  return new BarchanError(
    'invalid-operator',
    `missing method ${names.join(', ')}: write it or use withNumericalJacobian`,
  );
}

/** Adds the local Jacobian times x or z to the local residual. */
export function product(workspace: Workspace, place: Place, jacobian: Step, vector: 'x' | 'z'): Step {
  const couplings = workspace.couplingsAt(place);
  return () => {
    jacobian();
    workspace.scope.finish();
    for (const { test, trial, mat } of couplings) {
      const [rows, columns] = [test.test.root.size, trial.trial.root.size];
      const { data } = trial[vector];
      for (let i = 0, k = 0; i < rows; i++)
        for (let j = 0; j < columns; j++, k++) {
          test.r.data[i]! += mat.data[k]! * data[j]!;
          mat.data[k] = 0;
        }
    }
  };
}

/** Central differences of an alpha method. They are exact for a linear one, which therefore takes a long step. */
class Differences {
  /** For each side, the derivative of its residual. */
  readonly slopes: readonly Float64Array[];
  private readonly sides: readonly Side[];
  private readonly savedX: readonly Float64Array[];
  private readonly savedR: readonly Float64Array[];
  private readonly alpha: Step;
  private readonly relativeStep: number;

  constructor(
    private readonly workspace: Workspace,
    place: Place,
    private readonly scale: number,
  ) {
    this.sides = workspace.sidesAt(place);
    this.alpha = workspace.call('alpha', place)!;
    this.slopes = this.sides.map(({ r }) => r.data.slice());
    this.savedR = this.sides.map(({ r }) => r.data.slice());
    this.savedX = this.sides.map(({ x }) => x.data.slice());
    this.relativeStep = workspace.definition.flags.isLinear ? 1 : STEP;
  }

  /** Differentiates along the sides' z, and leaves their x and r as they were. */
  along(): void {
    const { sides, savedX, savedR, slopes } = this;
    let length = 0;
    sides.forEach(({ x, z, r, trial }, s) => {
      savedX[s]!.set(x.data);
      savedR[s]!.set(r.data);
      slopes[s]!.fill(0);
      for (let j = trial.part.offset, end = j + trial.part.size; j < end; j++)
        length = Math.max(length, Math.abs(z.data[j]!) / (Math.abs(x.data[j]!) + this.scale));
    });
    if (length === 0) return;
    const h = this.relativeStep / length;
    this.addAlphaAt(h);
    this.addAlphaAt(-h);
    sides.forEach(({ x, r }, s) => {
      x.data.set(savedX[s]!);
      r.data.set(savedR[s]!);
    });
  }

  private addAlphaAt(h: number): void {
    const { sides, savedX, slopes } = this;
    for (let s = 0; s < sides.length; s++) {
      const { x, z, r } = sides[s]!;
      for (let j = 0; j < x.data.length; j++) x.data[j] = savedX[s]![j]! + h * z.data[j]!;
      for (let i = 0; i < r.data.length; i++) r.data[i] = 0;
    }
    this.alpha();
    this.workspace.scope.finish();
    for (let s = 0; s < sides.length; s++) {
      const { data } = sides[s]!.r;
      for (let i = 0; i < data.length; i++) slopes[s]![i]! += data[i]! / (2 * h);
    }
  }
}

export function alphaStep(workspace: Workspace, place: Place): Step | undefined {
  return workspace.definition.methods[`alpha${place}`] === fromJacobian
    ? product(workspace, place, workspace.call('jacobian', place)!, 'x')
    : workspace.call('alpha', place);
}

export function residualStep(workspace: Workspace, place: Place): Step | undefined {
  const alpha = alphaStep(workspace, place);
  const lambda = workspace.call('lambda', place);
  if (!alpha || !lambda) return alpha ?? lambda;
  return () => {
    alpha();
    lambda();
  };
}

export function jacobianStep(workspace: Workspace, place: Place, scale: number | undefined): Step | undefined {
  const own = workspace.call('jacobian', place);
  if (own || !workspace.definition.flags[`doAlpha${place}`]) return own;
  if (scale === undefined) throw missingJacobian([`jacobian${place}`]);
  const differences = new Differences(workspace, place, scale);
  const [sides, couplings] = [workspace.sidesAt(place), workspace.couplingsAt(place)];
  return () => {
    for (const side of sides) {
      const { offset, size, rootSize: columns } = side.trial.part;
      for (let j = offset; j < offset + size; j++) {
        side.z.data[j] = 1;
        differences.along();
        side.z.data[j] = 0;
        for (const { test, trial, mat } of couplings) {
          const slope = differences.slopes[sides.indexOf(test)]!;
          for (let i = 0; trial === side && i < test.test.root.size; i++) mat.data[i * columns + j]! += slope[i]!;
        }
      }
    }
  };
}

export function applyStep(workspace: Workspace, place: Place, scale: number | undefined): Step | undefined {
  const own = workspace.call('jacobianApply', place);
  if (own || !workspace.definition.flags[`doAlpha${place}`]) return own;
  const jacobian = workspace.call('jacobian', place);
  if (jacobian) return product(workspace, place, jacobian, 'z');
  if (scale === undefined) throw missingJacobian([`jacobianApply${place}`, `or jacobian${place}`]);
  const differences = new Differences(workspace, place, scale);
  const sides = workspace.sidesAt(place);
  return () => {
    differences.along();
    sides.forEach(({ r }, s) => differences.slopes[s]!.forEach((slope, i) => (r.data[i]! += slope)));
  };
}
