/** A point of [0,1] with its weight. */
interface GaussPoint {
  readonly x: number;
  readonly weight: number;
}

/** The `count` points that integrate p(x)·(1 − x)^alpha over [0,1] exactly, for p up to degree 2·count − 1. */
export function gaussJacobi(count: number, alpha: number): GaussPoint[] {
  const roots: number[] = [];
  for (let i = 0; i < count; i++) {
    let t = -Math.cos(((2 * i + 1) * Math.PI) / (2 * count));
    if (i > 0) t = (t + roots[i - 1]!) / 2;
    // Newton's method, with the roots already found divided out.
    for (let iteration = 0, step = 1; iteration < 100 && Math.abs(step) > Number.EPSILON; iteration++) {
      const { value, slope } = jacobi(count, alpha, t);
      step = value / (slope - value * roots.reduce((sum, root) => sum + 1 / (t - root), 0));
      t -= step;
    }
    roots.push(t);
  }
  return roots.map((t) => ({ x: (1 + t) / 2, weight: 1 / ((1 - t) * (1 + t) * jacobi(count, alpha, t).slope ** 2) }));
}

/** The Jacobi polynomial Pₙ^(α,0) on [−1,1] and its derivative, by the three-term recurrence. */
function jacobi(n: number, alpha: number, t: number): { value: number; slope: number } {
  let before = { value: 1, slope: 0 };
  let current = { value: ((alpha + 2) * t + alpha) / 2, slope: (alpha + 2) / 2 };
  for (let k = 2; k <= n; k++) {
    const s = 2 * k + alpha;
    const divisor = 2 * k * (k + alpha) * (s - 2);
    const rise = (s - 1) * s * (s - 2);
    const linear = rise * t + (s - 1) * alpha * alpha;
    const back = 2 * (k + alpha - 1) * (k - 1) * s;
    const value = (linear * current.value - back * before.value) / divisor;
    const slope = (linear * current.slope + rise * current.value - back * before.slope) / divisor;
    [before, current] = [current, { value, slope }];
  }
  return current;
}
