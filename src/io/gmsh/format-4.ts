import { readElementType } from './element-types.js';
import { type MeshFile, type SectionReaders, readDim } from './mesh-file.js';
import { type Scanner, readCount } from './scanner.js';

/** Format 4.1. */
export const format4: SectionReaders = {
  $Entities: (scanner, file) => {
    readEntities(scanner, file, false);
  },
  $PartitionedEntities: readPartitionedEntities,
  $Nodes: readNodes,
  $Elements: readElements,
};

function readTags(scanner: Scanner): number[] {
  return Array.from({ length: readCount(scanner, 1, 'tags') }, () => scanner.int());
}

function readEntities(scanner: Scanner, file: MeshFile, partitioned: boolean): void {
  const counts = [0, 1, 2, 3].map(() => readCount(scanner, 5, 'entities'));
  scanner.endRecord();
  for (const [dim, count] of counts.entries()) {
    for (let i = 0; i < count; i++) {
      const tag = scanner.int();
      const parentDim = partitioned ? readParentDim(scanner) : dim;
      scanner.skipReals(dim === 0 ? 3 : 6); // the position, or the bounding box
      const physicalTags = readTags(scanner);
      if (dim > 0) readTags(scanner); // the boundary
      scanner.endRecord();
      // A cut between partitions lists the groups of the entity that it cuts, which are of another dimension.
      if (parentDim === dim) file.setGroups(file.label(dim, tag), physicalTags);
    }
  }
}

function readParentDim(scanner: Scanner): number {
  const dim = scanner.int();
  scanner.int(); // the parent's tag
  readTags(scanner); // the partitions
  return dim;
}

function readPartitionedEntities(scanner: Scanner, file: MeshFile): void {
  scanner.size(); // the number of partitions
  scanner.allowBreak();
  const ghosts = readCount(scanner, 2, 'ghost entities');
  scanner.allowBreak();
  for (let i = 0; i < 2 * ghosts; i++) {
    scanner.int();
    scanner.allowBreak();
  }
  readEntities(scanner, file, true);
}

/** The frame that nodes and elements share. `readBlock` returns how many things its block held. */
function readBlocks(scanner: Scanner, things: string, numbersEach: number, readBlock: () => number): void {
  const blocks = readCount(scanner, 4, 'blocks');
  const announced = readCount(scanner, numbersEach, things);
  scanner.size(); // the lowest tag
  scanner.size(); // the highest tag
  scanner.endRecord();
  let found = 0;
  for (let block = 0; block < blocks; block++) found += readBlock();
  if (found !== announced) scanner.fail(`the section announces ${announced} ${things}, but its blocks hold ${found}`);
}

function readNodes(scanner: Scanner, file: MeshFile): void {
  readBlocks(scanner, 'nodes', 4, () => readNodeBlock(scanner, file));
}

function readNodeBlock(scanner: Scanner, { nodes }: MeshFile): number {
  const dim = readDim(scanner);
  scanner.int(); // the entity
  const parameters = scanner.int() === 0 ? 0 : dim;
  const count = readCount(scanner, 4, 'nodes');
  scanner.endRecord();

  const tags = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    tags[i] = scanner.size();
    scanner.allowBreak();
  }
  nodes.reserve(count);
  for (let i = 0; i < count; i++) {
    nodes.read(scanner, tags[i]!);
    scanner.skipReals(parameters);
    scanner.endRecord();
  }
  return count;
}

function readElements(scanner: Scanner, file: MeshFile): void {
  readBlocks(scanner, 'elements', 2, () => readElementBlock(scanner, file));
}

function readElementBlock(scanner: Scanner, file: MeshFile): number {
  const dim = readDim(scanner);
  const label = file.label(dim, scanner.int());
  const type = readElementType(scanner);
  if (type.cell.dim !== dim) scanner.fail(`an entity of dimension ${dim} cannot hold a ${type.cell.shape}`);
  const count = readCount(scanner, 1 + type.nodeCount, 'elements');
  scanner.endRecord();

  const table = file.elements[dim]!;
  table.reserve(count, type);
  for (let i = 0; i < count; i++) table.read(scanner, file.nodes, scanner.size(), type, label);
  return count;
}
