import { allocate } from '../../base/allocate.js';
import { byStep } from '../../grid/local-order.js';
import { progression, type DofTable } from '../../spaces/dof-table.js';
import { incidenceOf, type Incidence } from './incidence.js';

/** The nodes of one element in the order in which a walk over the cells meets them. Cells go by their step in the walk. */
export interface NodeWalk extends Incidence {
  /** The number of each node that is met. `first` goes by the same turns. */
  readonly nodes: Int32Array;
  /** The nodes of the cell of each step. */
  readonly offsets: Int32Array;
  readonly ofCell: Int32Array;
}

/** Without an `order`, cells and nodes are taken as they are numbered. */
export function nodeWalk(table: DofTable, order: Int32Array | undefined): NodeWalk {
  const { offsets, ofCell } = byStep(table, order);
  const nodes = order ? allocate(Int32Array, table.count, 'the matrix') : progression(table.count, 0, 1);
  const turns = order ? turnsOf(ofCell, nodes) : ofCell;
  return { ...incidenceOf({ ...table, offsets, ofCell: turns }), nodes, offsets, ofCell };
}

/** The turn of each entry's node. It also lists the nodes by turn. */
function turnsOf(ofCell: Int32Array, nodes: Int32Array): Int32Array {
  const turnOf = allocate(Int32Array, nodes.length, 'the matrix').fill(-1);
  const turns = allocate(Int32Array, ofCell.length, 'the matrix');
  for (let k = 0, count = 0; k < ofCell.length; k++) {
    const node = ofCell[k]!;
    if (turnOf[node]! < 0) nodes[(turnOf[node] = count++)] = node;
    turns[k] = turnOf[node]!;
  }
  return turns;
}
