import { LOAD_KIND, loadKindOf } from '../../assembly/operator/load-kind.js';
import { fullPattern } from '../../assembly/operator/stand-ins.js';
import type { Equation, WeakBoundary } from './equation.js';

/** What finite volumes and interior penalty declare alike: terms at every place, and cells that couple across faces. */
export function faceCoupled(equation: Equation, boundary: WeakBoundary) {
  return {
    doPatternVolume: true,
    doPatternSkeleton: true,
    doAlphaVolume: true,
    doLambdaVolume: true,
    doAlphaSkeleton: true,
    doAlphaBoundary: true,
    doLambdaBoundary: true,
    constantJacobian: equation.hasConstantJacobian(boundary),
    [LOAD_KIND]: loadKindOf(equation.options, 'term'),
    quadratureOrder: equation.options.quadratureOrder,
    patternVolume: fullPattern,
    patternSkeleton: fullPattern,
  } as const;
}
