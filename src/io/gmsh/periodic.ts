import type { PeriodicLink } from '../../grid/grid-data.js';
import { ENTITIES, type MeshFile, readDim } from './mesh-file.js';
import { type Scanner, readCount } from './scanner.js';
import { TextScanner } from './text-scanner.js';

const AFFINE_ENTRIES = 16;

/** The part of a link between its entities and its nodes, and the tag of a node, differ by version. */
interface Layout {
  readonly linkCount: (scanner: Scanner) => number;
  /** Passes the affine map, which the pairs of nodes make redundant, and returns the number of pairs. */
  readonly pairCount: (scanner: Scanner) => number;
  readonly nodeTag: (scanner: Scanner) => number;
}

/** `$Periodic` of formats 2 and 4.0. In format 2 it is text even in a binary file. */
export const readOldPeriodic = /* @__PURE__ */ periodicReader({
  linkCount: (scanner) => scanner.int(),
  pairCount: (scanner) => {
    if (!(scanner instanceof TextScanner)) return binaryPairCount(scanner);
    if (scanner.peekWord() === 'Affine') {
      scanner.restOfLine();
      scanner.endRecord();
    }
    return scanner.size();
  },
  nodeTag: (scanner) => scanner.int(),
});

/** `$Periodic` of format 4.1. */
export const readPeriodic = /* @__PURE__ */ periodicReader({
  linkCount: (scanner) => scanner.size(),
  pairCount: (scanner) => {
    scanner.skipReals(readCount(scanner, 1, 'entries of an affine map'));
    scanner.allowBreak();
    return scanner.size();
  },
  nodeTag: (scanner) => scanner.size(),
});

/** Format 4.0 has a `long` here: the count, or -1 for an affine map and then the count. */
function binaryPairCount(scanner: Scanner): number {
  const halves = [scanner.int(), scanner.int()];
  // One half of a count is 0, whatever the byte order.
  if (halves.includes(0)) return halves[0]! + halves[1]!;
  scanner.skipReals(AFFINE_ENTRIES);
  return scanner.size();
}

function periodicReader({ linkCount, pairCount, nodeTag }: Layout): (scanner: Scanner, file: MeshFile) => void {
  return (scanner, file) => {
    const checked = (count: number, numbers: number, things: string): number => {
      if (count < 0) scanner.fail(`expected a number of ${things}, but found ${count}`);
      scanner.checkRoom(count, numbers, things);
      scanner.endRecord();
      return count;
    };
    for (let links = checked(linkCount(scanner), 4, 'links'); links > 0; links--) {
      const dim = readDim(scanner);
      const name = `Periodic ${ENTITIES[dim]!} {${scanner.int()}} = {${scanner.int()}}`;
      scanner.endRecord();
      const tags = new Float64Array(2 * checked(pairCount(scanner), 2, 'pairs of nodes'));
      for (let i = 0; i < tags.length; i += 2) {
        tags[i] = nodeTag(scanner);
        tags[i + 1] = nodeTag(scanner);
        scanner.endRecord();
      }
      file.links.push({ dim, name, tags });
    }
  };
}

/** The links between sides of the cells. Gmsh also lists nodes that it did not save; their vertex is -1. */
export function periodicLinks({ links, nodes }: MeshFile, cellDim: number, vertexOfNode: Int32Array): PeriodicLink[] {
  const vertexOf = (tag: number): number => (tag < 0 ? -1 : (vertexOfNode[nodes.find(tag)] ?? -1));
  return links
    .filter(({ dim }) => dim === cellDim - 1)
    .map(({ name, tags }) => {
      const side = (first: number): Int32Array =>
        Int32Array.from({ length: tags.length / 2 }, (_, k) => vertexOf(tags[2 * k + first]!));
      return { name, from: side(1), to: side(0) };
    });
}
