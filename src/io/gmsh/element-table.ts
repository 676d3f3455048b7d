import { type ElementType, elementType } from './element-types.js';
import { grow } from './grow.js';
import type { NodeTable } from './node-table.js';
import type { Scanner } from './scanner.js';

/** The elements of one dimension as the file lists them, repeats included. The arrays may be longer than needed. */
export class ElementTable {
  count = 0;
  readonly typesPresent = new Set<ElementType>();
  /** Where each element starts in `nodes`, and the end last. */
  offsets = new Int32Array(1);
  /** Numbers in the {@link NodeTable}. */
  nodes = new Int32Array(0);
  /** Each element's index into `MeshFile.groupTags`. */
  labels = new Int32Array(0);
  /** Each element's tag, and its line or byte, for messages. */
  tags = new Float64Array(0);
  places = new Uint32Array(0);
  private typeIds = new Uint8Array(0);
  private lastType: ElementType | undefined = undefined;

  type(element: number): ElementType {
    const id = this.typeIds[element]!;
    return this.lastType?.id === id ? this.lastType : elementType(id);
  }

  reserve(more: number, type: ElementType): void {
    const count = this.count + more;
    this.offsets = grow(this.offsets, count + 1);
    this.nodes = grow(this.nodes, this.offsets[this.count]! + more * type.nodeCount);
    this.labels = grow(this.labels, count);
    this.tags = grow(this.tags, count);
    this.places = grow(this.places, count);
    this.typeIds = grow(this.typeIds, count);
  }

  /** Reads the node tags that end an element's record. */
  read(scanner: Scanner, nodeTable: NodeTable, tag: number, type: ElementType, label: number): void {
    const element = this.count;
    const first = this.offsets[element]!;
    const end = first + type.nodeCount;
    if (element >= this.tags.length || element + 1 >= this.offsets.length || end > this.nodes.length)
      this.reserve(1, type);
    if (type !== this.lastType) this.typesPresent.add((this.lastType = type));

    for (let i = first; i < end; i++) {
      const nodeTag = scanner.tag();
      const node = nodeTable.find(nodeTag);
      if (node < 0) scanner.fail(`element ${tag} uses node ${nodeTag}, which no $Nodes section before it defines`);
      this.nodes[i] = node;
    }
    this.offsets[element + 1] = end;
    this.labels[element] = label;
    this.tags[element] = tag;
    this.places[element] = scanner.place;
    this.typeIds[element] = type.id;
    this.count++;
    scanner.endRecord();
  }
}
