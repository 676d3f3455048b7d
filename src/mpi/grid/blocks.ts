import { checkCellCount } from '../../grid/check-data.js';
import { blockOf, type Block, type Lattice } from '../../grid/structured.js';
import { splitter, type Part } from './split.js';

/** A rank's block of a lattice, cut from that block and one layer of boxes around it. */
export function partOfLattice(lattice: Lattice, rank: number, size: number): Part {
  const { counts, pieces } = lattice;
  const layout = layoutOf(counts, size);
  checkCellCount(largestBlock(counts, layout) * pieces.length);
  const block = paddedBlock(counts, layout, rank);

  const [nx = 1, ny = 1, nz = 1] = block.counts;
  const owners = new Int32Array(nx * ny * nz * pieces.length);
  const boxIds = new Float64Array(nx * ny * nz);
  const place = [0, 0, 0];
  for (let box = 0; box < boxIds.length; box++) {
    place[0] = box % nx;
    place[1] = Math.floor(box / nx) % ny;
    place[2] = Math.floor(box / (nx * ny));
    let owner = 0;
    for (let axis = counts.length - 1; axis >= 0; axis--) {
      const index = block.first[axis]! + place[axis]!;
      owner = owner * layout[axis]! + Math.floor((index * layout[axis]!) / counts[axis]!);
      boxIds[box] = boxIds[box]! * counts[axis]! + index;
    }
    owners.fill(owner, box * pieces.length, (box + 1) * pieces.length);
  }
  const part = splitter(blockOf(lattice, block), owners, size)(rank);
  const globalId = (cell: number): number =>
    boxIds[Math.floor(cell / pieces.length)]! * pieces.length + (cell % pieces.length);
  return { ...part, cellIds: part.cellIds.map(globalId), globalCellCount: product(counts) * pieces.length };
}

/** How many processes lie along each axis: of all ways to factor `size`, that with the smallest blocks. */
function layoutOf(counts: readonly number[], size: number): number[] {
  const cost = (layout: readonly number[]): number =>
    largestBlock(counts, layout) + product(counts.map((count, axis) => Math.ceil(count / layout[axis]!)));
  return factorings(size, counts.length).reduce((best, layout) => (cost(layout) < cost(best) ? layout : best));
}

function factorings(size: number, length: number): number[][] {
  if (length === 1) return [[size]];
  const divisors = Array.from({ length: size }, (_, k) => k + 1).filter((k) => size % k === 0);
  return divisors.flatMap((first) => factorings(size / first, length - 1).map((rest) => [first, ...rest]));
}

/** At most so many boxes lie in a padded block. */
function largestBlock(counts: readonly number[], layout: readonly number[]): number {
  return product(counts.map((count, axis) => Math.ceil(count / layout[axis]!) + Math.min(layout[axis]! - 1, 2)));
}

/** Along an axis of n boxes and p processes, box i goes to process ⌊i p / n⌋. */
function paddedBlock(counts: readonly number[], layout: readonly number[], rank: number): Block {
  const ranges = counts.map((count, axis) => {
    const position = Math.floor(rank / product(layout.slice(0, axis))) % layout[axis]!;
    const start = (k: number): number => Math.ceil((k * count) / layout[axis]!);
    return [Math.max(start(position) - 1, 0), Math.min(start(position + 1) + 1, count)] as const;
  });
  return { first: ranges.map(([first]) => first), counts: ranges.map(([first, end]) => end - first) };
}

function product(factors: readonly number[]): number {
  return factors.reduce((a, b) => a * b, 1);
}
