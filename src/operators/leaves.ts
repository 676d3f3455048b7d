import type { ScalarLeaf } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import type { LocalNode, LocalScalarSpace } from '../spaces/local/types.js';
import type { PathStep } from '../toolkit/index.js';

/* Mass and source terms are the same calls for leaves of every family, so one family's type stands for all. */

export type AnyTreeSpace = FunctionSpace<Dim, ScalarLeaf>;

/** A node of a local space whose tree is known at run time only. A leaf has no children. */
export interface AnyNode extends LocalScalarSpace<Dim> {
  readonly children: readonly AnyNode[];
  child(step: PathStep): AnyNode;
}

export function nodeAt(root: LocalNode, path: readonly PathStep[]): AnyNode {
  let node = root as AnyNode;
  for (const step of path) node = node.child(step);
  return node;
}
