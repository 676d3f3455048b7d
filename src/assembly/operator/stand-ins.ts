import { BarchanError } from '../../base/errors.js';
import type { LocalNode } from '../../spaces/local/types.js';
import type { LocalPattern } from '../terms/types.js';

/* Methods that an operator can name in place of writing its own. The assembler knows them, and takes a faster way. */

/**
 * Links everything with everything, as any pattern method.
 * @example defineLocalOperator(space, { doPatternVolume: true, patternVolume: fullPattern })
 */
export function fullPattern(lfsu: LocalNode, lfsv: LocalNode, ...rest: (LocalNode | LocalPattern)[]): void {
  if (rest.length === 1) {
    (rest[0] as LocalPattern).addBlock(lfsv, lfsu);
    return;
  }
  const [lfsuOutside, lfsvOutside, insideOutside, outsideInside] = rest as [
    LocalNode,
    LocalNode,
    LocalPattern,
    LocalPattern,
  ];
  insideOutside.addBlock(lfsv, lfsuOutside);
  outsideInside.addBlock(lfsvOutside, lfsu);
}

/**
 * As an alpha method of a linear operator, the product of the Jacobian at that place with x.
 * @example
 * defineLocalOperator(space, {
 *   doAlphaVolume: true,
 *   alphaVolume: fromJacobian,
 *   jacobianVolume(eg, lfsu, x, lfsv, mat) {
 *     for (const q of eg.quadrature()) mat.addMass(lfsv, lfsu, q, 1);
 *   },
 * });
 */
export function fromJacobian(): void {
  throw new BarchanError('invalid-operator', 'fromJacobian stands for an alpha method, and is not to be called');
}
