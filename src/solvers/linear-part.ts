/* The hint with which multigrid coarsens the degree before it coarsens the mesh. */
import { memo } from '../base/memo.js';
import { runTask } from '../base/progress.js';
import { scalarBasis, type Basis } from '../elements/basis.js';
import { isScalar, type FiniteElement } from '../elements/element.js';
import type { ReferenceCell } from '../geometry/reference-cell.js';
import type { Grid } from '../grid/grid.js';
import type { CsrMatrix } from '../linalg/csr-matrix.js';
import type { SolverHints } from '../linalg/solver.js';
import { buildByRows } from '../linalg/sparse-row.js';
import type { ConstraintMap } from '../spaces/constraints/constraint-map.js';
import { byShape } from '../spaces/dof-table.js';
import type { FunctionSpace, SpaceLeaf } from '../spaces/function-space.js';
import type { Numbering } from '../spaces/numbering.js';

type Term = readonly [index: number, weight: number];

const exceedsLinear = (element: FiniteElement): boolean =>
  isScalar(element) && element.degree > (element.family === 'lagrange' ? 1 : 0);

export function linearPartHint(space: FunctionSpace, constraints: ConstraintMap): Pick<SolverHints, 'linearPart'> {
  if (space.grid.partition || !space.leaves.some(({ element }) => exceedsLinear(element))) return {};
  return { linearPart: () => linearPart(space, constraints) };
}

/** The nodes of one element, each as a mean of the nodes at the corners of its first cell. */
class Corners {
  /** The first node at each vertex. */
  private readonly atVertex: Int32Array;
  private readonly cellOf: Int32Array;
  private readonly termsOf: (readonly Term[])[];

  constructor(
    private readonly grid: Grid,
    { numbering, bases }: SpaceLeaf,
  ) {
    const { shapes, vertices, offsets } = grid.cells;
    const weights = byShape(grid, (cell) => cornerWeights(cell, bases[cell.id]!));
    this.atVertex = new Int32Array(grid.vertexCount);
    this.cellOf = new Int32Array(numbering.count);
    this.termsOf = new Array<readonly Term[]>(numbering.count).fill([]);
    for (let cell = shapes.length - 1; cell >= 0; cell--) {
      const rows = weights[shapes[cell]!]!;
      for (let i = 0; i < rows.length; i++) {
        const node = numbering.ofCell[numbering.offsets[cell]! + i]!;
        const terms = (this.termsOf[node] = rows[i]!);
        this.cellOf[node] = cell;
        if (terms.length === 1) this.atVertex[vertices[offsets[cell]! + terms[0]![0]]!] = node;
      }
    }
  }

  forEach(node: number, visit: (corner: number, weight: number) => void): void {
    const { vertices, offsets } = this.grid.cells;
    const first = offsets[this.cellOf[node]!]!;
    for (const term of this.termsOf[node]!) visit(this.atVertex[vertices[first + term[0]]!]!, term[1]);
  }
}

/** The linear shape functions that are not zero at each node of `basis`. */
function cornerWeights(cell: ReferenceCell, basis: Basis): Term[][] {
  const linear = scalarBasis(cell, 1);
  const values = new Float64Array(linear.size);
  return basis.functionals.map(([point]) => {
    linear.value.evaluate(point!.local, values);
    return Array.from(values, (weight, corner): Term => [corner, weight]).filter(([, weight]) => weight > 1e-9);
  });
}

function linearPart({ grid, leaves, size }: FunctionSpace, constraints: ConstraintMap): CsrMatrix {
  const [leafOf, nodeOf] = [new Int32Array(size), new Int32Array(size)];
  const known = new Map<Numbering, Corners>();
  const corners = leaves.map((leaf, number) => {
    const { indices } = leaf;
    for (let node = 0; node < indices.length; node++) {
      leafOf[indices[node]!] = number;
      nodeOf[indices[node]!] = node;
    }
    return exceedsLinear(leaf.element) ? memo(known, leaf.numbering, () => new Corners(grid, leaf)) : undefined;
  });
  const ties = new Map(constraints.ties.map(({ dof, terms }) => [dof, terms]));
  const resolved = new Map<number, ReadonlyMap<number, number>>();

  /** Calls `add` with the free unknowns at vertices that give the value of an unknown. */
  function expand(dof: number, factor: number, add: (vertex: number, weight: number) => void): void {
    if (constraints.isConstrained[dof]) return;
    const { indices } = leaves[leafOf[dof]!]!;
    const ofLeaf = corners[leafOf[dof]!];
    if (!ofLeaf) add(dof, factor);
    ofLeaf?.forEach(nodeOf[dof]!, (corner, weight) => {
      const vertex = indices[corner]!;
      if (!constraints.isConstrained[vertex]) add(vertex, factor * weight);
      else if (ties.has(vertex)) for (const [free, share] of resolve(vertex)) add(free, factor * weight * share);
    });
  }

  /** A tied vertex follows its masters. Where they lead back to it, it counts as fixed. */
  function resolve(vertex: number): ReadonlyMap<number, number> {
    if (resolved.has(vertex)) return resolved.get(vertex)!;
    const sum = new Map<number, number>();
    resolved.set(vertex, new Map());
    for (const [master, weight] of ties.get(vertex)!)
      expand(master, weight, (free, share) => sum.set(free, (sum.get(free) ?? 0) + share));
    resolved.set(vertex, sum);
    return sum;
  }

  return runTask(
    buildByRows(size, size, (dof, row) => {
      row.count = 0;
      expand(dof, 1, (vertex, weight) => row.add(vertex, weight));
    }),
  );
}
