/** The stable part of a {@link BarchanError}. Messages may be reworded; codes may only be added. */
export type ErrorCode =
  | 'invalid-argument'
  | 'index-out-of-range'
  | 'limit-exceeded'
  | 'unsupported'
  | 'invalid-file'
  | 'invalid-mesh'
  | 'empty-selection'
  | 'point-outside'
  | 'invalid-operator'
  | 'space-mismatch'
  | 'invalid-constraint'
  | 'not-finite'
  | 'singular'
  | 'not-converged'
  | 'aborted'
  | 'file-system';

/** Every failure of the library. The message names the cause and, where there is one, the cure. */
export class BarchanError extends Error {
  override readonly name: string = 'BarchanError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { readonly cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
