// Our side of the benchmark: `measure` of peer/peer.cc, step for step. run.ts bundles it and starts it as
//   node --expose-gc measure.mjs WORKLOAD REPEATS     prints one line of JSON
//   node measure.mjs                                  prints the names of the workloads
import { bestOf, type Result } from './results.js';
import { timed } from './timed.js';
import { workloads, type Problem } from './workloads.js';

function norm(values: Float64Array): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
}

function measureSolve({ solve }: Problem, b: Float64Array, x: Float64Array): Partial<Result> {
  if (!solve) return {};
  const [seconds, { iterations }] = timed(() => solve(b, x));
  return { solve: seconds, iterations, solutionMax: x.reduce((max, value) => Math.max(max, Math.abs(value)), 0) };
}

/** Each repeat has a new grid, so that whatever a grid computes on demand and keeps is counted every time. */
function measureOnce(workload: string): Result {
  const [setup, problem] = timed(workloads[workload]!());
  const x = problem.probe();
  const r = new Float64Array(x.length).fill(0);
  const [residual] = timed(() => problem.residual(x, r));
  const [jacobian] = timed(() => problem.jacobian(x));
  const { values } = problem.matrix;
  return {
    workload,
    dofs: x.length,
    nonzeros: values.length,
    setup,
    residual,
    jacobian,
    frobenius: norm(values),
    residualNorm: norm(r),
    ...measureSolve(problem, r, x),
    peakRssMB: Math.floor(process.resourceUsage().maxRSS / 1024),
  };
}

const [workload, repeats] = process.argv.slice(2);
if (workload === undefined) console.log(JSON.stringify(Object.keys(workloads)));
else {
  const runs = Array.from({ length: Number(repeats) }, () => {
    // The baseline, too, frees one problem before it sets up the next.
    globalThis.gc?.();
    return measureOnce(workload);
  });
  console.log(JSON.stringify(bestOf(runs)));
}
