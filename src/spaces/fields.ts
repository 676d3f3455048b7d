import type { SpaceTree } from '../elements/element.js';
import type { Distribution } from '../linalg/distribution.js';
import { noise } from '../linalg/vectors.js';
import { distributionOf } from './distribution.js';
import type { FunctionSpace } from './function-space.js';

/** The parts of a space that may each have a unit of their own. The components of a power of a leaf are one field. */
export class Fields {
  readonly count: number;
  readonly ofLeaf: readonly number[];
  readonly ofDof: Int32Array;
  private readonly distribution: Distribution | undefined;

  constructor(space: FunctionSpace) {
    const widths = widthsOf(space.tree);
    this.count = widths.length;
    this.ofLeaf = widths.flatMap((width, field) => new Array<number>(width).fill(field));
    this.ofDof = new Int32Array(space.size);
    space.leaves.forEach(({ indices }, leaf) => indices.forEach((dof) => (this.ofDof[dof] = this.ofLeaf[leaf]!)));
    this.distribution = distributionOf(space);
  }

  /** For each field, over all processes. */
  sums(term: (dof: number) => number): Float64Array {
    const { ofDof, distribution } = this;
    const sums = new Float64Array(this.count);
    for (let dof = 0; dof < ofDof.length; dof++) if (distribution?.isOwned[dof] !== 0) sums[ofDof[dof]!]! += term(dof);
    distribution?.communicator.allReduce(sums, 'sum');
    return sums;
  }

  /** The largest size of an entry in each field, over all processes. */
  sizes(x: Float64Array): Float64Array {
    const { ofDof } = this;
    const sizes = new Float64Array(this.count);
    for (let dof = 0; dof < x.length; dof++) sizes[ofDof[dof]!] = Math.max(sizes[ofDof[dof]!]!, Math.abs(x[dof]!));
    this.distribution?.communicator.allReduce(sizes, 'max');
    return sizes;
  }

  /** `x` with each field multiplied by its factor. */
  scaled(x: Float64Array, factors: ArrayLike<number>): Float64Array {
    return x.map((value, dof) => value * factors[this.ofDof[dof]!]!);
  }
}

/** The number of leaves in each field. */
function widthsOf(tree: SpaceTree): number[] {
  if (tree.kind === 'leaf') return [1];
  if (tree.kind === 'composite') return tree.children.flatMap(widthsOf);
  if (tree.child.kind === 'leaf') return [tree.degree];
  return new Array<number[]>(tree.degree).fill(widthsOf(tree.child)).flat();
}

/** Pseudo-random coefficients in [−1, 1), on which all processes agree. Each `draw` gives others. */
export function noiseOn(space: FunctionSpace, draw = 0): Float64Array {
  const values = new Float64Array(space.size).map((_, dof) => noise(dof + draw * space.size));
  distributionOf(space)?.synchronise(values);
  return values;
}
