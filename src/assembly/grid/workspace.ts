import { referenceCells } from '../../geometry/reference-cell.js';
import { highestDegree, startsWith, type FunctionSpace } from '../../spaces/function-space.js';
import { FaceCursor } from '../../spaces/local/face-cursor.js';
import { emptySlots } from '../../spaces/local/point-set.js';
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

export type Step = () => unknown;

const SHAPES = referenceCells.length;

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
    trial: FunctionSpace,
    test: FunctionSpace,
  ) {
    const { path } = definition;
    const leaves = [...trial.leaves, ...test.leaves].filter((leaf) => startsWith(leaf.path, path));
    const degree = highestDegree(leaves);
    const scope = new Scope(trial.grid, degree, definition.quadratureOrder, definition.simplexDegree);
    scope.nodeCount = 2 * nodesOfSide(trial, test);
    const [inside, outside] = [new Side(scope, 0, trial, test, path), new Side(scope, 1, trial, test, path)];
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

  clearOutsideRows(): void {
    this.outside.r.data.fill(0);
    for (const { test, mat } of this.couplings) if (test === this.outside) mat.clear();
  }

  /** A call of one of the operator's methods, if it has that. */
  call(kind: Kind, place: Place): Step | undefined {
    const { definition, inside, outside } = this;
    const method = definition.methods[`${kind}${place}`];
    if (!method) return undefined;
    const byShapes: (Step | undefined)[] = emptySlots(SHAPES * SHAPES);
    return () =>
      (byShapes[inside.cell.shapeId * SHAPES + outside.cell.shapeId] ??= method.bind(
        definition.spec,
        ...this.argumentsOf(kind, place),
      ))();
  }

  /** The arguments of a method, for cells of the shapes that the cursors are at. */
  argumentsOf(kind: Kind, place: Place): unknown[] {
    const sides = this.sidesAt(place);
    const geometry = place === 'Skeleton' || place === 'Boundary' ? this.face : this.inside.cell;
    const residuals = sides.map(({ r }) => r);
    const matrices = this.couplingsAt(place).map(({ mat }) => mat);
    const spaces = (...vectors: ('x' | 'z')[]): unknown[] =>
      sides.flatMap((side) => [side.trial.part, ...vectors.map((vector) => side[vector]), side.test.part]);
    switch (kind) {
      case 'pattern':
        return [...spaces(), ...(place === 'Skeleton' ? matrices.slice(1, 3) : matrices)];
      case 'alpha':
        return [geometry, ...spaces('x'), ...residuals];
      case 'lambda':
        return [geometry, ...sides.map(({ test }) => test.part), ...residuals];
      case 'jacobian':
        return [geometry, ...spaces('x'), ...matrices];
      case 'jacobianApply':
        return [geometry, ...(this.definition.flags.isLinear ? spaces('z') : spaces('x', 'z')), ...residuals];
    }
  }
}
