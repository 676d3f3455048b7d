import type { LinearSolver, Progress } from 'barchan';

/** Notes the iterations of each solve. */
export function counting(solver: LinearSolver) {
  const counts: number[] = [];
  return {
    counts,
    name: solver.name,
    *prepare(A, hints) {
      const prepared = yield* solver.prepare(A, hints);
      return {
        *solve(b, x, options) {
          const result = yield* prepared.solve(b, x, options);
          counts.push(result.iterations);
          return result;
        },
      };
    },
  } satisfies LinearSolver & { counts: number[] };
}

/** Notes the messages of one stage. */
export function listening(wanted: string) {
  const messages: string[] = [];
  const onProgress = ({ stage, message }: Progress) => {
    if (stage === wanted) messages.push(message);
  };
  return { messages, onProgress };
}
