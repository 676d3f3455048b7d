import { readElementType } from './element-types.js';
import { type MeshFile, type SectionReaders, readDim } from './mesh-file.js';
import { type Scanner, readCount } from './scanner.js';

/** Formats 2.0 to 2.2. */
export const format2: SectionReaders = {
  $Nodes: (scanner, file) => {
    readNodes(scanner, file, false);
  },
  $ParametricNodes: (scanner, file) => {
    readNodes(scanner, file, true);
  },
  $Elements: readElements,
};

function readNodes(scanner: Scanner, { nodes }: MeshFile, parametric: boolean): void {
  const count = readCount(scanner, 4, 'nodes');
  scanner.endRecord();
  nodes.reserve(count);
  for (let i = 0; i < count; i++) {
    nodes.read(scanner, scanner.size());
    if (parametric) {
      const dim = readDim(scanner);
      scanner.int(); // the entity
      scanner.skipReals(dim === 3 ? 0 : dim);
    }
    scanner.endRecord();
  }
}

function readElements(scanner: Scanner, file: MeshFile): void {
  const count = readCount(scanner, 4, 'elements');
  scanner.endRecord();
  for (let i = 0; i < count; i++) {
    const tag = scanner.size();
    const type = readElementType(scanner);
    // The physical group comes first; the entity and the partitions after it do not matter.
    const tagCount = scanner.size();
    const physical = tagCount > 0 ? scanner.int() : 0;
    for (let t = 1; t < tagCount; t++) scanner.int();

    const labelCount = file.groupTags.length;
    const label = file.label(type.cell.dim, physical);
    if (label === labelCount) file.setGroups(label, [physical]);
    file.elements[type.cell.dim]!.read(scanner, file.nodes, tag, type, label);
  }
}
