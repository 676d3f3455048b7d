import type { LocalMatrix, LocalResidual } from '../assembly/terms/types.js';
import { zeroMatrix, type Dim, type Vec } from '../geometry/vector.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import type { LocalScalarSpace, LocalVector, QuadraturePoint } from '../spaces/local/types.js';
import { addSources, type AnyNode } from './leaves.js';
import { nestedZeros, type CheckedLaw, type Nested, type Quantity } from './point-law.js';

type Node = LocalScalarSpace<Dim>;
type Term<Out> = (
  law: CheckedLaw,
  sign: number,
  q: QuadraturePoint,
  lfsu: Node,
  x: LocalVector,
  lfsv: Node,
  out: Out,
) => void;

/** What `sign` times a law adds at one point to the residual, and to the Jacobian. */
interface LawTerms {
  readonly addLaw: Term<LocalResidual>;
  readonly addDerivatives: Term<LocalMatrix>;
}

/** A leaf or a power of one has a value and a gradient of its own. Any other tree is taken leaf by leaf. */
export function termsOn(space: FunctionSpace): LawTerms {
  const { tree } = space;
  return (tree.kind === 'power' ? tree.child : tree).kind === 'leaf' ? AT_ONCE : leafByLeaf(space);
}

const QUANTITIES = ['value', 'gradient'] as const;

const AT_ONCE: LawTerms = {
  addLaw(law, sign, q, lfsu, x, lfsv, r) {
    const result = law.at(q, lfsu.value(q, x), lfsu.gradient(q, x));
    if (law.tested === 'value') r.addSource(lfsv, q, result as number, sign);
    else r.addFlux(lfsv, q, result as Vec<Dim>, sign);
  },

  addDerivatives(law, sign, q, lfsu, x, lfsv, mat) {
    law.linearise(q, lfsu.value(q, x), lfsu.gradient(q, x));
    for (const quantity of QUANTITIES) {
      const derivative = law.derivativeBy(quantity, q);
      if (!derivative) continue;
      for (const row of derivative) for (let j = 0; j < row.length; j++) row[j]! *= sign;
      mat.addTerm(lfsv, law.tested, lfsu, quantity, q, derivative);
    }
  },
};

function leafByLeaf({ tree, dimWorld, leaves }: FunctionSpace): LawTerms {
  const [value, gradient] = [nestedZeros(tree, () => 0), nestedZeros(tree, () => [])];
  const paths = leaves.map(({ path }) => path);
  const blocks = {
    value: { value: zeroMatrix(1, 1), gradient: zeroMatrix(1, dimWorld) },
    gradient: { value: zeroMatrix(dimWorld, 1), gradient: zeroMatrix(dimWorld, dimWorld) },
  };
  const read = (quantity: Quantity, q: QuadraturePoint, lfsu: Node, x: LocalVector): Nested =>
    readInto(quantity === 'value' ? value : gradient, quantity, q, lfsu as AnyNode, x);

  return {
    addLaw(law, sign, q, lfsu, x, lfsv, r) {
      const result = law.at(q, read('value', q, lfsu, x), read('gradient', q, lfsu, x));
      (law.tested === 'value' ? addSources : addFluxes)(r, lfsv as AnyNode, q, result, sign);
    },

    addDerivatives(law, sign, q, lfsu, x, lfsv, mat) {
      law.linearise(q, read('value', q, lfsu, x), read('gradient', q, lfsu, x));
      for (const quantity of QUANTITIES) {
        const derivative = law.derivativeBy(quantity, q);
        if (!derivative) continue;
        const block = blocks[law.tested][quantity];
        for (let i = 0; i < paths.length; i++)
          for (let j = 0; j < paths.length; j++)
            if (copyBlock(derivative, i, j, sign, block))
              mat.addTerm(leafAt(lfsv, paths[i]!), law.tested, leafAt(lfsu, paths[j]!), quantity, q, block);
      }
    },
  };
}

/** A quantity of each leaf, in `lists`, which have the shape of the tree. */
function readInto(lists: Nested, quantity: Quantity, q: QuadraturePoint, u: AnyNode, x: LocalVector): Nested {
  if (u.children.length === 0) return quantity === 'value' ? u.value(q, x) : u.gradient(q, x);
  const entries = lists as Nested[];
  for (let c = 0; c < entries.length; c++) entries[c] = readInto(entries[c]!, quantity, q, u.children[c]!, x);
  return entries;
}

function addFluxes(r: LocalResidual, v: AnyNode, q: QuadraturePoint, flux: unknown, sign: number): void {
  if (v.children.length === 0) r.addFlux(v, q, flux as Vec<Dim>, sign);
  for (let c = 0; c < v.children.length; c++) addFluxes(r, v.children[c]!, q, (flux as unknown[])[c], sign);
}

function leafAt(root: Node, path: readonly number[]): Node {
  let node = root as AnyNode;
  for (const step of path) node = node.children[step]!;
  return node;
}

/** Sets `block` to `sign` times the block (i, j) of `matrix`, and tells whether it has an entry that is not zero. */
function copyBlock(matrix: readonly number[][], i: number, j: number, sign: number, block: number[][]): boolean {
  let hasEntry = false;
  for (let a = 0; a < block.length; a++) {
    const [from, to] = [matrix[i * block.length + a]!, block[a]!];
    for (let b = 0; b < to.length; b++) if ((to[b] = sign * from[j * to.length + b]!) !== 0) hasEntry = true;
  }
  return hasEntry;
}
