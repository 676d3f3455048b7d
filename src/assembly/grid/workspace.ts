import type { AnySpace } from '../../spaces/function-space.js';
import { FaceCursor } from '../../spaces/local/face-cursor.js';
import { Scope } from '../../spaces/local/scope.js';
import type { Definition } from '../operator/definition.js';
import type { Kind, Place } from '../operator/places.js';
import { MatrixAccumulator } from '../terms/matrix-accumulator.js';
import { nodesOfSide, Side } from './side.js';

/** A local matrix, and the sides of its rows and of its columns. */
export interface Coupling {
  readonly test: Side;
  readonly trial: Side;
  readonly mat: MatrixAccumulator;
}

export type Step = () => void;

/** The cursors, local vectors and local matrices of one traversal, and the calls of an operator's methods with them. */
export class Workspace {
  readonly scope: Scope;
  readonly inside: Side;
  readonly outside: Side;
  readonly face: FaceCursor;
  /** Inside with inside, inside with outside, outside with inside, and outside with outside; test side first. */
  readonly couplings: readonly [Coupling, Coupling, Coupling, Coupling];

  constructor(
    readonly definition: Definition,
    trial: AnySpace,
    test: AnySpace,
  ) {
    const scope = new Scope(trial.grid, Math.max(trial.degree, test.degree), definition.quadratureOrder);
    scope.nodeCount = 2 * nodesOfSide(trial, test);
    const [inside, outside] = [new Side(scope, 0, trial, test), new Side(scope, 1, trial, test)];
    const size = inside.test.maxSize * inside.trial.maxSize;
    const coupling = (rows: Side, columns: Side): Coupling => ({
      test: rows,
      trial: columns,
      mat: new MatrixAccumulator(rows.test, columns.trial, scope.nodeCount, size),
    });
    this.scope = scope;
    this.inside = inside;
    this.outside = outside;
    this.face = new FaceCursor(inside.cell);
    this.couplings = [
      coupling(inside, inside),
      coupling(inside, outside),
      coupling(outside, inside),
      coupling(outside, outside),
    ];
  }

  sidesAt(place: Place): readonly Side[] {
    return place === 'Skeleton' ? [this.inside, this.outside] : [this.inside];
  }

  couplingsAt(place: Place): readonly Coupling[] {
    return place === 'Skeleton' ? this.couplings : [this.couplings[0]];
  }

  /** A call of one of the operator's methods, if it has that. */
  call(kind: Kind, place: Place): Step | undefined {
    const { spec, methods, flags } = this.definition;
    const method = methods[`${kind}${place}`]?.bind(spec);
    if (!method) return undefined;
    const { inside: s, outside: n, face } = this;
    const [{ mat: ss }, { mat: sn }, { mat: ns }, { mat: nn }] = this.couplings;
    const g = place === 'Boundary' ? face : s.cell;
    const calls: Record<Kind, Step> =
      place === 'Skeleton'
        ? {
            pattern: () => method(s.trial.root, s.test.root, n.trial.root, n.test.root, sn, ns),
            alpha: () => method(face, s.trial.root, s.x, s.test.root, n.trial.root, n.x, n.test.root, s.r, n.r),
            lambda: () => method(face, s.test.root, n.test.root, s.r, n.r),
            jacobian: () =>
              method(face, s.trial.root, s.x, s.test.root, n.trial.root, n.x, n.test.root, ss, sn, ns, nn),
            jacobianApply: flags.isLinear
              ? () => method(face, s.trial.root, s.z, s.test.root, n.trial.root, n.z, n.test.root, s.r, n.r)
              : () => method(face, s.trial.root, s.x, s.z, s.test.root, n.trial.root, n.x, n.z, n.test.root, s.r, n.r),
          }
        : {
            pattern: () => method(s.trial.root, s.test.root, ss),
            alpha: () => method(g, s.trial.root, s.x, s.test.root, s.r),
            lambda: () => method(g, s.test.root, s.r),
            jacobian: () => method(g, s.trial.root, s.x, s.test.root, ss),
            jacobianApply: flags.isLinear
              ? () => method(g, s.trial.root, s.z, s.test.root, s.r)
              : () => method(g, s.trial.root, s.x, s.z, s.test.root, s.r),
          };
    return calls[kind];
  }
}
