import { allocate } from '../../base/allocate.js';
import { memo } from '../../base/memo.js';
import { MAX_DEGREE, nodalBasis } from '../../geometry/nodal-basis.js';
import { facetPoint, referenceCells, type ReferenceCell } from '../../geometry/reference-cell.js';
import type { Grid } from '../../grid/grid.js';
import type { SampledField } from '../../spaces/sampling.js';
import { cellSampler } from '../fields.js';
import { latticeTriangles, PIECES } from './triangulation.js';

/** The nodes of a patch in its cell's coordinates, and the corners of the segments or triangles between them. */
interface Lattice {
  readonly nodes: readonly (readonly number[])[];
  readonly corners: readonly number[];
}

const SEGMENTS = 1000;

/** What can be seen of a grid, in patches that share no nodes: the cells, or the boundary facets of a solid. */
export class Skin {
  readonly count: number;
  /** The first node of each patch, and the number of nodes last. */
  readonly offsets: Int32Array;
  private readonly cuts: number;
  private readonly lattices = new Map<number, Lattice>();

  constructor(readonly grid: Grid) {
    this.count = grid.dim === 3 ? grid.boundaryFacetCount : grid.cellCount;
    const wanted = grid.dim === 1 ? SEGMENTS / this.count : Math.min(MAX_DEGREE, Math.sqrt(PIECES / this.count));
    this.cuts = Math.ceil(wanted);
    this.offsets = new Int32Array(this.count + 1);
    for (let p = 0; p < this.count; p++) this.offsets[p + 1] = this.offsets[p]! + this.lattice(p).nodes.length;
  }

  lattice(patch: number): Lattice {
    const { grid } = this;
    const type = referenceCells[grid.cells.shapes[this.cellOf(patch)]!]!;
    const side = grid.dim === 3 ? grid.facets.local[2 * grid.facets.boundary[patch]!]! : 0;
    return memo(this.lattices, side * referenceCells.length + type.id, () => latticeOf(type, side, this.cuts));
  }

  /** `dimWorld` numbers for each node. */
  positions(): Float64Array {
    const { dimWorld } = this.grid;
    const positions = allocate(Float64Array, dimWorld * this.offsets[this.count]!, 'the picture');
    for (let patch = 0, at = 0; patch < this.count; patch++) {
      const map = this.grid.cellMap(this.cellOf(patch));
      for (const node of this.lattice(patch).nodes) {
        map.evaluate(node);
        for (let w = 0; w < dimWorld; w++) positions[at++] = map.position[w]!;
      }
    }
    return positions;
  }

  /** The field's components at each node. */
  sample(field: SampledField): Float64Array {
    const values = allocate(Float64Array, field.components * this.offsets[this.count]!, 'the picture');
    const samplers = new Map<Lattice, (cell: number) => Float64Array>();
    for (let patch = 0; patch < this.count; patch++) {
      const lattice = this.lattice(patch);
      const cell = this.cellOf(patch);
      const id = this.grid.cells.shapes[cell];
      const sample = memo(samplers, lattice, () =>
        cellSampler(field, (type) => (type.id === id ? lattice.nodes : [type.centre])),
      );
      values.set(sample(cell), field.components * this.offsets[patch]!);
    }
    return values;
  }

  private cellOf(patch: number): number {
    const { dim, facets } = this.grid;
    return dim === 3 ? facets.cells[2 * facets.boundary[patch]!]! : patch;
  }
}

function latticeOf(type: ReferenceCell, side: number, cuts: number): Lattice {
  if (type.dim === 1)
    return {
      nodes: Array.from({ length: cuts + 1 }, (_, i) => [i / cuts]),
      corners: Array.from({ length: 2 * cuts }, (_, i) => Math.ceil(i / 2)),
    };
  const shape = type.dim === 3 ? type.facetShapes[side]! : type.shape;
  const { nodes } = nodalBasis(shape, cuts);
  return {
    nodes: type.dim === 3 ? nodes.map((x) => facetPoint(type, type.facets[side]!, x)) : nodes,
    corners: latticeTriangles(shape, cuts),
  };
}
