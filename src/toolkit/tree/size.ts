import { checkFitsHeap } from '../../base/allocate.js';
import { BarchanError } from '../../base/errors.js';
import type { Tree } from './node.js';

/** The counts of a tree, in which a power's child counts once for each of its places. */
export interface TreeSize {
  readonly nodes: number;
  readonly leaves: number;
  /** The steps from the root to the furthest node. */
  readonly depth: number;
  /** The steps from the root to each leaf, summed. */
  readonly steps: number;
}

const LEAF: TreeSize = { nodes: 1, leaves: 1, depth: 0, steps: 0 };

/** Visits each distinct node once, and without recursion, so that it is quick for a tree of any size. */
export function sizeOfTree(tree: Tree): TreeSize {
  const known = new Map<Tree, TreeSize>();
  const sizeOf = (node: Tree): TreeSize | undefined => (node.kind === 'leaf' ? LEAF : known.get(node));
  for (const waiting = [tree]; waiting.length > 0;) {
    const node = waiting.pop()!;
    if (node.kind === 'leaf' || known.has(node)) continue;
    const [children, copies] = node.kind === 'power' ? [[node.child], node.degree] : [node.children, 1];
    const sizes = children.map(sizeOf);
    if (sizes.every((size) => size !== undefined)) known.set(node, joined(sizes, copies));
    else {
      waiting.push(node);
      for (const child of children) waiting.push(child);
    }
  }
  return sizeOf(tree)!;
}

function joined(children: readonly TreeSize[], copies: number): TreeSize {
  const total = (count: (child: TreeSize) => number): number =>
    copies === 0 ? 0 : copies * children.reduce((sum, child) => sum + count(child), 0);
  return {
    nodes: 1 + total(({ nodes }) => nodes),
    leaves: total(({ leaves }) => leaves),
    depth: children.reduce((deepest, { depth }) => Math.max(deepest, depth + 1), 0),
    steps: total(({ steps, leaves }) => steps + leaves),
  };
}

/** A path is an array, which takes this much beside its steps. */
const PATH_BYTES = 64;

/** Refuses to keep the paths of all leaves, each with `extraBytes` beside it, if they would fill the heap. */
export function checkPathsFit({ leaves, steps }: TreeSize, extraBytes: number): void {
  checkFitsHeap(leaves * (PATH_BYTES + extraBytes) + 8 * steps, `the paths of ${leaves} leaves`, 'Use a smaller tree');
}

/** No engine's stack is too small for this depth, so an overflow in a shallower tree is the callback's own. */
const HARMLESS_DEPTH = 256;

/** Does `work`, which recurses through `tree`. How deep it can go depends on the engine, and is known only by trying. */
export function withinStack<Result>(tree: Tree, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    const isOverflow = cause instanceof Error && /^(Maximum call stack|too much recursion)/.test(cause.message);
    const depth = isOverflow ? sizeOfTree(tree).depth : 0;
    throw depth > HARMLESS_DEPTH ? tooDeep(depth, { cause }) : cause;
  }
}

export function tooDeep(depth: number, options?: { cause: unknown }): BarchanError {
  return new BarchanError(
    'limit-exceeded',
    `a tree of ${depth} levels is too deep for the call stack; make its nodes the children of one composite node`,
    options,
  );
}
