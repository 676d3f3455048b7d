import { h1SeminormError, l2Error } from 'barchan';
import { describe, expect, test } from 'vitest';
import { box, SHAPES, solveDiffusion } from '../spaces/samples.js';

describe.each(SHAPES)('on $name', (kind) => {
  // A plane wave u = sin(1/2 + a·x), for which −Δu = |a|²u.
  const a = [1.3, 0.9, 0.7].slice(0, kind.dim);
  const phase = (x: readonly number[]) => a.reduce((sum, entry, w) => sum + entry * x[w]!, 0.5);
  const exact = (x: readonly number[]) => Math.sin(phase(x));
  const gradient = (x: readonly number[]) => a.map((entry) => entry * Math.cos(phase(x))) as never;
  const rate = 1 + Math.hypot(...a) ** 2;

  function errors(k: number, n: number) {
    const u = solveDiffusion(box(kind, n), k, { a0: 1, f: (x) => rate * exact(x), boundary: [{ dirichlet: exact }] });
    const options = { quadratureOrder: 2 * k + 2 };
    return { l2: l2Error(u, exact, options), h1: h1SeminormError(u, gradient, options) };
  }

  test.each([1, 2, 3, 4])('degree %d converges at order k + 1 in L2 and k in H1', (k) => {
    const [coarse, fine] = kind.dim < 3 || k === 1 ? [4, 8] : [2, 3];
    const [before, after] = [errors(k, coarse), errors(k, fine)];
    const order = (norm: 'l2' | 'h1') => Math.log(before[norm] / after[norm]) / Math.log(fine / coarse);
    expect(Math.abs(order('l2') - (k + 1))).toBeLessThan(0.2);
    expect(Math.abs(order('h1') - k)).toBeLessThan(0.2);
  });
});
