import { runTask } from '../../base/progress.js';
import { lagrange, nedelec } from '../../elements/element.js';
import { structuredGrid } from '../../grid/structured.js';
import { coefficient } from '../../spaces/coefficient.js';
import { functionSpace } from '../../spaces/function-space.js';
import { composite, power } from '../../toolkit/index.js';
import { defineLocalOperator } from '../operator/define.js';
import { checkOperator } from '../operator/operator.js';
import { Assembler } from './assembler.js';

/** Smaller problems end before the engine has optimised anything. */
const FEWEST_CELLS = 4096;

let specimen: unknown;

/**
 * V8 discards a class's layout with its last instance, and with it all code that was optimised for that class. Each
 * new problem would then start as slowly as the first. Two walks over one cell, paused for good, keep an instance of
 * every class that the inner loops touch.
 */
export function keepSpecimen(cellCount: number): void {
  if (cellCount >= FEWEST_CELLS) specimen ??= pausedWalks();
}

function pausedWalks(): unknown {
  const grid = structuredGrid({ cells: [1, 1] });
  const space = functionSpace(grid, composite(power(lagrange(1), 2), nedelec(1)));
  const c = coefficient(grid, 'c', 'scalar', 1);
  const operator: unknown = defineLocalOperator(space, {
    doAlphaVolume: true,
    alphaVolume(eg, _lfsu, _x, lfsv, r) {
      for (const q of eg.quadrature(0)) r.addSource(lfsv.child(0).child(0), q, c.at(q));
    },
    jacobianVolume: () => undefined,
  });
  checkOperator('specimen', operator);
  const assembler = new Assembler(space, space, operator);
  const sparsity = runTask(assembler.sparsity());
  const x = new Float64Array(space.size);
  const walks = [
    assembler.addVector(x, undefined, x.slice()),
    assembler.addMatrix(x, sparsity, new Float64Array(x.length ** 2)),
  ];
  for (const walk of walks) walk.next();
  return walks;
}
