import { dot, zeroMatrix, zeroVector, type Dim, type Mat, type Vec } from 'barchan';
import { expectType } from 'tsd';

declare const either: Vec<2 | 3>;
expectType<readonly number[]>(either);

const vector = zeroVector(2);
vector[1] = 1;
expectType<number>(vector[0]);
const matrix = zeroMatrix(2, 3);
matrix[1][2] = 1;
expectType<number>(dot(matrix[0], matrix[1]));
// @ts-expect-error: the buffer has two entries
export const long: Vec<3> = vector;

export function buffers<W extends Dim>(dimWorld: W): [Vec<W>, Mat<W>] {
  const [flux, stress] = [zeroVector(dimWorld), zeroMatrix(dimWorld, dimWorld)];
  flux[0] = 1;
  for (let w = 0; w < dimWorld; w++) stress[w]![0] = flux[w]!;
  return [flux, stress];
}
