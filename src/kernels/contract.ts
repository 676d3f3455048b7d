import { kernel, lines, sumOf, times, UNROLL_LIMIT } from './compile.js';
import { mergeRoundingErrors, type Table } from './tables.js';

/** Adds a term's block to a local matrix, at `matrix[offset + i * stride + j]`, from its pulled-back coefficients. */
export type Contract = (
  pulled: Float64Array,
  test: Float64Array,
  trial: Float64Array,
  count: number,
  matrix: Float64Array,
  offset: number,
  stride: number,
) => void;

/** Up to this many entries of a block are summed in variables, with one pass over the tables. */
const MOST_SUMS = 100;

/** Σ over points of (test jet)ᵀ·pulled·(trial jet). With `symmetric`, `pulled` holds symmetric matrices. */
export function contractPointsKernel(testTable: Table, trialTable: Table, symmetric: boolean): Contract {
  const { size: rows, width: testWidth } = testTable.jet;
  const { size: columns, width: trialWidth } = trialTable.jet;
  const block = testWidth * trialWidth;
  const plain = (): Contract => (pulled, test, trial, count, matrix, offset, stride) => {
    for (let q = 0; q < count; q++)
      for (let i = 0; i < rows; i++)
        for (let b = 0; b < trialWidth; b++) {
          let left = 0;
          for (let a = 0; a < testWidth; a++)
            left += test[(q * rows + i) * testWidth + a]! * pulled[q * block + a * trialWidth + b]!;
          for (let j = 0; j < columns; j++)
            matrix[offset + i * stride + j]! += left * trial[(q * columns + j) * trialWidth + b]!;
        }
  };

  // Where both jets are the same at every point, the coefficients are summed first and contracted once.
  const uniform = testTable.isUniform && trialTable.isUniform;
  const sumPoints = `
    for (let k = ${block}; k < count * ${block}; k += ${block}) {
      ${lines(block, (k) => `pulled[${k}] += pulled[k + ${k}];`)}
    }
    count = 1;`;
  const left = (b: number): string =>
    sumOf(times(testWidth, (a) => [`test[v + ${a}]`, `pulled[d + ${a * trialWidth + b}]`]));
  const product = (j: number): string => sumOf(times(trialWidth, (b) => [`l${b}`, `trial[u + ${j * trialWidth + b}]`]));
  const rowByRow = (): string => `
    for (let i = 0, at = offset; i < ${rows}; i++, at += stride) {
      ${lines(columns, (j) => `let a${j} = matrix[at + ${j}];`)}
      for (let q = 0; q < count; q++) {
        const v = (q * ${rows} + i) * ${testWidth}, u = q * ${columns * trialWidth}, d = q * ${block};
        ${lines(trialWidth, (b) => `const l${b} = ${left(b)};`)}
        ${lines(columns, (j) => `a${j} += ${product(j)};`)}
      }
      ${lines(columns, (j) => `matrix[at + ${j}] = a${j};`)}
    }`;

  const isMirrored = symmetric && testTable === trialTable;
  const sum = (i: number, j: number): string => (isMirrored && j < i ? `a${j}_${i}` : `a${i}_${j}`);
  const summed = (i: number): number[] => times(columns, (j) => j).slice(isMirrored ? i : 0);
  const sums = (): string[] => times(rows, (i) => summed(i).map((j) => sum(i, j))).flat();
  const sumCount = isMirrored ? (rows * (rows + 1)) / 2 : rows * columns;
  const addRow = (i: number): string => {
    const shape = (a: number): string => (isMirrored ? `u${i * testWidth + a}` : `test[v + ${i * testWidth + a}]`);
    const timesTrial = (j: number): string => sumOf(times(trialWidth, (b) => [`l${b}`, `u${j * trialWidth + b}`]));
    return `{
      ${lines(testWidth, (a) => `const v${a} = ${shape(a)};`)}
      ${lines(trialWidth, (b) => `const l${b} = ${sumOf(times(testWidth, (a) => [`v${a}`, `d${a * trialWidth + b}`]))};`)}
      ${summed(i)
        .map((j) => `${sum(i, j)} += ${timesTrial(j)};`)
        .join('\n')}
    }`;
  };
  const pointByPoint = (): string => `
    let ${sums()
      .map((name) => `${name} = -0`)
      .join(', ')};
    for (let q = 0; q < count; q++) {
      const v = q * ${rows * testWidth}, u = q * ${columns * trialWidth}, d = q * ${block};
      ${lines(block, (k) => `const d${k} = pulled[d + ${k}];`)}
      ${lines(columns * trialWidth, (k) => `const u${k} = trial[u + ${k}];`)}
      ${lines(rows, addRow)}
    }
    ${times(rows, (i) => lines(columns, (j) => `matrix[offset + ${j}] += ${sum(i, j)};`)).join('\noffset += stride;\n')}`;

  const source = (): string => `function contractPoints(pulled, test, trial, count, matrix, offset, stride) {
    ${uniform ? sumPoints : ''}
    ${sumCount <= MOST_SUMS ? pointByPoint() : rowByRow()}
  }`;
  return kernel(`contract ${rows} ${testWidth} ${columns} ${trialWidth} ${uniform} ${isMirrored}`, plain, () =>
    columns * trialWidth <= UNROLL_LIMIT / 4 ? source() : undefined,
  );
}

/** S[i][j][a][b] = Σ weight · test[i][a] · trial[j][b], over the first weight, which `pulled` already holds. */
function referenceIntegrals(test: Table, trial: Table): Float64Array {
  const { size: rows, width: testWidth } = test.jet;
  const { size: columns, width: trialWidth } = trial.jet;
  const { weights } = test.at;
  const integrals = new Float64Array(rows * columns * testWidth * trialWidth);
  for (let i = 0; i < rows; i++)
    for (let q = 0; q < weights.length; q++)
      for (let a = 0; a < testWidth; a++) {
        const left = (weights[q]! / weights[0]!) * test.data[(q * rows + i) * testWidth + a]!;
        for (let j = 0; j < columns; j++)
          for (let b = 0; b < trialWidth; b++)
            integrals[((i * columns + j) * testWidth + a) * trialWidth + b]! +=
              left * trial.data[(q * columns + j) * trialWidth + b]!;
      }
  mergeRoundingErrors(integrals);
  return integrals;
}

/**
 * The same sum for an affine cell on which the coefficient is constant: it leaves the sum over points, and what
 * remains was integrated once on the reference cell. With `symmetric`, `pulled` is a symmetric matrix.
 */
export function contractConstantKernel(test: Table, trial: Table, symmetric: boolean): Contract {
  const [rows, columns, width] = [test.jet.size, trial.jet.size, trial.jet.width];
  const block = test.jet.width * width;
  const plain = (): Contract => {
    const integrals = referenceIntegrals(test, trial);
    return (pulled, _test, _trial, _count, matrix, offset, stride) => {
      for (let i = 0, k = 0; i < rows; i++)
        for (let j = 0; j < columns; j++) {
          let sum = 0;
          for (let ab = 0; ab < block; ab++) sum += integrals[k++]! * pulled[ab]!;
          matrix[offset + i * stride + j]! += sum;
        }
    };
  };

  const source = (): string => {
    const integrals = referenceIntegrals(test, trial);
    const factor = (entry: number, ab: number): number => {
      const mirrored = (ab % width) * width + Math.floor(ab / width);
      if (!symmetric || mirrored === ab) return integrals[entry * block + ab]!;
      return mirrored < ab ? 0 : integrals[entry * block + ab]! + integrals[entry * block + mirrored]!;
    };
    const sums = times(rows * columns, (entry) => sumOf(times(block, (ab) => [factor(entry, ab), `d${ab}`])));
    const distinct = [...new Set(sums)];
    const add = (i: number, j: number): string => {
      const sum = sums[i * columns + j]!;
      return sum === '0' ? '' : `matrix[offset + ${j}] += s${distinct.indexOf(sum)};`;
    };
    return `function contractConstant(pulled, test, trial, count, matrix, offset, stride) {
      ${lines(block, (ab) => `const d${ab} = pulled[${ab}];`)}
      ${distinct.map((sum, k) => `const s${k} = ${sum};`).join('\n')}
      ${times(rows, (i) => lines(columns, (j) => add(i, j))).join('\noffset += stride;\n')}
    }`;
  };
  const fits = test.at.isFrequent && rows * columns * (block + 2) <= UNROLL_LIMIT;
  return kernel(`contract ${test.key} with ${trial.key} ${symmetric}`, plain, () => (fits ? source() : undefined));
}
