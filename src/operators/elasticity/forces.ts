/* A total force: spread over facets, or shared among points. */
import { gridOperator } from '../../assembly/grid/grid-operator.js';
import { defineLocalOperator } from '../../assembly/operator/define.js';
import type { OperatorMethods } from '../../assembly/operator/methods.js';
import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { kindOfFacet } from '../../grid/census.js';
import type { Grid } from '../../grid/grid.js';
import { selectEntities, type GridSelection } from '../../grid/selection.js';
import { dofsOn } from '../../spaces/constraints/dirichlet.js';
import { sumOverDofs, sumsByLeaf } from '../../spaces/dof-sums.js';
import { holdsAnywhere } from '../../spaces/ghost-cells.js';
import type { Face } from '../../spaces/local/types.js';
import { isList, vectorShape, wrongValue } from '../../spaces/value-shape.js';
import type { DisplacementSpace } from './boundary.js';

type Force = (time: number) => readonly number[];
type LambdaVolume = OperatorMethods<DisplacementSpace>['lambdaVolume'];

export interface PointLoad {
  readonly force: Force;
  /** By cell, the shape functions that bear a share of it. */
  readonly shares: ReadonlyMap<number, readonly { readonly i: number; readonly share: number }[]>;
}

/** The data of a `force` entry, checked. */
export function forceAt(dim: number, data: unknown): Force {
  const shape = vectorShape(dim);
  const checked = (value: unknown, when: string): number[] => {
    if (!shape.fits(value)) throw wrongValue('force', shape, value, when);
    return Array.from(value as ArrayLike<number>);
  };
  if (typeof data === 'function' && data.length <= 1)
    return (time) => checked((data as Force)(time), ` at time ${time}`);
  if (typeof data !== 'number' && !isList(data))
    throw new BarchanError(
      'invalid-argument',
      'force is a total, and so a vector or a function of time alone, (t) => …; for a load that varies in space, use traction',
    );
  const constant = checked(data === 0 ? shape.zero : data, '');
  return () => constant;
}

function dimensionsIn(grid: Grid, on: GridSelection | undefined): number[] {
  if (on === undefined || typeof on === 'function') return [grid.dim - 1];
  const selected = selectEntities(grid, on);
  return [0, 1, 2, 3].filter((dim) =>
    holdsAnywhere(
      grid,
      selected.some((entities) => entities.dim === dim),
    ),
  );
}

/** Refuses a traction or a pressure on points. */
export function checkHasArea(grid: Grid, on: GridSelection | undefined): void {
  const dims = dimensionsIn(grid, on);
  if (grid.dim > 1 && dims.length === 1 && dims[0] === 0)
    throw new BarchanError(
      'empty-selection',
      `a traction or a pressure needs facets, and ${describe(on)} holds points; for a point load, use force`,
    );
}

/** Whether a force acts on points, and not on boundary facets. In 1D the inner facets are points too. */
export function isOnPoints(grid: Grid, on: GridSelection | undefined): boolean {
  const [dim, ...others] = dimensionsIn(grid, on);
  if (others.length > 0 || (dim !== 0 && dim !== grid.dim - 1))
    throw new BarchanError(
      'invalid-argument',
      `force needs either boundary facets or points, and ${describe(on)} holds ` +
        (others.length > 0 ? 'parts of several dimensions' : dim === grid.dim ? 'cells, whose load is f' : 'edges'),
    );
  if (grid.dim > 1) return dim === 0;
  const isInner = (facet: number): boolean => kindOfFacet(grid, facet) === 'interior';
  return holdsAnywhere(
    grid,
    selectEntities(grid, on).some(({ indices }) => indices.some(isInner)),
  );
}

/** As the operator's own quadrature finds it, so that a force is met exactly on curved facets too. */
export function areaOf(
  space: DisplacementSpace,
  isChosen: (ig: Face) => boolean,
  quadratureOrder: number | undefined,
): number {
  const survey = defineLocalOperator(space, {
    doLambdaBoundary: true,
    quadratureOrder,
    lambdaBoundary(ig, lfsv, r) {
      if (isChosen(ig)) for (const q of ig.quadrature()) r.addSource(lfsv.child(0), q, 1);
    },
  });
  const nodal = gridOperator(space, survey).residual(new Float64Array(space.size));
  return sumsByLeaf(space, (dof) => nodal[dof]!)[0]!;
}

/** Each point has an equal share, which the cells around it divide. */
export function pointLoad(space: DisplacementSpace, on: GridSelection | undefined, force: Force): PointLoad {
  const chosen = new Set(dofsOn(space, selectEntities(space.grid, on)).dofs);
  const found: { cell: number; i: number; dof: number }[] = [];
  const survey = defineLocalOperator(space, {
    doAlphaVolume: true,
    alphaVolume(eg, lfsu, dofs, lfsv, r) {
      const scalar = lfsu.child(0);
      for (let i = 0; i < scalar.size; i++) {
        const dof = dofs.get(scalar, i);
        if (!chosen.has(dof)) continue;
        found.push({ cell: eg.index, i, dof });
        r.accumulate(lfsv.child(0), i, 1);
      }
    },
  });
  // With each coefficient set to its own index, the operator reads off the DOFs of a cell.
  const cellCounts = gridOperator(space, survey).residual(Float64Array.from({ length: space.size }, (_, dof) => dof));
  const [points] = sumOverDofs('force', space, cellCounts.map(Math.sign), undefined) as [number];
  const shares = new Map<number, { i: number; share: number }[]>();
  for (const { cell, i, dof } of found)
    memo(shares, cell, () => []).push({ i, share: 1 / (points * cellCounts[dof]!) });
  return { force, shares };
}

/** `lambdaVolume` itself where there are none. */
export function withPointLoads(lambdaVolume: LambdaVolume, loads: readonly PointLoad[]): LambdaVolume {
  if (loads.length === 0) return lambdaVolume;
  return (eg, lfsv, r) => {
    lambdaVolume(eg, lfsv, r);
    for (const { force, shares } of loads)
      shares.get(eg.index)?.forEach(({ i, share }) => {
        force(eg.time).forEach((part, c) => r.accumulate(lfsv.children[c]!, i, -share * part));
      });
  };
}
