import type { Flags, FlagsWith } from '../assembly/operator/local-operator.js';

/** The flags of a bilinear form on cells. */
export type FormTerms = 'doPatternVolume' | 'doAlphaVolume';

/** With them, those of loads on cells and on the boundary. */
export type FormAndLoadTerms = FormTerms | 'doLambdaVolume' | 'doLambdaBoundary';

export type FormFlags = FlagsWith<FormTerms>;
export type FormAndLoadFlags = FlagsWith<FormAndLoadTerms>;

export type WithLinearity<F extends Flags, IsLinear extends boolean> = {
  readonly [Flag in keyof F]: Flag extends 'isLinear' ? IsLinear : F[Flag];
};
