import { memo } from '../../base/memo.js';
import type { Task } from '../../base/progress.js';
import { together } from '../../base/together.js';
import { localOrder } from '../../grid/local-order.js';
import { distributionOf } from '../../spaces/distribution.js';
import type { FunctionSpace } from '../../spaces/function-space.js';
import { interiorCountOf } from '../../spaces/ghost-cells.js';
import { apart } from '../../spaces/point-values.js';
import type { Definition } from '../operator/definition.js';
import { checkFits, partsOf, type Operator, type Part, type Restriction } from '../operator/operator.js';
import { PLACES } from '../operator/places.js';
import { buildBlockSparsity } from './block-sparsity.js';
import { bandsOf, leafLinksOf } from './leaf-blocks.js';
import { hasFullBlock, hasFullPattern, hasPattern, linkInFull, Links, patternPass } from './links.js';
import { findMisuse, mayBeMisuse } from './misuse.js';
import { MatrixPass, VectorPass, type PassInput } from './passes.js';
import { CELLS_PER_PREFETCH, isScattered, ofCoordinates, ofRows, ofVector, type Prefetch } from './prefetch.js';
import { buildSparsity, type Sparsity } from './sparsity.js';
import { Traversal, type Pass } from './traversal.js';
import { Workspace } from './workspace.js';

/** A task can pause after this many cells. */
const CELLS_BETWEEN_PAUSES = 2048;

type PassName = 'pattern' | 'residual' | 'apply' | 'jacobian' | 'inspect';

/** Operators on one space share their pattern. Only the last is kept, or every solution would keep one alive. */
let latest = new WeakMap<FunctionSpace, { readonly key: string; readonly sparsity: Sparsity }>();

export const sameEntries = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((entry, i) => entry === b[i]);

/**
 * Sums an operator's local contributions into global vectors and matrices. It knows nothing of constraints.
 * On a distributed grid it walks the interior cells, and gives consistent vectors and additive matrices.
 */
export class Assembler {
  private readonly workspaces = new WeakMap<Definition, Map<PassName, Workspace>>();
  private readonly selections = new WeakMap<Restriction, Int32Array>();
  /** By whether it is lean, the sparsity and what it was built from: a scaled operator's backend can be replaced. */
  private readonly built = new Map<boolean, { readonly from: readonly unknown[]; readonly sparsity: Sparsity }>();

  constructor(
    private readonly trial: FunctionSpace,
    private readonly test: FunctionSpace,
    private readonly operator: Operator,
  ) {
    for (const part of this.parts()) this.keptCells(part);
  }

  /** Adds the residual at `x`, or the Jacobian there times `z`, to `out`. */
  *addVector(x: Float64Array, z: Float64Array | undefined, out: Float64Array): Task<void> {
    const distribution = distributionOf(this.test);
    // What `out` holds already must enter the sum over the copies once.
    if (distribution) for (let dof = 0; dof < out.length; dof++) if (distribution.isOwned[dof] === 0) out[dof] = 0;
    for (const part of this.parts().filter(({ factor }) => factor !== 0))
      yield* this.walk(
        part,
        z ? 'apply' : 'residual',
        (workspace) => new VectorPass(workspace, inputOf(part, x, z, out)),
        [ofVector(this.trial.dofs, x), ofVector(this.test.dofs, out)],
      );
    distribution?.accumulate(out);
  }

  /** Adds the Jacobian at `x` to the values of a matrix with the pattern of `sparsity`. */
  *addMatrix(x: Float64Array, sparsity: Sparsity, values: Float64Array): Task<void> {
    for (const part of this.parts().filter(({ factor }) => factor !== 0)) {
      const isGuarded = !hasFullBlock(part.definition);
      const input = inputOf(part, x, undefined, values);
      yield* this.walk(part, 'jacobian', (workspace) => new MatrixPass(workspace, input, sparsity, isGuarded), [
        ofVector(this.trial.dofs, x),
        ofRows(this.test.dofs, sparsity.pattern.rowStart, values),
      ]);
    }
  }

  /** Takes a pass of the caller's own over each summand, whatever its factor. */
  *inspect(passOf: (workspace: Workspace, summand: number) => Pass): Task<void> {
    for (const [summand, part] of this.parts().entries())
      yield* this.walk(part, 'inspect', (workspace) => passOf(workspace, summand));
  }

  /**
   * Without `withValues`, the caller wants the pattern alone, and needs no room for a matrix. With `isLean`, blocks that
   * are always zero may be missing. That is for our own solvers: users may add the values of two operators' matrices
   * one by one, and their `ilu0` fills those blocks.
   */
  *sparsity({ withValues = true, isLean = false } = {}): Task<Sparsity> {
    const parts = this.parts();
    const from = parts.flatMap(({ definition, restrictions }) => [definition, ...restrictions]);
    const known = this.built.get(isLean);
    if (known && sameEntries(known.from, from)) return known.sparsity;
    const sparsity = this.byLeaves(parts, withValues, isLean) ?? (yield* this.byEntries(parts, withValues));
    this.built.set(isLean, { from, sparsity });
    return sparsity;
  }

  private byLeaves(parts: readonly Part[], withValues: boolean, isLean: boolean): Sparsity | undefined {
    const { trial: space } = this;
    // A sweep over the columns needs no sorting, which is the better bargain for one leaf that is well numbered.
    if (this.test !== space || (space.leaves.length === 1 && !localOrder(space.grid))) return undefined;
    const links = leafLinksOf(parts, space, isLean);
    if (!links) return undefined;
    const known = latest.get(space);
    if (known?.key === links.join('')) return known.sparsity;
    const bands = bandsOf(space, links);
    const sparsity = bands && buildBlockSparsity(space, bands, withValues);
    if (sparsity) latest = new WeakMap([[space, { key: links.join(''), sparsity }]]);
    return sparsity;
  }

  private *byEntries(parts: readonly Part[], withValues: boolean): Task<Sparsity> {
    const withFaces = parts.some(({ definition }) => hasPattern(definition, 'Skeleton'));
    const links = new Links(this.trial.grid, withFaces);
    // Full patterns come first, since a slot that is full needs no mask.
    const full = parts.filter(
      ({ definition, restrictions }) => restrictions.length === 0 && hasFullPattern(definition),
    );
    for (const { definition } of full) linkInFull(definition, links);
    for (const part of parts)
      if (!full.includes(part))
        (yield* this.walk(part, 'pattern', (workspace) => patternPass(workspace, links))).finish();
    return buildSparsity(links, this.test, this.trial, withValues);
  }

  private parts(): Part[] {
    const parts = partsOf(this.operator);
    for (const { definition } of parts) {
      if (this.workspaces.has(definition)) continue;
      checkFits(definition.trial, this.trial);
      checkFits(definition.test, this.test);
      this.workspaces.set(definition, new Map());
    }
    return parts;
  }

  private keptCells({ restrictions }: Part): Uint8Array | undefined {
    const { grid } = this.trial;
    return restrictions.reduce<Uint8Array | undefined>((before, restriction) => {
      const isKept = new Uint8Array(grid.cellCount);
      for (const cell of memo(this.selections, restriction, () => restriction(grid)))
        isKept[cell] = before?.[cell] ?? 1;
      return isKept;
    }, undefined);
  }

  /** A workspace is put back only after a whole walk, so one that an exception or another task holds is never reused. */
  private *walk<P extends Pass>(
    part: Part,
    name: PassName,
    passOf: (workspace: Workspace) => P,
    data: readonly Prefetch[] = [],
  ): Task<P> {
    const { definition } = part;
    const idle = this.workspaces.get(definition)!;
    const workspace = idle.get(name) ?? new Workspace(definition, this.trial, this.test);
    idle.delete(name);
    workspace.scope.time = part.source.getTime();
    const pass = passOf(workspace);
    // Terms on faces keep the order of the numbers, and with it the side from which each face is seen.
    const order = name === 'inspect' || pass.steps.Skeleton ? undefined : localOrder(this.trial.grid);
    const traversal = new Traversal(workspace, pass, this.keptCells(part), order);
    const cells = PLACES.some((place) => pass.steps[place]) ? interiorCountOf(this.trial.grid) : 0;
    const prefetches = !order && isScattered(this.trial.grid) ? [ofCoordinates(this.trial.grid), ...data] : [];
    const visits = explaining(visitAll(traversal, cells, prefetches), () =>
      this.misuseAt(workspace.inside.cell.index, part, passOf),
    );
    yield* together(this.trial.grid.partition?.communicator, visits);
    idle.set(name, workspace);
    return pass;
  }

  private misuseAt(cell: number, part: Part, passOf: (workspace: Workspace) => Pass): Error | undefined {
    return findMisuse(part.definition, this.trial, this.test, (workspace) => {
      workspace.scope.time = part.source.getTime();
      apart(() => new Traversal(workspace, passOf(workspace), undefined).run(cell, cell + 1));
    });
  }
}

function* explaining(work: Task<void>, misuse: () => Error | undefined): Task<void> {
  try {
    yield* work;
  } catch (error) {
    throw (mayBeMisuse(error) ? misuse() : undefined) ?? error;
  }
}

function* visitAll(traversal: Traversal, cells: number, prefetches: readonly Prefetch[]): Task<void> {
  for (let from = 0; from < cells; from += CELLS_BETWEEN_PAUSES) {
    apart(() => visit(traversal, from, Math.min(cells, from + CELLS_BETWEEN_PAUSES), prefetches));
    yield;
  }
}

function visit(traversal: Traversal, from: number, to: number, prefetches: readonly Prefetch[]): void {
  const step = prefetches.length > 0 ? CELLS_PER_PREFETCH : to - from;
  for (let start = from; start < to; start += step) {
    const end = Math.min(to, start + step);
    for (const prefetch of prefetches) prefetch(start, end);
    traversal.run(start, end);
  }
}

function inputOf(
  { factor, differenceScale }: Part,
  x: Float64Array,
  z: Float64Array | undefined,
  out: Float64Array,
): PassInput {
  return { x, z, out, factor, differenceScale };
}
