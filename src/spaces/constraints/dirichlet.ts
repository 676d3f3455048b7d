import { BarchanError } from '../../base/errors.js';
import { checkOptions } from '../../base/options.js';
import { togetherAtOnce } from '../../base/together.js';
import { warn } from '../../base/warnings.js';
import { attachments, functionsOnClosure } from '../../elements/attachments.js';
import type { SpaceTree } from '../../elements/element.js';
import type { Dim } from '../../geometry/vector.js';
import type { Grid } from '../../grid/grid.js';
import { selectEntities, undefinedSelection, type GridSelection } from '../../grid/selection.js';
import type { Distribution } from '../../linalg/distribution.js';
import type { ValueData } from '../data.js';
import { distributionOf } from '../distribution.js';
import { checkSpace, type FunctionSpace } from '../function-space.js';
import { holdsAnywhere } from '../ghost-cells.js';
import { Interpolator } from '../interpolate.js';
import { byShape } from '../dof-table.js';
import { apart } from '../point-values.js';
import { formatElement } from '../shape.js';
import { Constraint, inRoot, type FixedValues } from './constraint.js';

/** Vertices, edges, facets or cells, by their numbers in the grid. */
export interface Entities {
  readonly dim: number;
  readonly indices: Int32Array;
}

/** What {@link dirichlet} takes. */
export interface DirichletOptions<T extends SpaceTree = SpaceTree, W extends Dim = Dim> {
  /** Groups of any dimension, or a test of the boundary facets. The whole boundary by default. */
  readonly on?: GridSelection<W> | undefined;
  /** Data of any form, with a value for each leaf. A plain 0 stands for zero in all. */
  readonly value: ValueData<T, W>;
}

/**
 * Fixes a space or subspace to `value` on the closure of `on`: by default the whole boundary, else groups of any
 * dimension. Where two constraints fix one DOF, the later wins.
 * @example dirichlet(subspace(flow, ['velocity', 1]), { on: 'symmetry', value: 0 })
 */
export function dirichlet<D extends Dim, T extends SpaceTree, W extends Dim>(
  space: FunctionSpace<D, T, W>,
  options: NoInfer<DirichletOptions<T, W>>,
): Constraint {
  checkSpace('dirichlet', space);
  checkOptions('dirichlet', options, ['on', 'value']);
  if ('on' in options && options.on === undefined)
    warn(
      'undefined-selection',
      undefinedSelection('dirichlet', 'on', 'the whole boundary'),
      space.grid.partition?.communicator,
    );
  const { conditions } = fixOn(space, selectEntities(space.grid, options.on), 'the Dirichlet value', options.value);
  return new Constraint(space, { ...conditions, on: options.on });
}

/** Calls `visit` with a cell that has each of the entities, and with the entity's place in that cell. */
function forEachInCell(grid: Grid, { dim, indices }: Entities, visit: (cell: number, local: number) => void): void {
  if (dim === grid.dim) for (const cell of indices) visit(cell, 0);
  else if (dim === grid.dim - 1 && dim > 0)
    for (const facet of indices) visit(grid.facets.cells[2 * facet]!, grid.facets.local[2 * facet]!);
  else {
    const { count, offsets, ofCell } = grid.entities(dim);
    const isChosen = new Uint8Array(count);
    for (const entity of indices) isChosen[entity] = 1;
    for (let cell = 0; cell < grid.cellCount; cell++)
      for (let k = offsets[cell]!; k < offsets[cell + 1]!; k++)
        if (isChosen[ofCell[k]!]) visit(cell, k - offsets[cell]!);
  }
}

/** Each DOF on the closure of the entities, with the leaf, a cell and the shape function that it belongs to. */
export function dofsOn(
  space: FunctionSpace,
  selected: readonly Entities[],
): Record<'dofs' | 'leaves' | 'cells' | 'functions', number[]> {
  const { grid } = space;
  const found = { dofs: [] as number[], leaves: [] as number[], cells: [] as number[], functions: [] as number[] };
  const isFound = new Uint8Array(space.size);
  space.leaves.forEach(({ element, numbering, indices }, leaf) => {
    for (const entities of selected) {
      const closures = byShape(grid, (cell) => {
        const attached = attachments(element, cell);
        return cell.entities[entities.dim]!.map((corners) => functionsOnClosure(attached, corners));
      });
      forEachInCell(grid, entities, (cell, local) => {
        for (const i of closures[grid.cells.shapes[cell]!]![local]!) {
          const dof = indices[numbering.ofCell[numbering.offsets[cell]! + i]!]!;
          if (isFound[dof]) continue;
          isFound[dof] = 1;
          found.dofs.push(dof);
          found.leaves.push(leaf);
          found.cells.push(cell);
          found.functions.push(i);
        }
      });
    }
  });
  return found;
}

export function fixOn(space: FunctionSpace, selected: readonly Entities[], name: string, value: unknown): Constraint {
  const interpolator = new Interpolator(space, name, value);
  const { dofs: own, leaves, cells, functions } = dofsOn(space, selected);
  space.leaves.forEach(({ element }, leaf) => {
    if (!holdsAnywhere(space.grid, leaves.includes(leaf)))
      throw new BarchanError(
        'invalid-constraint',
        `${formatElement(element)} has no DOFs on the selection; ` +
          'constrain a subspace without it, or impose the value weakly in the operator',
      );
  });
  const { root, indexOf } = inRoot(space);
  const dofs = Int32Array.from(own, indexOf);
  const write = (time: number, x: Float64Array): void => {
    for (let k = 0; k < dofs.length; k++)
      x[dofs[k]!] = interpolator.coefficient(space.leaves[leaves[k]!]!, cells[k]!, functions[k]!, time);
  };
  const fixed = { dofs, mayChange: interpolator.mayChange, write };
  const distribution = distributionOf(root);
  return new Constraint(space, { fixed: distribution ? asOwnersFix(fixed, distribution) : fixed });
}

/** Only its owner is sure to hold every entity that a DOF lies on, so it decides for all copies. */
function asOwnersFix(local: FixedValues, distribution: Distribution): FixedValues {
  const scratch = new Float64Array(distribution.isOwned.length);
  for (const dof of local.dofs) scratch[dof] = 1;
  distribution.synchronise(scratch);
  const dofs = Int32Array.from(scratch.keys()).filter((dof) => scratch[dof]);
  const write = (time: number, x: Float64Array): void => {
    togetherAtOnce(distribution.communicator, () => apart(() => local.write(time, scratch)));
    distribution.synchronise(scratch);
    for (const dof of dofs) x[dof] = scratch[dof]!;
  };
  return { dofs, mayChange: local.mayChange, write };
}
