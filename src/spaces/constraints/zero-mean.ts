import { BarchanError } from '../../base/errors.js';
import { checkOptions, checkPositive } from '../../base/options.js';
import { isScalar } from '../../elements/element.js';
import { checkSpace, type AnySpace, type SpaceLeaf } from '../function-space.js';
import { forEachPart } from '../region.js';
import { formatTree, type AnyGrid } from '../shape.js';
import { Constraint, inRoot, type ZeroMean } from './constraint.js';

/** What {@link zeroMean} takes. */
export interface ZeroMeanOptions {
  /** The share of the load that may be out of balance, as quadrature and faceted shapes leave it; 1e-3 by default. */
  readonly tolerance?: number | undefined;
}

/**
 * ∫u = 0 for each leaf of a space or subspace whose level nothing else fixes. `solve` meets it by projection, so it
 * changes neither the residual nor the Jacobian.
 * @example zeroMean(subspace(space, ['pressure']))
 */
export function zeroMean(space: AnySpace, options: ZeroMeanOptions = {}): Constraint {
  checkSpace('zeroMean', space);
  checkOptions('zeroMean', options, ['tolerance']);
  const { tolerance = 1e-3 } = options;
  checkPositive('tolerance', tolerance);
  if (!space.leaves.every(({ element }) => isScalar(element)))
    throw new BarchanError(
      'invalid-constraint',
      `zeroMean needs lagrange or discontinuous leaves, not ${formatTree(space.tree)}; give it a subspace of those`,
    );
  const { root, indexOf } = inRoot(space);
  const means = space.leaves.map((leaf): ZeroMean => {
    const [weights, constant] = [new Float64Array(root.size), new Float64Array(root.size)];
    shapeIntegrals(space.grid, leaf).forEach((integral, dof) => {
      const index = indexOf(leaf.indices[dof]!);
      weights[index] = integral;
      constant[index] = 1;
    });
    return { weights, constant, tolerance };
  });
  return new Constraint(root, { means });
}

/** ∫φ for each global shape function of a scalar leaf. */
function shapeIntegrals(grid: AnyGrid, { element, bases, numbering }: SpaceLeaf): Float64Array {
  const { count, offsets, ofCell } = numbering;
  const integrals = new Float64Array(count);
  forEachPart('zeroMean', grid, element.degree, {}, (points) => {
    const site = points[0]!.set.inside;
    const { value, size } = bases[site.cell.shapeId]!;
    const { data } = site.shapes(value).table;
    const start = offsets[site.cell.index]!;
    for (const { index, weight } of points)
      for (let i = 0; i < size; i++) integrals[ofCell[start + i]!]! += weight * data[index * size + i]!;
  });
  return integrals;
}
