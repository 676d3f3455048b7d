import { invertTransposed } from '../../geometry/jacobian.js';
import { nodalBasis } from '../../geometry/nodal-basis.js';
import type { ReferenceCell } from '../../geometry/reference-cell.js';

type Point = readonly number[];

/** Where a child lies in the reference cell of its parent: an affine map, shared by all children that lie alike. */
export class Placement {
  /** At `[row * dim + column]`. */
  readonly jacobian: Float64Array;
  readonly inverseTransposed: Float64Array;
  readonly determinant: number;

  constructor(
    readonly parent: ReferenceCell,
    readonly child: ReferenceCell,
    readonly corners: readonly Point[],
  ) {
    const { dim } = child;
    const ends = child.centre.map((_, axis) =>
      child.vertices.findIndex((x) => x.every((c, d) => c === Number(d === axis))),
    );
    this.jacobian = Float64Array.from(
      corners[0]!.flatMap((origin, row) => ends.map((end) => corners[end]![row]! - origin)),
    );
    this.inverseTransposed = new Float64Array(dim * dim);
    this.determinant = invertTransposed(this.jacobian, dim, dim, this.inverseTransposed);
  }

  /** A cell as its own child. */
  static whole(cell: ReferenceCell): Placement {
    return new Placement(cell, cell, cell.vertices);
  }

  toParent(local: Point): number[] {
    const { dim } = this.child;
    return this.corners[0]!.map((origin, row) =>
      local.reduce((sum, x, d) => sum + this.jacobian[row * dim + d]! * x, origin),
    );
  }

  /** The place of a grandchild. */
  around(inner: Placement): Placement {
    return new Placement(
      this.parent,
      inner.child,
      inner.corners.map((corner) => this.toParent(corner)),
    );
  }

  /** The parent's nodal basis at the child's nodes. What is zero but for rounding is zero. */
  nodeWeights(order: number): Float64Array[] {
    const basis = nodalBasis(this.parent.shape, order);
    const gradients = new Float64Array(basis.size * this.parent.dim);
    return nodalBasis(this.child.shape, order).nodes.map((node) => {
      const values = new Float64Array(basis.size);
      basis.evaluate(this.toParent(node), values, gradients);
      return values.map((value) => (Math.abs(value) < 1e-14 ? 0 : value));
    });
  }

  /** For each entity of the child, the parent's entity of the same dimension that holds it, or -1. */
  hosts(dim: number): number[] {
    const weights = this.nodeWeights(1);
    return this.child.entities[dim]!.map((own) =>
      this.parent.entities[dim]!.findIndex((host) =>
        own.every((corner) => weights[corner]!.every((weight, k) => weight === 0 || host.includes(k))),
      ),
    );
  }
}

/** The cells of a refined grid, in the order of their parents. Old vertices keep their numbers. */
export interface Subdivision {
  readonly parents: Int32Array;
  readonly placements: readonly Placement[];
  /** The corners of one cell after another. */
  readonly vertices: Int32Array;
  readonly vertexCount: number;
}

export const midpoint = (a: Point, b: Point): number[] => a.map((x, d) => (x + b[d]!) / 2);
