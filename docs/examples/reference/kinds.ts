import type { Kind } from './case.js';
import { ccfv, dg, fem } from './convection-diffusion.js';
import { edgeCase } from './edge.js';
import { elasticityCase } from './elasticity.js';
import { heat } from './heat.js';
import { estimatorSpace, estimatorTime } from './estimators.js';
import { stokesCase } from './stokes.js';

/** Every kind of case that can be computed, by its name in the file of cases. */
export const kinds: Record<string, Kind<never>> = {
  fem,
  dg,
  ccfv,
  edge: edgeCase,
  elasticity: elasticityCase,
  stokes: stokesCase,
  heat,
  estimatorSpace,
  estimatorTime,
};
