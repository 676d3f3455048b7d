import { kernel, lines, sumOf, times, UNROLL_LIMIT } from './compile.js';
import type { Table } from './tables.js';
import { transformEntry, transformSource, type Transform } from './transform.js';

/** From the coefficients `x[offset]`…, writes a jet of their function at point `q` to `rows[q][column]`…. */
export type Evaluate = (
  x: Float64Array,
  offset: number,
  geometry: Float64Array,
  table: Float64Array,
  rows: readonly number[][],
  column: number,
) => void;

/** The transpose of {@link Evaluate}: adds Σ weight · numbers · jet to `r[offset]`…, and clears those numbers. */
export type Integrate = (
  r: Float64Array,
  offset: number,
  geometry: Float64Array,
  table: Float64Array,
  numbers: Float64Array,
  column: number,
  weights: Float64Array,
) => void;

/**
 * How a table enters generated source. A small one is written out as constants, point by point.
 * Any other is read from the argument `table` in a loop, so that tables of one size share a kernel.
 */
class TableSource {
  readonly key: string;
  readonly count: number;
  readonly fits: boolean;
  /** The jet is the same at every point of the physical cell. */
  readonly isUniform: boolean;
  readonly isInline: boolean;

  constructor(
    private readonly table: Table,
    transform: Transform,
  ) {
    const { size, width } = table.jet;
    this.count = table.at.points.length;
    this.isInline = table.at.isFrequent && table.data.length <= UNROLL_LIMIT / 2;
    this.isUniform = this.isInline && table.isUniform && transform.step === 0;
    this.fits = size * width <= UNROLL_LIMIT / 4;
    this.key = `${this.isInline ? table.key : `${size} ${width}`} ${transform.key}`;
  }

  entry(q: number | 'q', i: number, a: number): number | string {
    const { size, width } = this.table.jet;
    return q === 'q' ? `table[t + ${i * width + a}]` : this.table.data[(q * size + i) * width + a]!;
  }

  /** `list` names an argument with an entry for each point. */
  eachPoint(list: string, body: (q: number | 'q') => string): string {
    if (this.isInline) return lines(this.count, (q) => `{ ${body(q)} }`);
    const { size, width } = this.table.jet;
    return `for (let q = 0, t = 0; q < ${list}.length; q++, t += ${size * width}) { ${body('q')} }`;
  }
}

/** The declarations of the transform: before the points where it is constant, else at each. */
function transformSources(transform: Transform): [once: string, atPoint: (q: number | 'q') => string] {
  const at = (q: number | 'q'): string => transformSource(transform, 'm', 'geometry', q);
  return transform.step === 0 ? [at(0), () => ''] : ['', at];
}

export function evaluateKernel(shapes: Table, transform: Transform): Evaluate {
  const { size, width } = shapes.jet;
  const plain = (): Evaluate => (x, offset, geometry, table, rows, column) => {
    for (let q = 0; q < rows.length; q++) {
      const row = rows[q]!;
      for (let p = 0; p < transform.rows; p++) row[column + p] = 0;
      for (let a = 0; a < width; a++) {
        let reference = 0;
        for (let i = 0; i < size; i++) reference += table[(q * size + i) * width + a]! * x[offset + i]!;
        for (let p = 0; p < transform.rows; p++)
          row[column + p]! += transformEntry(transform, geometry, q, p, a) * reference;
      }
    }
  };

  const table = new TableSource(shapes, transform);
  const source = (): string => {
    const [transformOnce, transformAt] = transformSources(transform);
    const compute = (q: number | 'q'): string => `
      ${transformAt(q)}
      ${lines(width, (a) => `const u${a} = ${sumOf(times(size, (i) => [table.entry(q, i, a), `x${i}`]))};`)}
      ${lines(transform.rows, (p) => `const v${p} = ${sumOf(times(width, (a) => [`m${p}${a}`, `u${a}`]))};`)}`;
    const store = (q: number | 'q'): string =>
      `const row = rows[${q}]; ${lines(transform.rows, (p) => `row[column + ${p}] = v${p};`)}`;
    return `function evaluate(x, offset, geometry, table, rows, column) {
      ${lines(size, (i) => `const x${i} = x[offset + ${i}];`)}
      ${transformOnce}
      ${table.isUniform ? compute(0) + table.eachPoint('rows', store) : table.eachPoint('rows', (q) => compute(q) + store(q))}
    }`;
  };
  return kernel(`evaluate ${table.key}`, plain, () => (table.fits ? source() : undefined));
}

/** Each point has `stride` numbers, of which the jet's start at `column`. */
export function integrateKernel(shapes: Table, transform: Transform, stride: number): Integrate {
  const { size, width } = shapes.jet;
  const plain = (): Integrate => (r, offset, geometry, table, numbers, column, weights) => {
    for (let q = 0, at = column; q < weights.length; q++, at += stride) {
      for (let a = 0; a < width; a++) {
        let reference = 0;
        for (let p = 0; p < transform.rows; p++)
          reference += transformEntry(transform, geometry, q, p, a) * numbers[at + p]! * weights[q]!;
        for (let i = 0; i < size; i++) r[offset + i]! += table[(q * size + i) * width + a]! * reference;
      }
      for (let p = 0; p < transform.rows; p++) numbers[at + p] = 0;
    }
  };

  const table = new TableSource(shapes, transform);
  const [transformOnce, transformAt] = transformSources(transform);
  const take = (q: number | 'q', assign: '=' | '+='): string => `
    const at = column + ${q} * ${stride}, weight = weights[${q}];
    ${lines(transform.rows, (p) => `v${p} ${assign} numbers[at + ${p}] * weight; numbers[at + ${p}] = 0;`)}`;
  const pulled = (a: number): string => sumOf(times(transform.rows, (p) => [`m${p}${a}`, `v${p}`]));

  const looped = (): string => {
    const atPoint = (q: number | 'q'): string => `
      ${take(q, '=')}
      ${transformAt(q)}
      ${lines(width, (a) => `const u${a} = ${pulled(a)};`)}
      ${lines(size, (i) => `r${i} += ${sumOf(times(width, (a) => [table.entry(q, i, a), `u${a}`]))};`)}`;
    return `
      ${lines(size, (i) => `let r${i} = -0;`)}
      ${table.eachPoint('weights', atPoint)}
      ${lines(size, (i) => `r[offset + ${i}] += r${i};`)}`;
  };

  // Numbers that meet equal columns of the table are summed first, in `u{k}` for the first such column k.
  const unrolled = (): string => {
    const entry = (k: number, i: number): number | string => table.entry(Math.floor(k / width), i, k % width);
    const columns = times(table.count * width, (k) => times(size, (i) => entry(k, i)).join());
    const firsts = columns.map((column) => columns.indexOf(column));
    const distinct = [...new Set(firsts)];
    const add = (k: number): string => `u${firsts[k]!} ${firsts[k] === k ? '=' : '+='} ${pulled(k % width)};`;
    const pull = (q: number): string => transformAt(q) + lines(width, (a) => add(q * width + a));
    const points = table.isUniform
      ? lines(table.count, (q) => `{ ${take(q, q === 0 ? '=' : '+=')} }`) + pull(0)
      : lines(table.count, (q) => `{ ${take(q, '=')} ${pull(q)} }`);
    return `
      let ${distinct.map((k) => `u${k}`).join(', ')};
      ${points}
      ${lines(size, (i) => `r[offset + ${i}] += ${sumOf(distinct.map((k) => [entry(k, i), `u${k}`]))};`)}`;
  };

  const source = (): string => `function integrate(r, offset, geometry, table, numbers, column, weights) {
    ${lines(transform.rows, (p) => `let v${p} = -0;`)}
    ${transformOnce}
    ${table.isInline ? unrolled() : looped()}
  }`;
  return kernel(`integrate ${table.key} ${stride}`, plain, () => (table.fits ? source() : undefined));
}
