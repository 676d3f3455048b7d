import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkInteger } from '../base/options.js';
import { referenceCell, type CellShape } from '../geometry/reference-cell.js';
import type { Add, Checked, EqualTo, Max } from '../toolkit/index.js';
import type { IsErased } from '../toolkit/tree/node.js';

/** A vertex, edge, face or cell: its shape, and its number among the grid's entities of that dimension. */
export type EntityIndex = readonly [shape: CellShape, index: number];

/** The number of nodes on the longest way from the root of `T` to a leaf; `number` where the type does not tell. */
export type MaxDepth<T> =
  IsErased<T> extends true
    ? number
    : T extends { readonly child: infer Child }
      ? OneMore<MaxDepth<Child>>
      : T extends { readonly children: infer Children }
        ? OneMore<Deepest<Children, 0>>
        : 1;

type OneMore<N> = N extends number ? Add<N, 1> : never;

type Deepest<Children, Found extends number> = Children extends readonly []
  ? Found
  : Children extends readonly [infer First, ...infer Rest]
    ? Deepest<Rest, Max<[Found, Extract<MaxDepth<First>, number>]>>
    : number;

type DepthProblem<A extends number, B extends number> = [EqualTo<A, B>] extends [false]
  ? `DOF indices of maximum depths ${A} and ${B} cannot be compared`
  : never;

/**
 * Names a degree of freedom whatever the ordering: by its entity, and by its place in the tree.
 * @example new DOFIndex(3, ['line', 2], [0, 1, 0]) // the first DOF on edge 2 of child 1 of child 0
 */
export class DOFIndex<out Depth extends number = number> {
  /** The length of an entity index. */
  static readonly entityCapacity = 2;
  /** The greatest length that the tree index may have. */
  readonly maxDepth: Depth;
  /** The vertex, edge, face or cell that the DOF lies on. */
  readonly entityIndex: EntityIndex;
  /** Which of the leaf's DOFs on the entity it is, and then the path from the leaf up to the root. */
  readonly treeIndex: readonly number[];

  /** By default it is on vertex 0, with an empty tree index. */
  constructor(maxDepth: Depth, entityIndex: EntityIndex = ['point', 0], treeIndex: readonly number[] = []) {
    checkInteger('the maximum depth', maxDepth, 1);
    if (!isListUpTo(entityIndex, DOFIndex.entityCapacity))
      throw new BarchanError('invalid-argument', `an entity index is [shape, index], not ${describe(entityIndex)}`);
    if (!isListUpTo(treeIndex, maxDepth))
      throw new BarchanError(
        'invalid-argument',
        `the tree index must be a list of at most ${maxDepth} entries, not ${describe(treeIndex)}`,
      );
    const [shape, index] = entityIndex;
    checkInteger('the number of an entity', index, 0);
    for (const entry of treeIndex) checkInteger('an entry of a tree index', entry, 0);
    this.maxDepth = maxDepth;
    this.entityIndex = Object.freeze([referenceCell(shape).shape, index] as const);
    this.treeIndex = Object.freeze([...treeIndex]);
  }

  /** Whether both name one DOF. Their maximum depths must be equal. */
  equals<Own extends number, Other extends number>(
    this: DOFIndex<Own>,
    other: DOFIndex<Other> & Checked<unknown, DepthProblem<Own, Other>>,
  ): boolean;
  equals(other: unknown): boolean {
    checkDofIndex('equals', other, this.maxDepth);
    return this.toString() === other.toString();
  }

  /** Such as `line 2: 0, 1, 0`. Equal indices have equal strings, which can be the keys of a map. */
  toString(): string {
    return `${this.entityIndex.join(' ')}: ${this.treeIndex.join(', ')}`;
  }
}

const isListUpTo = (value: unknown, length: number): boolean => Array.isArray(value) && value.length <= length;

export function checkDofIndex(owner: string, dof: unknown, maxDepth: number): asserts dof is DOFIndex {
  if (!(dof instanceof DOFIndex))
    throw new BarchanError('invalid-argument', `${owner} takes a DOFIndex, not ${describe(dof)}`);
  if (dof.maxDepth !== maxDepth)
    throw new BarchanError(
      'space-mismatch',
      `DOF indices of maximum depths ${maxDepth} and ${(dof as DOFIndex).maxDepth} cannot be compared`,
    );
}
