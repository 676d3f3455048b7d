import { BarchanError } from '../base/errors.js';

/** Why a solver gave up. */
export type SolverFailure =
  'not-symmetric' | 'not-positive-definite' | 'singular' | 'stalled' | 'iteration-limit' | 'not-finite';

/** A solver gave up. Its code is `'singular'`, `'not-finite'` or `'not-converged'`. */
export class SolverError extends BarchanError {
  override readonly name: string = 'SolverError';
  /** Why it gave up, in more detail than `code`. */
  readonly reason: SolverFailure;
  /** The residual's norm at the start and after each iteration; empty if the solver failed before it began. */
  readonly history: readonly number[];

  /** For a solver of your own. The message gets a summary of the history. */
  constructor(reason: SolverFailure, message: string, history: readonly number[] = []) {
    super(reason === 'singular' || reason === 'not-finite' ? reason : 'not-converged', message + summarise(history));
    this.reason = reason;
    this.history = history;
  }
}

function summarise(history: readonly number[]): string {
  if (history.length < 2) return '';
  const format = (norms: readonly number[]): string => norms.map((norm) => norm.toExponential(1)).join(', ');
  const norms =
    history.length > 7 ? `${format(history.slice(0, 3))}, …, ${format(history.slice(-3))}` : format(history);
  return `. Residuals up to iteration ${history.length - 1}: ${norms}`;
}
