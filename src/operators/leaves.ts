import type { LocalResidual } from '../assembly/terms/types.js';
import type { ScalarLeaf } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import type { LocalNode, LocalScalarSpace, QuadraturePoint } from '../spaces/local/types.js';

/* Mass and source terms are the same calls for leaves of every family, so one family's type stands for all. */

export type AnyTreeSpace = FunctionSpace<Dim, ScalarLeaf>;

/** A node of a local space whose tree is known at run time only. A leaf has no children. */
export interface AnyNode extends LocalScalarSpace<Dim> {
  readonly children: readonly AnyNode[];
}

/** Adds sign · value·v, with `value` nested as the tree is. */
export function addSources(r: LocalResidual, v: AnyNode, q: QuadraturePoint, value: unknown, sign: number): void {
  if (v.children.length === 0) r.addSource(v, q, value as number, sign);
  for (let c = 0; c < v.children.length; c++) addSources(r, v.children[c]!, q, (value as unknown[])[c], sign);
}

export function leavesOf(root: LocalNode): AnyNode[] {
  const node = root as AnyNode;
  return node.children.length === 0 ? [node] : node.children.flatMap(leavesOf);
}
