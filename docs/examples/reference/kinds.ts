import type { Kind } from './case.js';

/** Every kind of case that can be computed, by its name in the file of cases. */
export const kinds: Record<string, Kind<never>> = {
};
