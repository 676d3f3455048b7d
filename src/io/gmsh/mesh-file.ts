import { ElementTable } from './element-table.js';
import { NodeTable } from './node-table.js';
import type { Scanner } from './scanner.js';

/** Gmsh's words for its entities, by dimension. */
export const ENTITIES = ['Point', 'Curve', 'Surface', 'Volume'];

/** What the sections of a file hold, in a form that is the same for every version. */
export class MeshFile {
  readonly nodes: NodeTable;
  /** By dimension. */
  readonly elements: readonly ElementTable[] = [0, 1, 2, 3].map(() => new ElementTable());
  /** The physical groups that each label stands for. Elements carry a label, since many share their groups. */
  readonly groupTags: number[][] = [];
  /** From `$Periodic`: for each copied entity, the tags of its nodes, each followed by that of its master. */
  readonly links: { readonly dim: number; readonly name: string; readonly tags: Float64Array }[] = [];
  /** What the places of elements count. */
  unit: Scanner['unit'] = 'line';
  private readonly labels = [0, 1, 2, 3].map(() => new Map<number, number>());
  private readonly names = new Map<string, string>();

  constructor(fileBytes: number) {
    this.nodes = new NodeTable(fileBytes);
  }

  /** The label for an entity (format 4) or for a physical tag (format 2). It starts with no groups. */
  label(dim: number, key: number): number {
    const labels = this.labels[dim]!;
    let label = labels.get(key);
    if (label === undefined) labels.set(key, (label = this.groupTags.push([]) - 1));
    return label;
  }

  /** A physical tag's sign only gives an orientation, and 0 is no group. */
  setGroups(label: number, physicalTags: readonly number[]): void {
    this.groupTags[label] = [...new Set(physicalTags.map(Math.abs))].filter((tag) => tag !== 0);
  }

  /** With no `dim`, the name is for that tag in every dimension. */
  setName(dim: number | undefined, tag: number, name: string): void {
    if (name !== '') this.names.set(`${dim ?? 'any'} ${Math.abs(tag)}`, name);
  }

  name(dim: number, tag: number): string | undefined {
    return this.names.get(`${dim} ${tag}`) ?? this.names.get(`any ${tag}`);
  }
}

/** How a version reads the body of each section that it knows, by header. */
export type SectionReaders = Readonly<Record<`$${string}`, (scanner: Scanner, file: MeshFile) => void>>;

export function readDim(scanner: Scanner): number {
  const dim = scanner.int();
  if (dim < 0 || dim > 3) scanner.fail(`expected a dimension from 0 to 3, but found ${dim}`);
  return dim;
}
