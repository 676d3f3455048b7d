import { kernel, lines } from './compile.js';
import type { ScatterMatrix } from './transfer.js';

/** A longer body of the loop is not optimised. */
const MOST_UNROLLED = 300;

/**
 * The part of a local matrix between some leaves of one element and some of another. Each pair of nodes has one
 * position, from which the components of the column follow one another in the global row.
 */
export interface BlockLayout {
  /** The shape functions of the two elements. */
  readonly rows: number;
  readonly columns: number;
  /** The length of a local row. */
  readonly stride: number;
  /** Where each leaf of the rows starts. */
  readonly firstRows: readonly number[];
  /** For each of those, where the leaves start that it is linked with. */
  readonly firstColumns: readonly (readonly number[])[];
}

export function scatterBlockKernel(layout: BlockLayout, bytesPerPosition: number): ScatterMatrix {
  const { rows, columns, stride, firstRows, firstColumns } = layout;
  const width = firstColumns[0]!.length;
  const plain = (): ScatterMatrix => (local, factor, dofs, at, positions, from, rowStart, values) => {
    let sum = 0;
    for (let leaf = 0; leaf < firstRows.length; leaf++)
      for (let i = 0, localRow = firstRows[leaf]!; i < rows; i++, localRow++)
        for (let c = 0; c < width; c++) {
          const row = rowStart[dofs[at + localRow]!]! + c;
          for (let j = 0, k = localRow * stride + firstColumns[leaf]![c]!; j < columns; j++, k++) {
            values[row + positions[from + i * columns + j]!]! += factor * local[k]!;
            sum += local[k]!;
            local[k] = 0;
          }
        }
    return Number.isFinite(sum);
  };

  const add = (leaf: number, j: number, c: number): string => {
    const entry = `local[k + ${firstRows[leaf]! * stride + firstColumns[leaf]![c]! + j}]`;
    return `rowSum += entry = ${entry}; ${entry} = 0; values[row + p${j} + ${c}] += factor * entry;`;
  };
  const addRow = (leaf: number): string => `{
    const row = rowStart[dofs[at + i + ${firstRows[leaf]!}]];
    let rowSum = -0;
    ${lines(columns, (j) => lines(width, (c) => add(leaf, j, c)))}
    sum += rowSum;
  }`;
  const source = (): string => `function scatterBlock(local, factor, dofs, at, positions, from, rowStart, values) {
    let sum = 0, entry = 0;
    for (let i = 0, k = 0, p = from; i < ${rows}; i++, k += ${stride}, p += ${columns}) {
      ${lines(columns, (j) => `const p${j} = positions[p + ${j}];`)}
      ${lines(firstRows.length, addRow)}
    }
    return sum - sum === 0;
  }`;
  return kernel(`scatter ${JSON.stringify(layout)} ${bytesPerPosition}`, plain, () =>
    firstRows.length * columns * width <= MOST_UNROLLED ? source() : undefined,
  );
}
