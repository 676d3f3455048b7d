import { structuredGrid } from 'barchan';
import { describe, expect, it } from 'vitest';
import { partitionCells } from '../../src/mpi/grid/metis.js';
import { hasCommand } from '../support/environment.js';

describe.skipIf(!hasCommand('mpirun'))('METIS', () => {
  it.each([4, 16, 100])('cuts a square into %i even parts with short borders', (parts) => {
    const grid = structuredGrid({ cells: [100, 100] });
    const owners = partitionCells(grid, parts);
    const sizes = new Array<number>(parts).fill(0);
    for (const owner of owners) sizes[owner]!++;
    expect(Math.max(...sizes)).toBeLessThan((1.05 * grid.cellCount) / parts);
    const { cells, count } = grid.facets;
    let cut = 0;
    for (let at = 0; at < 2 * count; at += 2)
      if (cells[at + 1]! >= 0 && owners[cells[at]!] !== owners[cells[at + 1]!]) cut++;
    // Equal squares would cut 200 (√parts − 1) facets.
    expect(cut).toBeLessThan(1.4 * 200 * (Math.sqrt(parts) - 1));
  });
});
