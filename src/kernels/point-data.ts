import { kernel, lines, times } from './compile.js';

/* Small loops over the numbers that a set of points keeps, `width` to a point. */

const LONGEST_UNROLLED = 64;

/** Writes each point's share of the measure, from geometry records that lie `step` apart. */
export type Weigh = (reference: Float64Array, geometry: Float64Array, weights: Float64Array) => void;

export function weighKernel(count: number, step: number): Weigh {
  const plain = (): Weigh => (reference, geometry, weights) => {
    for (let q = 0; q < count; q++) weights[q] = reference[q]! * Math.abs(geometry[q * step]!);
  };
  const source = (): string => `function weigh(reference, geometry, weights) {
    const first = Math.abs(geometry[0]);
    ${lines(count, (q) => `weights[${q}] = reference[${q}] * ${q * step === 0 ? 'first' : `Math.abs(geometry[${q * step}])`};`)}
  }`;
  return kernel(`weigh ${count} ${step}`, plain, () => (count <= LONGEST_UNROLLED ? source() : undefined));
}

/** Whether all points hold the same numbers. */
export function isUniformKernel(count: number, width: number): (numbers: Float64Array) => boolean {
  const plain =
    () =>
    (numbers: Float64Array): boolean => {
      for (let k = width; k < count * width; k++) if (numbers[k] !== numbers[k - width]) return false;
      return true;
    };
  const source = (): string => `function isUniform(numbers) {
    ${lines(width, (k) => `const n${k} = numbers[${k}];`)}
    return ${times((count - 1) * width, (k) => `numbers[${width + k}] === n${k % width}`).join(' && ') || true};
  }`;
  return kernel(`is uniform ${count} ${width}`, plain, () =>
    count * width <= LONGEST_UNROLLED ? source() : undefined,
  );
}

export function clearKernel(length: number): (numbers: Float64Array) => unknown {
  const plain =
    () =>
    (numbers: Float64Array): unknown =>
      numbers.fill(0);
  const source = (): string => `function clear(numbers) { ${lines(length, (k) => `numbers[${k}] = 0;`)} }`;
  return kernel(`clear ${length}`, plain, () => (length <= LONGEST_UNROLLED ? source() : undefined));
}
