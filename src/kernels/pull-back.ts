import { kernel, lines, sumOf } from './compile.js';
import { transformEntry, transformSource, type Transform } from './transform.js';

/**
 * A bilinear term is (test jet)ᵀ·D·(trial jet). The recipe makes the matrix D from the numbers that a term
 * recorded at a point: each entry adds number `k` to D[row][column].
 */
export type Recipe = readonly (readonly [row: number, column: number, k: number])[];

export const isSymmetric = (recipe: Recipe): boolean =>
  recipe.every(([row, column, k]) => recipe.some((other) => other[0] === column && other[1] === row && other[2] === k));

/** How many numbers a recipe reads at a point. */
export const recipeWidth = (recipe: Recipe): number => recipe.reduce((width, [, , k]) => Math.max(width, k + 1), 0);

/** Writes weight · Mvᵀ·D·Mu, which is D as the reference cell sees it, for each of the first `count` points. */
export type PullBack = (
  numbers: Float64Array,
  count: number,
  testGeometry: Float64Array,
  trialGeometry: Float64Array,
  weights: Float64Array,
  out: Float64Array,
) => void;

/** Each point has `width` numbers. With `once`, `count` is always 1. */
export function pullBackKernel(
  test: Transform,
  trial: Transform,
  recipe: Recipe,
  width: number,
  once: boolean,
): PullBack {
  const block = test.columns * trial.columns;
  const plain = (): PullBack => (numbers, count, testGeometry, trialGeometry, weights, out) => {
    for (let q = 0; q < count; q++)
      for (let a = 0; a < test.columns; a++)
        for (let b = 0; b < trial.columns; b++) {
          let sum = 0;
          for (const entry of recipe)
            sum +=
              transformEntry(test, testGeometry, q, entry[0], a) *
              numbers[q * width + entry[2]]! *
              transformEntry(trial, trialGeometry, q, entry[1], b);
          out[q * block + a * trial.columns + b] = sum * weights[q]!;
        }
  };

  const source = (): string => {
    const read = [...new Set(recipe.map(([, , k]) => k))];
    const used = [...new Set(recipe.map(([row]) => row))];
    const timesTrial = (p: number, b: number): string =>
      sumOf(recipe.filter(([row]) => row === p).map(([, column, k]) => [`d${k}`, `u${column}${b}`]));
    const entry = (a: number, b: number): string => sumOf(used.map((p) => [`v${p}${a}`, `e${p}${b}`]));
    const products = `
      ${transformSource(test, 'v', 'testGeometry', 'q')}
      ${transformSource(trial, 'u', 'trialGeometry', 'q')}
      ${used.map((p) => lines(trial.columns, (b) => `const e${p}${b} = ${timesTrial(p, b)};`)).join('\n')}
      ${lines(block, (k) => `const m${k} = ${entry(Math.floor(k / trial.columns), k % trial.columns)};`)}`;
    const weighted = (k: number): string => `numbers[q * ${width} + ${k}] * weights[q]`;
    const atPoint = `
      ${read.map((k) => `const d${k} = ${weighted(k)};`).join('\n')}
      ${products}
      ${lines(block, (k) => `out[q * ${block} + ${k}] = m${k};`)}`;
    // On an affine cell, a term of one number is the same matrix at every point, but for a factor.
    const scaled = `
      const d${read[0]!} = 1;
      ${products}
      for (let q = 0; q < count; q++) {
        const factor = ${weighted(read[0]!)};
        ${lines(block, (k) => `out[q * ${block} + ${k}] = factor * m${k};`)}
      }`;
    const isScaled = read.length === 1 && test.step === 0 && trial.step === 0;
    return `function pullBack(numbers, count, testGeometry, trialGeometry, weights, out) {
      ${once ? `const q = 0; ${atPoint}` : isScaled ? scaled : `for (let q = 0; q < count; q++) { ${atPoint} }`}
    }`;
  };
  return kernel(`pull back ${test.key} ${trial.key} ${recipe.join(';')} ${width} ${once}`, plain, source);
}
