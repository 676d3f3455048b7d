import type { LocalMatrix, LocalResidual } from '../assembly/terms/types.js';
import { doubles, zeroMatrix, type Dim, type Vec } from '../geometry/vector.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import type { LocalScalarSpace, LocalVector, QuadraturePoint } from '../spaces/local/types.js';
import { LawDerivatives, type DifferenceSettings } from './law-derivatives.js';
import type { AnyNode } from './leaves.js';
import type { CheckedLaw, Quantity } from './point-law.js';

type Node = LocalScalarSpace<Dim>;
type Points = readonly QuadraturePoint[];

/** A leaf or a power of one has a value and a gradient of its own. Any other tree is taken leaf by leaf. */
export function termsOf(space: FunctionSpace, law: CheckedLaw, sign: number, settings: DifferenceSettings): LawTerms {
  const { tree } = space;
  const isWhole = (tree.kind === 'power' ? tree.child : tree).kind === 'leaf';
  const access = isWhole ? new AtOnce(law) : new LeafByLeaf(space, law.tested);
  return new LawTerms(law, sign, new LawDerivatives(law, sign, settings), access);
}

/** What `sign` times a law adds on a cell or a face to the residual, and to the Jacobian. */
export class LawTerms {
  private readonly result: Float64Array;

  constructor(
    private readonly law: CheckedLaw,
    private readonly sign: number,
    private readonly derivatives: LawDerivatives,
    private readonly access: Access,
  ) {
    this.result = new Float64Array(law.result.count);
  }

  addResidual(points: Points, lfsu: Node, x: LocalVector, lfsv: Node, r: LocalResidual): void {
    const { law, access, result } = this;
    const { state } = this.derivatives;
    for (const q of points) {
      access.read(q, lfsu, x, state);
      law.evaluate(q, state, result);
      access.addResult(r, lfsv, q, result, this.sign);
    }
  }

  addJacobian(points: Points, lfsu: Node, x: LocalVector, lfsv: Node, mat: LocalMatrix): void {
    const { derivatives, access } = this;
    derivatives.forget();
    for (const q of points) {
      access.read(q, lfsu, x, derivatives.state);
      derivatives.takeAt(q);
      if (derivatives.hasByValue) access.addMatrix(mat, lfsv, lfsu, 'value', q, derivatives.byValue);
      if (derivatives.hasByGradient) access.addMatrix(mat, lfsv, lfsu, 'gradient', q, derivatives.byGradient);
    }
  }
}

/** Between the flat numbers of a law and the nodes of a local space. */
interface Access {
  read(q: QuadraturePoint, lfsu: Node, x: LocalVector, state: Float64Array): void;
  addResult(r: LocalResidual, lfsv: Node, q: QuadraturePoint, result: Float64Array, sign: number): void;
  addMatrix(mat: LocalMatrix, lfsv: Node, lfsu: Node, by: Quantity, q: QuadraturePoint, matrix: number[][]): void;
}

class AtOnce implements Access {
  constructor(private readonly law: CheckedLaw) {}

  read(q: QuadraturePoint, lfsu: Node, x: LocalVector, state: Float64Array): void {
    const { value, gradient } = this.law;
    value.pack(lfsu.value(q, x), state, 0);
    gradient.pack(lfsu.gradient(q, x), state, value.count);
  }

  addResult(r: LocalResidual, lfsv: Node, q: QuadraturePoint, result: Float64Array, sign: number): void {
    const nested: unknown = this.law.result.from(result, 0);
    if (this.law.tested === 'value') r.addSource(lfsv, q, nested as number, sign);
    else r.addFlux(lfsv, q, nested as Vec<Dim>, sign);
  }

  addMatrix(mat: LocalMatrix, lfsv: Node, lfsu: Node, by: Quantity, q: QuadraturePoint, matrix: number[][]): void {
    mat.addTerm(lfsv, this.law.tested, lfsu, by, q, matrix);
  }
}

class LeafByLeaf implements Access {
  private readonly paths: readonly (readonly number[])[];
  private readonly flux: number[];
  private readonly blocks: Record<Quantity, number[][]>;

  constructor(
    { leaves, dimWorld }: FunctionSpace,
    private readonly tested: Quantity,
  ) {
    this.paths = leaves.map(({ path }) => [...path]);
    this.flux = doubles(dimWorld);
    const rows = tested === 'value' ? 1 : dimWorld;
    this.blocks = { value: zeroMatrix(rows, 1), gradient: zeroMatrix(rows, dimWorld) };
  }

  read(q: QuadraturePoint, lfsu: Node, x: LocalVector, state: Float64Array): void {
    const { paths } = this;
    for (let i = 0, at = paths.length; i < paths.length; i++) {
      const leaf = leafAt(lfsu, paths[i]!);
      state[i] = leaf.value(q, x);
      const gradient = leaf.gradient(q, x);
      for (let w = 0; w < gradient.length; w++) state[at++] = gradient[w]!;
    }
  }

  addResult(r: LocalResidual, lfsv: Node, q: QuadraturePoint, result: Float64Array, sign: number): void {
    const { paths, flux } = this;
    for (let i = 0; i < paths.length; i++) {
      const leaf = leafAt(lfsv, paths[i]!);
      if (this.tested === 'value') r.addSource(leaf, q, result[i]!, sign);
      else {
        for (let w = 0; w < flux.length; w++) flux[w] = result[i * flux.length + w]!;
        r.addFlux(leaf, q, flux as unknown as Vec<Dim>, sign);
      }
    }
  }

  addMatrix(mat: LocalMatrix, lfsv: Node, lfsu: Node, by: Quantity, q: QuadraturePoint, matrix: number[][]): void {
    const { paths, blocks } = this;
    const block = by === 'value' ? blocks.value : blocks.gradient;
    for (let i = 0; i < paths.length; i++)
      for (let j = 0; j < paths.length; j++)
        if (copyBlock(matrix, i, j, block))
          mat.addTerm(leafAt(lfsv, paths[i]!), this.tested, leafAt(lfsu, paths[j]!), by, q, block);
  }
}

function leafAt(root: Node, path: readonly number[]): Node {
  let node = root as AnyNode;
  for (const step of path) node = node.children[step]!;
  return node;
}

/** Sets `block` to the block (i, j) of `matrix`, and tells whether it has an entry that is not zero. */
function copyBlock(matrix: readonly number[][], i: number, j: number, block: number[][]): boolean {
  let hasEntry = false;
  for (let a = 0; a < block.length; a++) {
    const from = matrix[i * block.length + a]!;
    const to = block[a]!;
    for (let b = 0; b < to.length; b++) if ((to[b] = from[j * to.length + b]!) !== 0) hasEntry = true;
  }
  return hasEntry;
}
