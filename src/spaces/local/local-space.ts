import { BarchanError } from '../../base/errors.js';
import type { Basis, Jet } from '../../elements/basis.js';
import type { SpaceTree } from '../../elements/element.js';
import { zeroMatrix } from '../../geometry/vector.js';
import { times } from '../../kernels/compile.js';
import { evaluateKernel } from '../../kernels/evaluate.js';
import { call, type Call } from '../../kernels/routine.js';
import { transformEntry } from '../../kernels/transform.js';
import type { PathStep } from '../../toolkit/index.js';
import { childIndex } from '../../toolkit/tree/node.js';
import { formatTree } from '../shape.js';
import type { CellCursor } from './cell-cursor.js';
import type { LocalCoefficients } from './local-coefficients.js';
import { QUANTITIES, type Buffers, type Point, type Rows } from './point-set.js';

export const VALUE = 0;
export const GRADIENT = 1;
export const DIVERGENCE = 2;
export const CURL = 3;
export const QUANTITY_NAMES = ['value', 'gradient', 'divergence', 'curl'] as const;

/** A space on one side of a face. All its nodes, for every shape of cell, point to it. */
export interface Owner {
  readonly cell: CellCursor;
  /** The id of its root. */
  readonly firstId: number;
}

/** One number of one leaf's jet. A component of a quantity is a sum of these. */
export interface Atom {
  readonly leaf: LeafNode;
  readonly jet: Jet;
  readonly row: number;
}

/** Tells which rows a leaf's jet goes to or comes from. */
export type Link = (leaf: LeafNode, jet: Jet, rows: Rows, column: number) => void;

/** A node of a space's tree on the cells of one shape. */
export class SpaceNode {
  readonly size: number;
  readonly degree: number;
  readonly slot: number;
  /** The numbers in its value; 0 where it has none. */
  components = 0;
  /** Its gradient is a matrix. */
  isVector = false;
  /** The size of the whole tree on this shape of cell. */
  rootSize = 0;
  private readonly widths: number[] = [];

  constructor(
    readonly owner: Owner,
    readonly tree: SpaceTree,
    readonly id: number,
    /** Where its shape functions start among the root's. */
    readonly offset: number,
    readonly children: readonly SpaceNode[],
    readonly basis: Basis | undefined,
  ) {
    this.slot = id * QUANTITIES;
    this.size = basis?.size ?? children.reduce((sum, { size }) => sum + size, 0);
    this.degree =
      tree.kind === 'leaf' ? tree.data.degree : children.reduce((highest, { degree }) => Math.max(highest, degree), 0);
  }

  child(step: PathStep): SpaceNode {
    const names = this.tree.kind === 'composite' ? this.tree.names : undefined;
    const index = typeof step === 'number' ? step : names && typeof step === 'string' ? names.indexOf(step) : -1;
    return this.children[index] ?? this.children[childIndex(this.tree, step)]!;
  }

  /** The components of a quantity, a matrix row by row. */
  atoms(quantity: number): Atom[][] {
    throw new BarchanError(
      'invalid-operator',
      `${formatTree(this.tree)} has no ${QUANTITY_NAMES[quantity] ?? 'such quantity'}`,
    );
  }

  /** The number of components of a quantity. */
  widthOf(quantity: number): number {
    return (this.widths[quantity] ??= this.atoms(quantity).length);
  }

  /** Each leaf's jet in a quantity, and the component at which it starts. */
  runsOf(quantity: number): { leaf: LeafNode; jet: Jet; column: number }[] {
    return this.atoms(quantity).flatMap(([atom], column) => (atom!.row === 0 ? [{ ...atom!, column }] : []));
  }

  /** Makes the buffers of a quantity for `count` points. */
  buffers(quantity: number, count: number, link: Link): Buffers {
    const rows = zeroMatrix(count, this.widthOf(quantity));
    for (const { leaf, jet, column } of this.runsOf(quantity)) link(leaf, jet, rows, column);
    return rows;
  }

  protected field(q: Point, x: LocalCoefficients, quantity: number): number[] | Rows {
    const field = q.fields[x.slot + this.slot + quantity];
    return field === undefined ? this.addField(q, x, quantity) : field;
  }

  private addField({ set, index }: Point, x: LocalCoefficients, quantity: number): number[] | Rows {
    x.checkOwns(this);
    const view = set.viewOf(this.owner.cell);
    const calls: Call[] = [];
    const buffers = this.buffers(quantity, set.points.length, ({ offset }, jet, rows, column) => {
      const { table, transform } = view.shapes(jet);
      calls.push(call(evaluateKernel(table, transform), x.data, offset, view.geometry, table.data, rows, column));
    });
    set.addOpening(calls);
    set.points.forEach(({ fields }, q) => (fields[x.slot + this.slot + quantity] = buffers[q]));
    return buffers[index]!;
  }
}

export abstract class LeafNode extends SpaceNode {
  declare readonly basis: Basis;
  private readonly shapeBuffers = new Map<Jet, number[][]>();

  /** Which quantity the basis's derivative is. */
  protected abstract get derivative(): number;

  override atoms(quantity: number): Atom[][] {
    if (quantity !== VALUE && quantity !== this.derivative) return super.atoms(quantity);
    const jet = quantity === VALUE ? this.basis.value : this.basis.derivative;
    const isNumber = ['identity', 'density', 'pseudoscalar'].includes(jet.mapping);
    return times(isNumber ? 1 : this.owner.cell.scope.grid.dimWorld, (row) => [{ leaf: this, jet, row }]);
  }

  /** A jet of each shape function at `q`. */
  protected shapesAt(q: Point, jet: Jet): Rows {
    const view = q.set.viewOf(this.owner.cell);
    const { table, transform } = view.shapes(jet);
    let shapes = this.shapeBuffers.get(jet);
    if (!shapes) this.shapeBuffers.set(jet, (shapes = zeroMatrix(jet.size, transform.rows)));
    for (let p = 0; p < transform.rows; p++)
      for (let a = 0; a < jet.width; a++) {
        const factor = transformEntry(transform, view.geometry, q.index, p, a);
        for (let i = 0; i < jet.size; i++)
          shapes[i]![p] =
            (a === 0 ? 0 : shapes[i]![p]!) + factor * table.data[(q.index * jet.size + i) * jet.width + a]!;
      }
    return shapes;
  }
}

/** Where shape function `i` of `node` lies among those of its root. */
export function localIndex(node: SpaceNode, i: number): number {
  if (i >>> 0 !== i || i >= node.size)
    throw new BarchanError('index-out-of-range', `there is no shape function ${i} in a local space of ${node.size}`);
  return node.offset + i;
}
