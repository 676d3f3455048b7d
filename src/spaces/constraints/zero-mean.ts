import { BarchanError } from '../../base/errors.js';
import { checkOptions, checkPositive } from '../../base/options.js';
import { isScalar } from '../../elements/element.js';
import type { Grid } from '../../grid/grid.js';
import { distributionOf } from '../distribution.js';
import { checkSameSpace, checkSpace, type SpaceLeaf, type FunctionSpace } from '../function-space.js';
import { holdsAnywhere } from '../ghost-cells.js';
import type { Point } from '../local/point-set.js';
import { forEachPart, type IntegralOptions } from '../region.js';
import { formatTree } from '../shape.js';
import { Constraint, inRoot, type ZeroMean } from './constraint.js';

/** What {@link zeroMean} takes. */
export interface ZeroMeanOptions {
  /** The share of the load that may be out of balance, as quadrature and faceted shapes leave it; 1e-3 by default. */
  readonly tolerance?: number | undefined;
  /**
   * The velocity whose pressure this is. The mean then holds only if the other constraints let nothing flow freely
   * through the boundary and leave the pressure's level open.
   */
  readonly ifEnclosed?: FunctionSpace | undefined;
}

/**
 * ∫u = 0 for each leaf of a space or subspace whose level nothing else fixes. `solve` meets it by projection, so it
 * changes neither the residual nor the Jacobian. On a grid in pieces, each piece whose level is open gets its own.
 * @example zeroMean(subspace(flow, ['pressure']))
 */
export function zeroMean(space: FunctionSpace, options: ZeroMeanOptions = {}): Constraint {
  checkSpace('zeroMean', space);
  checkOptions('zeroMean', options, ['tolerance', 'ifEnclosed']);
  const { tolerance = 1e-3, ifEnclosed } = options;
  checkPositive('tolerance', tolerance);
  if (!space.leaves.every(({ element }) => isScalar(element)))
    throw new BarchanError(
      'invalid-constraint',
      `zeroMean needs lagrange or discontinuous leaves, not ${formatTree(space.tree)}; give it a subspace of those`,
    );
  const { root, indexOf } = inRoot(space);
  const outflow = ifEnclosed === undefined ? undefined : outflowOf(ifEnclosed, root);
  const means = space.leaves.map((leaf): ZeroMean => {
    const indices = leaf.indices.map(indexOf);
    const [weights, constant] = [new Float64Array(root.size), new Float64Array(root.size)];
    shapeIntegrals(space.grid, leaf).forEach((integral, dof) => {
      weights[indices[dof]!] = integral;
      constant[indices[dof]!] = 1;
    });
    distributionOf(root)?.accumulate(weights);
    return { leaf: { ...leaf, indices }, weights, constant, tolerance, outflow };
  });
  return new Constraint(space, { means });
}

/** ∮v·n for each shape function v of `velocity`, in the indices of `whole`. */
function outflowOf(velocity: FunctionSpace, whole: FunctionSpace): Float64Array {
  checkSpace('ifEnclosed', velocity);
  const { grid, leaves, tree } = velocity;
  if (leaves.length !== grid.dimWorld || !leaves.every(({ element }) => element.family === 'lagrange'))
    throw new BarchanError(
      'invalid-constraint',
      `ifEnclosed needs a velocity of ${grid.dimWorld} lagrange components, not ${formatTree(tree)}`,
    );
  const { root, indexOf } = inRoot(velocity);
  checkSameSpace('ifEnclosed', root, whole);
  const outflow = new Float64Array(root.size);
  if (!holdsAnywhere(grid, grid.boundaryFacetCount > 0)) return outflow;
  leaves.forEach((leaf, axis) => {
    shapeIntegrals(grid, leaf, { boundary: true }, ({ normal }) => normal[axis]!).forEach((integral, dof) => {
      outflow[indexOf(leaf.indices[dof]!)] = integral;
    });
  });
  distributionOf(root)?.accumulate(outflow);
  return outflow;
}

/** ∫ factor · φ for each global shape function φ of a scalar leaf. */
function shapeIntegrals(
  grid: Grid,
  { element, bases, numbering }: SpaceLeaf,
  region: IntegralOptions = {},
  factor: (point: Point) => number = () => 1,
): Float64Array {
  const { count, offsets, ofCell } = numbering;
  const integrals = new Float64Array(count);
  forEachPart('zeroMean', grid, element.degree, region, (points) => {
    const site = points[0]!.set.inside;
    const { value, size } = bases[site.cell.shapeId]!;
    const { data } = site.shapes(value).table;
    const start = offsets[site.cell.index]!;
    for (const point of points) {
      const weight = point.weight * factor(point);
      for (let i = 0; i < size; i++) integrals[ofCell[start + i]!]! += weight * data[point.index * size + i]!;
    }
  });
  return integrals;
}
