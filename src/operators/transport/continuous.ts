import { defineLocalOperator } from '../../assembly/operator/define.js';
import { LOAD_KIND, loadKindOf } from '../../assembly/operator/load-kind.js';
import { REVIEW } from '../../assembly/operator/review.js';
import { fullPattern } from '../../assembly/operator/stand-ins.js';
import { SIMPLEX_DEGREE } from '../../assembly/operator/structure.js';
import type { BoundaryConditions } from '../../spaces/boundary-conditions.js';
import { degreeOfStiffness } from '../simplex-degree.js';
import { isFixed } from '../supports.js';
import type { Equation, FluxCondition } from './equation.js';
import { withFluxes } from './fluxes.js';
import { fluxTerms, isOpen, volumeTerms } from './galerkin.js';
import { pecletReview } from './peclet.js';

/** The Galerkin method on continuous elements, with Dirichlet values as constraints. */
export function continuous(equation: Equation, boundary: BoundaryConditions<FluxCondition>): unknown {
  const { space, K, b, a0, f } = equation;
  const terms = fluxTerms(equation, boundary);
  const operator = defineLocalOperator(space, {
    doPatternVolume: true,
    doAlphaVolume: true,
    doLambdaVolume: true,
    doAlphaBoundary: boundary.entries.some(isOpen),
    doLambdaBoundary: true,
    constraints: boundary.constraints,
    constantJacobian: equation.hasConstantJacobian(boundary),
    [LOAD_KIND]: loadKindOf(equation.options),
    hints: equation.hints(),
    quadratureOrder: equation.options.quadratureOrder,
    [REVIEW]: pecletReview(equation),
    [SIMPLEX_DEGREE]: b.isZero && a0.isZero ? degreeOfStiffness(space.degree, f, K.mayChange) : undefined,
    patternVolume: fullPattern,
    ...volumeTerms(equation),
    ...terms,
  });
  return withFluxes(operator, equation, {
    isFixed: (ig) => isFixed(boundary, ig),
    hasLaw: (ig) => Object.values(boundary.at(ig)).some((law) => law !== undefined),
  });
}
