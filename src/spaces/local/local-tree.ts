import { basisOf } from '../../elements/basis-of.js';
import { isScalar, type SpaceTree } from '../../elements/element.js';
import type { ReferenceCell } from '../../geometry/reference-cell.js';
import { doubles, zeroMatrix } from '../../geometry/vector.js';
import { times } from '../../kernels/compile.js';
import { transformTree } from '../../toolkit/index.js';
import { withinStack } from '../../toolkit/tree/size.js';
import { childTrees } from '../shape.js';
import { hessianCall } from './hessian.js';
import type { LocalCoefficients } from './local-coefficients.js';
import { CURL, DIVERGENCE, GRADIENT, LeafNode, SpaceNode, VALUE } from './local-space.js';
import type { Atom, Link, Owner } from './local-space.js';
import type { Buffers, Point, Rows } from './point-set.js';

/** A scalar leaf has no curl, and keeps its Hessian in that slot. */
const HESSIAN = CURL;

export function nodeCountOf(tree: SpaceTree): number {
  return transformTree<SpaceTree, number>(tree, {
    leaf: () => 1,
    power: (count, { degree }) => 1 + degree * count,
    composite: (counts) => counts.reduce((sum, count) => sum + count, 1),
  });
}

/** The root of `tree` on cells of one shape. Each child of a power gets a node of its own, with its own offset. */
export function localSpace(owner: Owner, tree: SpaceTree, cell: ReferenceCell): SpaceNode {
  const nodes: SpaceNode[] = [];
  let nextId = owner.firstId;
  let end = 0;
  const build = (node: SpaceTree): SpaceNode => {
    const [id, offset] = [nextId++, end];
    if (node.kind === 'leaf') {
      const basis = basisOf(node.data, cell);
      end += basis.size;
      return new (isScalar(node.data) ? ScalarNode : PiolaNode)(owner, node, id, offset, [], basis);
    }
    const children = childTrees(node).map(build);
    for (const child of children) nodes.push(child);
    const isVector = node.kind === 'power' && children[0] instanceof ScalarNode;
    return new (isVector ? VectorNode : SpaceNode)(owner, node, id, offset, children, undefined);
  };
  const root = withinStack(tree, () => build(tree));
  for (const node of [root, ...nodes]) node.rootSize = root.size;
  return root;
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
