import { BarchanError } from '../../base/errors.js';
import type { TimeHooks } from './local-operator.js';
import type { MethodName } from './places.js';

/* The parameters of methods.ts and of the time hooks, for callers whom no compiler checks. */

const ONE_SIDED = {
  pattern: 'lfsu, lfsv, pattern',
  alpha: 'eg, lfsu, x, lfsv, r',
  lambda: 'eg, lfsv, r',
  jacobian: 'eg, lfsu, x, lfsv, mat',
  jacobianApply: 'eg, lfsu, z, lfsv, y',
  nonlinearApply: 'eg, lfsu, x, z, lfsv, y',
};

const sides = (each: string): string =>
  ['Inside', 'Outside'].map((side) => each.replace(/\w+/g, `$&${side}`)).join(', ');

function twoSided(): typeof ONE_SIDED {
  return {
    pattern: `${sides('lfsu, lfsv')}, insideOutside, outsideInside`,
    alpha: `ig, ${sides('lfsu, x, lfsv')}, ${sides('r')}`,
    lambda: `ig, ${sides('lfsv')}, ${sides('r')}`,
    jacobian: `ig, ${sides('lfsu, x, lfsv')}, insideInside, insideOutside, outsideInside, outsideOutside`,
    jacobianApply: `ig, ${sides('lfsu, z, lfsv')}, ${sides('y')}`,
    nonlinearApply: `ig, ${sides('lfsu, x, z, lfsv')}, ${sides('y')}`,
  };
}

const OTHERS: Readonly<Record<keyof TimeHooks | Extract<MethodName, `skip${string}`>, string>> = {
  skipEntity: 'eg',
  skipIntersection: 'ig',
  setTime: 'time',
  getTime: '',
  preStep: 'time, dt, stages',
  postStep: '',
  preStage: 'time, stage',
  getStage: '',
  postStage: '',
  suggestTimestep: 'dt',
};

function parametersOf(name: string, isLinear: boolean): string {
  if (name in OTHERS) return OTHERS[name as keyof typeof OTHERS];
  const [kind, place] = name.split(/(?=Volume|Skeleton|Boundary)/) as [keyof typeof ONE_SIDED, string];
  const row = kind === 'jacobianApply' && !isLinear ? 'nonlinearApply' : kind;
  if (place === 'Skeleton') return twoSided()[row];
  return place === 'Boundary' ? ONE_SIDED[row].replace('eg', 'ig') : ONE_SIDED[row];
}

/** A method that declares more parameters than it gets has the signature of another, and would read the wrong ones. */
export function checkParameters(name: MethodName | keyof TimeHooks, declared: number, isLinear: boolean): void {
  const parameters = parametersOf(name, isLinear);
  const count = parameters.match(/\w+/g)?.length ?? 0;
  if (declared <= count) return;
  const cure = isLinear && name.startsWith('jacobianApply') ? '; it gets x too if isLinear is false' : '';
  throw new BarchanError(
    'invalid-operator',
    `${name} declares ${declared} parameter${declared === 1 ? '' : 's'}, but gets ${count}: write ${name}(${parameters})${cure}`,
  );
}
