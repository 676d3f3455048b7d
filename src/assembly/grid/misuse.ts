import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import type { Definition } from '../operator/definition.js';
import type { Kind, Place } from '../operator/places.js';
import { argumentFault, MATRIX_CALLS, RESIDUAL_CALLS, SPACE_CALLS, VECTOR_CALLS } from '../terms/signatures.js';
import type { Signatures } from '../terms/signatures.js';
import type { BoundSpace } from './side.js';
import { Workspace, type Step } from './workspace.js';

/*
 * The calls at a point check as little as they can, and do not know who calls them. So when one fails, the cell is
 * visited once more with every call watched.
 */

/** Whether a wrong argument in an operator's method may be behind `error`. */
export function mayBeMisuse(error: unknown): boolean {
  if (!(error instanceof BarchanError)) return error instanceof TypeError;
  return error.code === 'invalid-operator' || error.code === 'index-out-of-range';
}

/** The error for the wrong call that ends `visit`, if one does. */
export function findMisuse(
  definition: Definition,
  trial: FunctionSpace,
  test: FunctionSpace,
  visit: (workspace: Workspace) => void,
): BarchanError | undefined {
  // Sides do not matter for one cell, and this way its traversal sends no message to other processes.
  const flags = { ...definition.flags, doSkeletonTwoSided: true };
  const workspace = new WatchedWorkspace({ ...definition, flags }, trial, test);
  try {
    visit(workspace);
  } catch (error) {
    if (workspace.misuse?.cause === error) return workspace.misuse;
  }
  return undefined;
}

class WatchedWorkspace extends Workspace {
  /** Of calls within each other, the outermost is the last to set it. That is the one which the user wrote. */
  misuse: BarchanError | undefined;
  private method = '';

  constructor(definition: Definition, trial: FunctionSpace, test: FunctionSpace) {
    super(definition, trial, test);
    for (const { mat } of this.couplings) this.watch(mat, MATRIX_CALLS);
    for (const side of [this.inside, this.outside]) {
      this.watch(side.r, RESIDUAL_CALLS);
      for (const vector of [side.x, side.z]) this.watch(vector, VECTOR_CALLS);
      for (const space of new Set([side.trial, side.test])) this.watchNodes(space.roots);
    }
  }

  override call(kind: Kind, place: Place): Step | undefined {
    const step = super.call(kind, place);
    if (!step) return undefined;
    return () => {
      this.method = kind + place;
      return step();
    };
  }

  private watchNodes(nodes: BoundSpace['roots']): void {
    nodes.forEach((node) => {
      this.watch(node, SPACE_CALLS);
      this.watchNodes(node.children);
    });
  }

  private watch(target: object, signatures: Signatures): void {
    for (const [name, parameters] of Object.entries(signatures)) {
      const original: unknown = Reflect.get(target, name);
      if (typeof original !== 'function') continue;
      Reflect.set(target, name, (...args: unknown[]): unknown => {
        try {
          return Reflect.apply(original, target, args) as unknown;
        } catch (error) {
          this.misuse = this.misuseOf(
            `${name}(${parameters.join(', ')})`,
            argumentFault(parameters, args),
            args,
            error,
          );
          throw error;
        }
      });
    }
  }

  private misuseOf(call: string, fault: string | undefined, args: unknown[], cause: unknown): BarchanError {
    const known = fault === undefined && cause instanceof BarchanError ? cause : undefined;
    const reason = fault ?? known?.message ?? `it cannot take ${describe(args)}`;
    const cell = this.scope.grid.describeCell(this.inside.cell.index);
    const message = `${this.method} calls ${call} wrongly in ${cell}: ${reason}`;
    return new BarchanError(known?.code ?? 'invalid-operator', message, { cause });
  }
}
