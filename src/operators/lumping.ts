import type { OperatorMethods } from '../assembly/operator/methods.js';
import { BarchanError } from '../base/errors.js';
import { isScalar } from '../elements/element.js';
import type { Coefficient } from '../spaces/coefficient.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { holdsAnywhere } from '../spaces/ghost-cells.js';
import type { Cell, LocalNode } from '../spaces/local/types.js';
import { formatElement } from '../spaces/shape.js';
import { leavesOf, type AnyNode, type AnyTreeSpace } from './leaves.js';

/** A row sum below this share of the scaled diagonal would shorten the stable time step for little gain. */
const SMALLEST_ROW_SUM = 0.25;
const CUBES = ['line', 'quadrilateral', 'hexahedron'];

/** The mass of each node of one cell. They are positive where the density is, and add up to the cell's mass. */
class NodalMasses {
  private readonly rowSums: Float64Array;
  private readonly diagonal: Float64Array;

  constructor(
    private readonly density: Coefficient<number>,
    size: number,
  ) {
    this.rowSums = new Float64Array(size);
    this.diagonal = new Float64Array(size);
  }

  /**
   * The row sums ∫ρφᵢ, which act on a constant as the full matrix does. Where one is too small, as at the corners of a
   * quadratic triangle, the diagonal ∫ρφᵢ² scaled to the cell's mass (Hinton, Rock and Zienkiewicz). Valid until the
   * next call.
   */
  of(eg: Cell, leaf: AnyNode): Float64Array {
    const { rowSums, diagonal, density } = this;
    const { size } = leaf;
    for (let i = 0; i < size; i++) rowSums[i] = diagonal[i] = 0;
    let total = 0;
    for (const q of eg.quadrature()) {
      const share = q.weight * density.at(q);
      const values = leaf.shapeValues(q);
      total += share;
      for (let i = 0; i < size; i++) {
        rowSums[i]! += share * values[i]!;
        diagonal[i]! += share * values[i]! * values[i]!;
      }
    }
    if (total === 0) return diagonal;
    let trace = 0;
    for (let i = 0; i < size; i++) trace += diagonal[i]!;
    let suffice = true;
    for (let i = 0; i < size; i++) {
      diagonal[i]! *= total / trace;
      suffice &&= rowSums[i]! >= SMALLEST_ROW_SUM * diagonal[i]!;
    }
    return suffice ? rowSums : diagonal;
  }
}

export type MassTerms = Pick<OperatorMethods<AnyTreeSpace>, 'patternVolume' | 'alphaVolume' | 'jacobianVolume'>;

/** Σ mᵢ uᵢ vᵢ over the nodes of each leaf. */
export function lumpedTerms(space: AnyTreeSpace, density: Coefficient<number>): MassTerms {
  checkNodal(space);
  const { leaves, grid } = space;
  const largest = leaves.reduce(
    (most, { bases }) => Math.max(most, ...grid.cellTypes.map(({ id }) => bases[id]!.size)),
    0,
  );
  const masses = new NodalMasses(density, largest);
  const known = new WeakMap<LocalNode, AnyNode[]>();
  const leavesIn = (root: LocalNode): AnyNode[] => known.get(root) ?? known.set(root, leavesOf(root)).get(root)!;

  return {
    patternVolume(lfsu, lfsv, pattern) {
      for (let i = 0; i < lfsv.size; i++) pattern.addLink(lfsv, i, lfsu, i);
    },
    alphaVolume(eg, lfsu, x, lfsv, r) {
      let at = 0;
      for (const leaf of leavesIn(lfsu)) {
        const m = masses.of(eg, leaf);
        for (let i = 0; i < leaf.size; i++, at++) r.accumulate(lfsv, at, m[i]! * x.get(lfsu, at));
      }
    },
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      let at = 0;
      for (const leaf of leavesIn(lfsu)) {
        const m = masses.of(eg, leaf);
        for (let i = 0; i < leaf.size; i++, at++) mat.accumulate(lfsv, at, lfsu, at, m[i]!);
      }
    },
  };
}

function checkNodal({ leaves, grid }: FunctionSpace): void {
  const other = leaves.find(({ element }) => !isScalar(element));
  if (other)
    throw new BarchanError(
      'unsupported',
      `a lumped mass needs values at nodes, and ${formatElement(other.element)} has none; leave lumped out, or ` +
        'lump the other leaves alone with embedded',
    );
  // Nothing ties such nodes to their neighbours, so the scaled diagonal would leave an error of first order.
  const loose = leaves.find(({ element }) => element.family === 'discontinuous' && element.degree > 1);
  const hasOthers = grid.cellTypes.some(({ shape }) => !CUBES.includes(shape));
  if (loose && holdsAnywhere(grid, hasOthers))
    throw new BarchanError(
      'unsupported',
      `a lumped mass would cost ${formatElement(loose.element)} its accuracy on cells other than lines, quadrilaterals ` +
        'and hexahedra; leave lumped out, since explicit steps invert the mass of discontinuous elements cell by cell',
    );
}
