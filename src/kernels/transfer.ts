import { kernel, lines } from './compile.js';

const LONGEST_UNROLLED = 128;

/** Copies the entries `dofs[at]`… of a global vector into a local one. */
export type Gather = (global: Float64Array, dofs: Int32Array, at: number, local: Float64Array) => void;

export function gatherKernel(size: number): Gather {
  const plain = (): Gather => (global, dofs, at, local) => {
    for (let i = 0; i < size; i++) local[i] = global[dofs[at + i]!]!;
  };
  const source = (): string => `function gather(global, dofs, at, local) {
    ${lines(size, (i) => `local[${i}] = global[dofs[at + ${i}]];`)}
  }`;
  return kernel(`gather ${size}`, plain, () => (size <= LONGEST_UNROLLED ? source() : undefined));
}

/** Adds a multiple of a local vector to a global one and clears it. Returns whether all was finite. */
export type Scatter = (
  local: Float64Array,
  factor: number,
  dofs: Int32Array,
  at: number,
  global: Float64Array,
) => boolean;

export function scatterKernel(size: number): Scatter {
  const plain = (): Scatter => (local, factor, dofs, at, global) => {
    let sum = 0;
    for (let i = 0; i < size; i++) {
      global[dofs[at + i]!]! += factor * local[i]!;
      sum += local[i]!;
      local[i] = 0;
    }
    return Number.isFinite(sum);
  };
  const source = (): string => `function scatter(local, factor, dofs, at, global) {
    let sum = 0, entry = 0;
    ${lines(size, (i) => `sum += entry = local[${i}]; local[${i}] = 0; global[dofs[at + ${i}]] += factor * entry;`)}
    return sum - sum === 0;
  }`;
  return kernel(`scatter ${size}`, plain, () => (size <= LONGEST_UNROLLED ? source() : undefined));
}

export type Positions = Uint8Array | Uint16Array | Uint32Array;

/** The same for a matrix. `positions[from]`… say where in its global row each local entry lies. */
export type ScatterMatrix = (
  local: Float64Array,
  factor: number,
  dofs: Int32Array,
  at: number,
  positions: Positions,
  from: number,
  rowStart: Int32Array,
  values: Float64Array,
) => boolean;

/** With `isRun`, the entries of a local row follow one another in the global row, so only the first is looked up. */
export function scatterMatrixKernel(
  rows: number,
  columns: number,
  bytesPerPosition: number,
  isRun: boolean,
): ScatterMatrix {
  const plain = (): ScatterMatrix => (local, factor, dofs, at, positions, from, rowStart, values) => {
    let sum = 0;
    for (let i = 0, k = 0; i < rows; i++)
      for (let j = 0; j < columns; j++, k++) {
        values[rowStart[dofs[at + i]!]! + positions[from + k]!]! += factor * local[k]!;
        sum += local[k]!;
        local[k] = 0;
      }
    return Number.isFinite(sum);
  };
  const place = (j: number): string => (isRun ? `row + ${j}` : `row + positions[p + ${j}]`);
  const add = (j: number): string =>
    `rowSum += entry = local[k + ${j}]; local[k + ${j}] = 0; values[${place(j)}] += factor * entry;`;
  // A sum for each row, because one chain of additions through all entries would set the pace.
  const source = (): string => `function scatterMatrix(local, factor, dofs, at, positions, from, rowStart, values) {
    let sum = 0, entry = 0;
    for (let i = 0, k = 0, p = from; i < ${rows}; i++, k += ${columns}, p += ${columns}) {
      const row = rowStart[dofs[at + i]]${isRun ? ' + positions[p]' : ''};
      let rowSum = -0;
      ${lines(columns, add)}
      sum += rowSum;
    }
    return sum - sum === 0;
  }`;
  return kernel(`scatter ${rows} ${columns} ${bytesPerPosition} ${isRun}`, plain, () =>
    columns <= LONGEST_UNROLLED ? source() : undefined,
  );
}
