import { kernel, lines, sumOf, times } from './compile.js';

const LONGEST_UNROLLED = 16;

/** Writes each point's unit normal and its share of the face's measure. On an affine face all normals are one array. */
export type WeighFace = (
  referenceWeights: Float64Array,
  geometry: Float64Array,
  weights: Float64Array,
  normals: readonly number[][],
) => void;

/** Nanson's formula, n·dA = |det J|·J⁻ᵀn̂·dÂ, from geometry records that lie `step` apart. */
export function weighFaceKernel(count: number, step: number, normal: readonly number[], dimWorld: number): WeighFace {
  const dim = normal.length;
  const plain = (): WeighFace => (referenceWeights, geometry, weights, normals) => {
    for (let q = 0; q < count; q++) {
      const turned = normals[q]!;
      let square = 0;
      for (let w = 0; w < dimWorld; w++) {
        let entry = 0;
        for (let d = 0; d < dim; d++) entry += geometry[q * step + 1 + w * dim + d]! * normal[d]!;
        turned[w] = entry;
        square += entry * entry;
      }
      const length = Math.sqrt(square);
      for (let w = 0; w < dimWorld; w++) turned[w]! /= length;
      weights[q] = referenceWeights[q]! * (Math.abs(geometry[q * step]!) * length);
    }
  };

  const turn = (q: number | 'q'): string => `
    const at = ${q} * ${step}, normal = normals[${q}];
    ${lines(dimWorld, (w) => `const t${w} = ${sumOf(normal.map((n, d) => [n, `geometry[at + ${1 + w * dim + d}]`]))};`)}
    const length = Math.sqrt(${times(dimWorld, (w) => `t${w} * t${w}`).join(' + ')});
    const stretch = Math.abs(geometry[at]) * length;
    ${lines(dimWorld, (w) => `normal[${w}] = t${w} / length;`)}`;
  const weigh = (q: number | 'q'): string => `weights[${q}] = referenceWeights[${q}] * stretch;`;
  const loop = (body: string): string => `for (let q = 0; q < ${count}; q++) { ${body} }`;
  const onAffine = (): string => turn(0) + (count <= LONGEST_UNROLLED ? lines(count, weigh) : loop(weigh('q')));
  const source = (): string => `function weighFace(referenceWeights, geometry, weights, normals) {
    ${step === 0 ? onAffine() : loop(turn('q') + weigh('q'))}
  }`;
  return kernel(`weigh face ${count} ${step} ${normal.join()} ${dimWorld}`, plain, source);
}
