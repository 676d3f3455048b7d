import { BarchanError } from '../../base/errors.js';
import { checkFunction } from '../../base/options.js';
import { callBack, checkArity } from '../arity.js';
import type { Checked } from '../invalid.js';
import type { Child, PathProblem } from './child.js';
import { forEachNode, type VisitedNode } from './for-each.js';
import { childAt, childIndex, checkTree, type Leaf, type PathStep, type Tree } from './node.js';
import { checkPath, formatPath } from './path.js';
import { checkPathsFit, sizeOfTree } from './size.js';
import { readLeafOnly, type NodeVisit } from './visitor.js';

/**
 * One value for each node of a tree, or for each leaf. Values are found by path, so that the equal children of a power
 * node each have their own.
 *
 * @example
 * const offsets = new TreeData(power(leaf('P2'), 2), () => 0, { leafOnly: true });
 * offsets.set([1], 6);
 * offsets.get([1]); // 6
 */
export class TreeData<T extends Tree, Data, LeafOnly extends boolean = false> {
  /** The tree whose nodes have the values. */
  readonly tree: T;
  /** Whether inner nodes have no value; `false` by default. */
  readonly leafOnly: LeafOnly;
  readonly #slots = new Map<string, Slot<Data>>();

  /** `initial` gives each node's first value; it is called for a parent before its children. */
  constructor(
    tree: T,
    initial: (at: NoInfer<NodeVisit<T, LeafOnly>>) => Data,
    options?: { readonly leafOnly?: LeafOnly },
  ) {
    checkArity('TreeData', 3, arguments);
    checkFunction('the second argument of TreeData', initial);
    this.tree = tree;
    this.leafOnly = readLeafOnly('TreeData', options) as LeafOnly;
    checkSlots(tree, this.leafOnly);
    forEachNode<Tree>(tree, (at) => {
      if (at.kind === 'leaf' || !this.leafOnly)
        this.#slots.set(at.path.join(), { at, value: initial(at as NodeVisit<T, LeafOnly>) });
    });
  }

  /** The number of values. */
  get size(): number {
    return this.#slots.size;
  }

  /** The value at a path of indices and names. */
  get<const Path extends readonly PathStep[] | PathStep>(path: Checked<Path, DataProblem<T, Path, LeafOnly>>): Data {
    checkArity('get', 1, arguments);
    return this.#slot(path).value;
  }

  /** Replaces the value at a path of indices and names. */
  set<const Path extends readonly PathStep[] | PathStep>(
    path: Checked<Path, DataProblem<T, Path, LeafOnly>>,
    value: Data,
  ): void {
    checkArity('set', 2, arguments);
    this.#slot(path).value = value;
  }

  /** New data on the same nodes. `map((value) => value)` is a shallow copy. */
  map<Result>(f: (value: Data, at: NodeVisit<T, LeafOnly>) => Result): TreeData<T, Result, LeafOnly> {
    checkArity('map', 1, arguments);
    checkFunction('the argument of map', f);
    const initial = (at: NodeVisit<T, LeafOnly>): Result =>
      callBack<[Data, typeof at], Result>(f, [this.#slot((at as VisitedNode).path).value, at]);
    return new TreeData<T, Result, LeafOnly>(this.tree, initial, { leafOnly: this.leafOnly });
  }

  /** Each node's visit with its value, a parent before its children. */
  *[Symbol.iterator](): IterableIterator<[at: NodeVisit<T, LeafOnly>, value: Data]> {
    for (const { at, value } of this.#slots.values()) yield [at as NodeVisit<T, LeafOnly>, value];
  }

  #slot(path: unknown): Slot<Data> {
    checkPath(path);
    const indices: number[] = [];
    let node: Tree = this.tree;
    for (const step of path) {
      indices.push(childIndex(node, step));
      node = childAt(node, step);
    }
    const slot = this.#slots.get(indices.join());
    if (slot === undefined)
      throw new BarchanError(
        'invalid-argument',
        `only the leaves have data, but ${formatPath(path)} leads to a ${node.kind} node; go on to a leaf`,
      );
    return slot;
  }
}

/** The most entries that V8 lets a `Map` have. */
const MAX_SLOTS = 2 ** 24;
/** A slot with its key and its visit, beside the path. */
const SLOT_BYTES = 150;

function checkSlots(tree: unknown, leafOnly: boolean): void {
  checkTree('the tree', tree);
  const size = sizeOfTree(tree);
  const slots = leafOnly ? size.leaves : size.nodes;
  if (slots > MAX_SLOTS)
    throw new BarchanError(
      'limit-exceeded',
      `TreeData for ${slots} nodes is past the limit of ${MAX_SLOTS}; use a smaller tree`,
    );
  checkPathsFit(size, SLOT_BYTES);
}

interface Slot<Data> {
  readonly at: VisitedNode;
  value: Data;
}

type DataProblem<T, Path, LeafOnly> = [LeafOnly] extends [true] ? LeafProblem<T, Path> : PathProblem<T, Path>;

type LeafProblem<T, Path> = [PathProblem<T, Path>] extends [never]
  ? [Extract<Child<T, Path>, Leaf>] extends [never]
    ? 'only the leaves have data'
    : never
  : PathProblem<T, Path>;
