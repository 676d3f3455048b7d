import { readElementType } from './element-types.js';
import { type MeshFile, type SectionReaders, readDim } from './mesh-file.js';
import { readOldPeriodic, readPeriodic } from './periodic.js';
import { type Scanner, readCount } from './scanner.js';

type Version = 4.0 | 4.1;

export const format40 = /* @__PURE__ */ format4(4.0);
export const format41 = /* @__PURE__ */ format4(4.1);

function format4(version: Version): SectionReaders {
  return {
    $Entities: (scanner, file) => {
      readEntities(scanner, file, version, false);
    },
    $PartitionedEntities: (scanner, file) => {
      readPartitionedEntities(scanner, file, version);
    },
    $Periodic: version === 4.1 ? readPeriodic : readOldPeriodic,
    $Nodes: (scanner, file) => {
      readBlocks(scanner, version, 'nodes', 4, () => readNodeBlock(scanner, file, version));
    },
    $Elements: (scanner, file) => {
      readBlocks(scanner, version, 'elements', 2, () => readElementBlock(scanner, file, version));
    },
  };
}

/** Format 4.0 counts partitions and ghosts in an `int`, which is as wide as its tags. */
function readPartitionCount(scanner: Scanner, numbers: number, things: string): number {
  const count = scanner.tag();
  scanner.checkRoom(count, numbers, things);
  return count;
}

function readTags(scanner: Scanner): number[] {
  return Array.from({ length: readCount(scanner, 1, 'tags') }, () => scanner.int());
}

function readEntities(scanner: Scanner, file: MeshFile, version: Version, partitioned: boolean): void {
  const counts = [0, 1, 2, 3].map(() => readCount(scanner, 5, 'entities'));
  scanner.endRecord();
  for (const [dim, count] of counts.entries()) {
    for (let i = 0; i < count; i++) {
      const tag = scanner.int();
      const parentDim = partitioned ? readParentDim(scanner) : dim;
      scanner.skipReals(dim === 0 && version === 4.1 ? 3 : 6); // the position, or the bounding box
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
  for (let left = readPartitionCount(scanner, 1, 'partitions'); left > 0; left--) scanner.int();
  return dim;
}

function readPartitionedEntities(scanner: Scanner, file: MeshFile, version: Version): void {
  scanner.tag(); // the number of partitions
  scanner.allowBreak();
  const ghosts = readPartitionCount(scanner, 2, 'ghost entities');
  scanner.allowBreak();
  for (let i = 0; i < 2 * ghosts; i++) {
    scanner.int();
    scanner.allowBreak();
  }
  readEntities(scanner, file, version, true);
}

/** The frame that nodes and elements share. `readBlock` returns how many things its block held. */
function readBlocks(
  scanner: Scanner,
  version: Version,
  things: string,
  numbersEach: number,
  readBlock: () => number,
): void {
  const blocks = readCount(scanner, 4, 'blocks');
  const announced = readCount(scanner, numbersEach, things);
  if (version === 4.1) {
    scanner.size(); // the lowest tag
    scanner.size(); // the highest tag
  }
  scanner.endRecord();
  let found = 0;
  for (let block = 0; block < blocks; block++) found += readBlock();
  if (found !== announced) scanner.fail(`the section announces ${announced} ${things}, but its blocks hold ${found}`);
}

/** The entity of a block. Format 4.0 has its tag first. */
function readEntity(scanner: Scanner, version: Version): { dim: number; tag: number } {
  return version === 4.1
    ? { dim: readDim(scanner), tag: scanner.int() }
    : { tag: scanner.int(), dim: readDim(scanner) };
}

function readNodeBlock(scanner: Scanner, { nodes }: MeshFile, version: Version): number {
  const { dim } = readEntity(scanner, version);
  const parameters = scanner.int() === 0 ? 0 : dim;
  const count = readCount(scanner, 4, 'nodes');
  scanner.endRecord();

  // Format 4.1 lists the tags first, and 4.0 has each before its coordinates.
  const tags = new Float64Array(version === 4.1 ? count : 0);
  for (let i = 0; i < tags.length; i++) {
    tags[i] = scanner.tag();
    scanner.allowBreak();
  }
  nodes.reserve(count);
  for (let i = 0; i < count; i++) {
    nodes.read(scanner, version === 4.1 ? tags[i]! : scanner.tag());
    scanner.skipReals(parameters);
    scanner.endRecord();
  }
  return count;
}

function readElementBlock(scanner: Scanner, file: MeshFile, version: Version): number {
  const { dim, tag } = readEntity(scanner, version);
  const label = file.label(dim, tag);
  const type = readElementType(scanner);
  if (type.cell.dim !== dim) scanner.fail(`an entity of dimension ${dim} cannot hold a ${type.cell.shape}`);
  const count = readCount(scanner, 1 + type.nodeCount, 'elements');
  scanner.endRecord();

  const table = file.elements[dim]!;
  table.reserve(count, type);
  for (let i = 0; i < count; i++) table.read(scanner, file.nodes, scanner.tag(), type, label);
  return count;
}
