import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toMatrixMarket } from 'barchan';
import { writeMatrixMarket } from 'barchan/node';
import { describe, expect, it, onTestFinished } from 'vitest';
import { noise } from '../../src/linalg/vectors.js';
import { fromDense, range } from '../linalg/matrices.js';
import { hasPythonModule, PYTHON } from '../support/environment.js';

describe('Matrix Market', () => {
  it('counts rows and columns from 1', () => {
    expect(new TextDecoder().decode(toMatrixMarket(fromDense([[0, -1.5]], 2)))).toBe(
      '%%MatrixMarket matrix coordinate real general\n1 2 1\n1 2 -1.5\n',
    );
  });

  it.skipIf(!hasPythonModule('scipy'))('is read back by SciPy to the last bit', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'barchan-'));
    onTestFinished(() => {
      rmSync(folder, { recursive: true });
    });
    const dense = range(90).map((i) => range(70).map((j) => (Math.max(0, noise(70 * i + j)) * 1000 ** (i - j)) / 3));
    const vector = [Math.PI, 0, -1e-300, Number.MAX_VALUE];
    await writeMatrixMarket(join(folder, 'A.mtx'), fromDense(dense, 70));
    await writeMatrixMarket(join(folder, 'b.mtx'), Float64Array.from(vector));
    const script =
      'import json; from scipy.io import mmread; print(json.dumps([mmread("A.mtx").toarray().tolist(), mmread("b.mtx").tolist()]))';
    const read: unknown = JSON.parse(execFileSync(PYTHON, ['-c', script], { cwd: folder, encoding: 'utf8' }));
    expect(read).toEqual([dense, vector.map((value) => [value])]);
  });

  it('refuses NaN, and what is no matrix', () => {
    expect(() => toMatrixMarket(Float64Array.of(1, NaN))).toThrow('Value 1 is NaN');
    expect(() => toMatrixMarket([[1]] as never)).toThrow('CsrMatrix');
  });
});
