import { BinaryScanner } from './binary-scanner.js';
import { type ElementType, readElementType } from './element-types.js';
import { type MeshFile, type SectionReaders, readDim } from './mesh-file.js';
import { readOldPeriodic } from './periodic.js';
import type { Scanner } from './scanner.js';

/** Formats 2.0 to 2.2. */
export const format2: SectionReaders = {
  $Nodes: (scanner, file) => {
    readNodes(scanner, file, false);
  },
  $ParametricNodes: (scanner, file) => {
    readNodes(scanner, file, true);
  },
  $Elements: readElements,
  $Periodic: readOldPeriodic,
};

function readNodes(scanner: Scanner, { nodes }: MeshFile, parametric: boolean): void {
  const count = scanner.countLine(4, 'nodes');
  nodes.reserve(count);
  for (let i = 0; i < count; i++) {
    nodes.read(scanner, scanner.tag());
    if (parametric) {
      const dim = readDim(scanner);
      scanner.int(); // the entity
      scanner.skipReals(dim === 3 ? 0 : dim);
    }
    scanner.endRecord();
  }
}

function readElements(scanner: Scanner, file: MeshFile): void {
  const count = scanner.countLine(2, 'elements');
  if (scanner instanceof BinaryScanner) for (let left = count; left > 0;) left -= readRun(scanner, file, left);
  else
    for (let i = 0; i < count; i++) readElement(scanner, file, scanner.tag(), readElementType(scanner), scanner.size());
}

/** Binary elements come in runs that share a type and a number of tags. Returns the length of the run. */
function readRun(scanner: Scanner, file: MeshFile, left: number): number {
  const type = readElementType(scanner);
  const count = scanner.size();
  const tagCount = scanner.size();
  if (count > left) scanner.fail(`a run of ${count} elements follows, but the section's count leaves only ${left}`);
  scanner.checkRoom(count, 1 + tagCount + type.nodeCount, 'elements');
  for (let i = 0; i < count; i++) readElement(scanner, file, scanner.tag(), type, tagCount);
  return count;
}

function readElement(scanner: Scanner, file: MeshFile, tag: number, type: ElementType, tagCount: number): void {
  // The physical group comes first; the entity and the partitions after it do not matter.
  const physical = tagCount > 0 ? scanner.int() : 0;
  for (let t = 1; t < tagCount; t++) scanner.int();

  const labelCount = file.groupTags.length;
  const label = file.label(type.cell.dim, physical);
  if (label === labelCount) file.setGroups(label, [physical]);
  file.elements[type.cell.dim]!.read(scanner, file.nodes, tag, type, label);
}
