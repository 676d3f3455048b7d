import { BarchanError } from '../../base/errors.js';
import type { Basis, Jet } from '../../elements/basis.js';
import { basisOf } from '../../elements/basis-of.js';
import { isScalar, type FiniteElement, type SpaceTree } from '../../elements/element.js';
import type { ReferenceCell } from '../../geometry/reference-cell.js';
import { doubles, zeroMatrix } from '../../geometry/vector.js';
import { times } from '../../kernels/compile.js';
import { evaluateKernel } from '../../kernels/evaluate.js';
import { call, type Call } from '../../kernels/routine.js';
import { transformEntry } from '../../kernels/transform.js';
import type { PathStep } from '../../toolkit/index.js';
import { childIndex } from '../../toolkit/tree/node.js';
import { childTrees, formatTree } from '../shape.js';
import type { CellCursor } from './cell-cursor.js';
import { hessianCall } from './hessian.js';
import type { LocalCoefficients } from './local-coefficients.js';
import { QUANTITIES, type Buffers, type Point, type Rows } from './point-set.js';

export const VALUE = 0;
export const GRADIENT = 1;
export const DIVERGENCE = 2;
export const CURL = 3;
/** A scalar leaf has no curl, and keeps its Hessian in that slot. */
const HESSIAN = CURL;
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
type Link = (leaf: LeafNode, jet: Jet, rows: Rows, column: number) => void;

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
    this.degree = tree.kind === 'leaf' ? tree.data.degree : Math.max(0, ...children.map(({ degree }) => degree));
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

class ScalarNode extends LeafNode {
  override components = 1;
  private readonly values = doubles(this.size);

  protected get derivative(): number {
    return GRADIENT;
  }

  value(q: Point, x: LocalCoefficients): number {
    return this.field(q, x, VALUE)[0] as number;
  }

  gradient(q: Point, x: LocalCoefficients): unknown {
    return q.gradientNode === this && q.gradientVector === x ? q.gradient : this.otherGradient(q, x);
  }

  private otherGradient(q: Point, x: LocalCoefficients): number[] {
    const gradient = this.field(q, x, GRADIENT) as number[];
    if (q.gradientNode === undefined) [q.gradientNode, q.gradientVector, q.gradient] = [this, x, gradient];
    return gradient;
  }

  hessian(q: Point, x: LocalCoefficients): unknown {
    return q.fields[x.slot + this.slot + HESSIAN] ?? this.addHessian(q, x);
  }

  private addHessian(q: Point, x: LocalCoefficients): Rows {
    const { set } = q;
    const { dimWorld } = set.scope.grid;
    const gradients = set.points.map((point) => this.field(point, x, GRADIENT) as number[]);
    const hessians = set.points.map(
      ({ fields }) => (fields[x.slot + this.slot + HESSIAN] = zeroMatrix(dimWorld, dimWorld)),
    );
    set.addOpening([hessianCall(set.viewOf(this.owner.cell), this.basis, x.data, this.offset, gradients, hessians)]);
    return hessians[q.index]!;
  }

  shapeValues(q: Point): readonly number[] {
    const { data } = q.set.viewOf(this.owner.cell).shapes(this.basis.value).table;
    for (let i = 0; i < this.size; i++) this.values[i] = data[q.index * this.size + i]!;
    return this.values;
  }

  shapeGradients(q: Point): Rows {
    return this.shapesAt(q, this.basis.derivative);
  }
}

/** An edge or a flux element. */
class PiolaNode extends LeafNode {
  override components = this.owner.cell.scope.grid.dimWorld;

  protected get derivative(): number {
    return this.basis.derivative.mapping === 'density' ? DIVERGENCE : CURL;
  }

  value(q: Point, x: LocalCoefficients): unknown {
    return this.field(q, x, VALUE);
  }

  divergence(q: Point, x: LocalCoefficients): unknown {
    return this.field(q, x, DIVERGENCE)[0];
  }

  curl(q: Point, x: LocalCoefficients): unknown {
    const curl = this.field(q, x, CURL);
    return curl.length === 1 ? curl[0] : curl;
  }

  shapeValues(q: Point): Rows {
    return this.shapesAt(q, this.basis.value);
  }
}

/** A power of a scalar leaf. */
class VectorNode extends SpaceNode {
  override components = this.children.length;
  override isVector = true;

  override atoms(quantity: number): Atom[][] {
    if (quantity === VALUE || quantity === GRADIENT) return this.children.flatMap((child) => child.atoms(quantity));
    if (quantity !== DIVERGENCE || this.components !== this.owner.cell.scope.grid.dimWorld)
      return super.atoms(quantity);
    return [this.children.map((child, c) => child.atoms(GRADIENT)[c]![0]!)];
  }

  override buffers(quantity: number, count: number, link: Link): Buffers {
    if (quantity !== GRADIENT) return super.buffers(quantity, count, link);
    const gradients = this.children.map((child) => child.buffers(GRADIENT, count, link) as Rows);
    return times(count, (q) => gradients.map((rows) => rows[q]!));
  }

  value(q: Point, x: LocalCoefficients): unknown {
    return this.field(q, x, VALUE);
  }

  gradient(q: Point, x: LocalCoefficients): unknown {
    return this.field(q, x, GRADIENT);
  }

  divergence(q: Point, x: LocalCoefficients): number {
    const gradient = this.field(q, x, GRADIENT) as Rows;
    if (gradient[0]!.length !== gradient.length) this.atoms(DIVERGENCE);
    let trace = 0;
    for (let c = 0; c < gradient.length; c++) trace += gradient[c]![c]!;
    return trace;
  }
}

export const nodeCountOf = (tree: SpaceTree): number =>
  childTrees(tree).reduce((sum, child) => sum + nodeCountOf(child), 1);

const leafClass = (element: FiniteElement): typeof ScalarNode | typeof PiolaNode =>
  isScalar(element) ? ScalarNode : PiolaNode;

/** The root of `tree` on cells of one shape. */
export function localSpace(owner: Owner, tree: SpaceTree, cell: ReferenceCell): SpaceNode {
  let nextId = owner.firstId;
  let end = 0;
  const build = (node: SpaceTree): SpaceNode => {
    const [id, offset] = [nextId++, end];
    if (node.kind === 'leaf') {
      const basis = basisOf(node.data, cell);
      end += basis.size;
      return new (leafClass(node.data))(owner, node, id, offset, [], basis);
    }
    const children = childTrees(node).map(build);
    const isVector = node.kind === 'power' && children[0] instanceof ScalarNode;
    return new (isVector ? VectorNode : SpaceNode)(owner, node, id, offset, children, undefined);
  };
  const root = build(tree);
  const tell = (node: SpaceNode): void => {
    node.rootSize = root.size;
    node.children.forEach(tell);
  };
  tell(root);
  return root;
}

/** Where shape function `i` of `node` lies among those of its root. */
export function localIndex(node: SpaceNode, i: number): number {
  if (i >>> 0 !== i || i >= node.size)
    throw new BarchanError('index-out-of-range', `there is no shape function ${i} in a local space of ${node.size}`);
  return node.offset + i;
}
