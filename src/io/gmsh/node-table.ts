import { grow } from './grow.js';
import type { Scanner } from './scanner.js';

/** The most entries that V8 lets a `Map` have. */
const MOST_SPARSE_TAGS = 2 ** 24;

/** The nodes of a file, numbered from 0 as they come, and found by their tags. */
export class NodeTable {
  count = 0;
  /** x, y and z of each node. */
  xyz = new Float64Array(0);
  /** One more than the number of the node with each tag, and 0 for none. */
  private dense = new Int32Array(0);
  private readonly sparse = new Map<number, number>();
  private readonly firstSparseTag: number;

  /** Tags may be huge, so the array that they index is bounded by the size of the file. */
  constructor(fileBytes: number) {
    this.firstSparseTag = fileBytes / 4;
  }

  reserve(more: number): void {
    this.xyz = grow(this.xyz, 3 * (this.count + more));
  }

  /** Reads the coordinates of a node for which there is room. */
  read(scanner: Scanner, tag: number): void {
    const { xyz } = this;
    const at = 3 * this.count;
    for (let w = 0; w < 3; w++) xyz[at + w] = scanner.real();

    const twin = 3 * this.find(tag);
    if (twin < 0) this.add(scanner, tag);
    else if (xyz[twin] !== xyz[at] || xyz[twin + 1] !== xyz[at + 1] || xyz[twin + 2] !== xyz[at + 2])
      scanner.fail(`node ${tag} is defined twice, at different points`);
  }

  /** The number of a node, or -1. */
  find(tag: number): number {
    if (tag >= this.firstSparseTag) return this.sparse.get(tag) ?? -1;
    return tag < this.dense.length ? this.dense[tag]! - 1 : -1;
  }

  private add(scanner: Scanner, tag: number): void {
    if (tag < this.firstSparseTag) {
      if (tag >= this.dense.length) this.dense = grow(this.dense, tag + 1);
      this.dense[tag] = this.count + 1;
    } else if (this.sparse.size < MOST_SPARSE_TAGS) this.sparse.set(tag, this.count);
    else scanner.fail(`over ${MOST_SPARSE_TAGS} nodes have very large tags; renumber them in Gmsh`, 'limit-exceeded');
    this.count++;
  }
}
