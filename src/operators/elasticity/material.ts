import { describe, rounded } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import type { Dim } from '../../geometry/vector.js';
import type { Grid } from '../../grid/grid.js';
import { coefficient } from '../../spaces/coefficient.js';
import type { Data } from '../../spaces/data.js';
import type { QuadraturePoint } from '../../spaces/local/types.js';
import { placeOf } from '../physical.js';
import { trace } from '../trace.js';

interface ByYoung<W extends Dim> {
  /** Young's modulus. */
  readonly E: Data<number, W>;
  /** Poisson's ratio. */
  readonly nu: Data<number, W>;
  readonly lambda?: undefined;
  readonly mu?: undefined;
}

interface ByLame<W extends Dim> {
  /** Lamé's first constant, of the solid in three dimensions. */
  readonly lambda: Data<number, W>;
  /** The shear modulus. */
  readonly mu: Data<number, W>;
  readonly E?: undefined;
  readonly nu?: undefined;
}

export type MaterialOptions<W extends Dim> = (ByYoung<W> | ByLame<W>) & {
  /** What vanishes in the directions that the grid lacks: `'strain'` by default, or `'stress'` for a thin body. */
  readonly plane?: (W extends 3 ? never : 'strain' | 'stress') | undefined;
};

/** With these, σ = λ tr(ε) I + 2μ ε holds in the grid's own dimensions. */
class LameConstants {
  /** V8 discards the code that it optimised for a class with the last instance. */
  static readonly specimen = new LameConstants();
  lambda = NaN;
  mu = NaN;
}

export interface Material {
  readonly mayChange: boolean;
  readonly isThin: boolean;
  /** The constants, if they are the same everywhere. */
  readonly uniform: Readonly<LameConstants> | undefined;
  /** Valid until the next call. */
  readonly at: (q: QuadraturePoint) => Readonly<LameConstants>;
}

/** Writes Lamé's constants for a pair of moduli, with `free` directions that carry no stress. False if unstable. */
type Conversion = (first: number, second: number, free: number, out: LameConstants) => boolean;

const fromYoung: Conversion = (E, nu, free, out) => {
  out.lambda = (E * nu) / ((1 + nu) * (1 - (2 - free) * nu));
  out.mu = E / (2 * (1 + nu));
  return E > 0 && nu > -1 && (free > 0 ? nu <= 0.5 : nu < 0.5);
};

const fromLame: Conversion = (lambda, mu, free, out) => {
  out.lambda = free > 0 ? (2 * mu * lambda) / (free * lambda + 2 * mu) : lambda;
  out.mu = mu;
  return mu > 0 && 3 * lambda + 2 * mu > 0;
};

const PAIRS = [
  { names: ['E', 'nu'], convert: fromYoung, needs: 'E > 0 and −1 < nu < 0.5 (plane stress allows 0.5)' },
  { names: ['lambda', 'mu'], convert: fromLame, needs: 'mu > 0 and 3·lambda + 2·mu > 0' },
] as const;

const invalid = (message: string): BarchanError => new BarchanError('invalid-argument', message);

/** An isotropic material, checked wherever it is evaluated. */
export function materialOf(grid: Grid<Dim, Dim>, options: MaterialOptions<Dim>): Material {
  const given = PAIRS.flatMap(({ names }) => names).filter((name) => options[name] !== undefined);
  const pair = PAIRS.find(({ names }) => names.join() === given.join());
  if (!pair) throw invalid(`elasticity needs E and nu, or lambda and mu, and has ${given.join(', ') || 'none'}`);
  const { plane } = options;
  if (plane !== undefined && !['strain', 'stress'].includes(plane))
    throw invalid(`plane must be 'strain' or 'stress', not ${describe(plane)}`);
  if (plane !== undefined && grid.dim === 3) throw invalid('plane has no meaning in 3D; leave it out');

  const { names, convert, needs } = pair;
  const free = plane === 'stress' ? 3 - grid.dim : 0;
  const first = coefficient(grid, names[0], 'scalar', options[names[0]]!);
  const second = coefficient(grid, names[1], 'scalar', options[names[1]]!);
  const constants = new LameConstants();
  const set = (a: number, b: number, q?: QuadraturePoint): LameConstants => {
    if (convert(a, b, free, constants)) return constants;
    const moduli = `${names[0]} is ${rounded(a)} and ${names[1]} is ${rounded(b)}`;
    throw invalid(`${moduli}${q ? placeOf(q) : ''}; a stable material has ${needs}`);
  };
  const [a, b] = names.map((name) => options[name]);
  const isUniform = typeof a === 'number' && typeof b === 'number';
  if (isUniform) set(a, b);
  return {
    mayChange: first.mayChange || second.mayChange,
    isThin: free > 0,
    uniform: isUniform ? constants : undefined,
    at: isUniform ? () => constants : (q) => set(first.at(q), second.at(q), q),
  };
}

/** Hooke's law: writes λ (∇·u) I + μ (∇u + ∇uᵀ) to the leading block of `stress`, and returns λ ∇·u. */
export function hooke(
  gradient: readonly (readonly number[])[],
  { lambda, mu }: Readonly<LameConstants>,
  stress: number[][],
): number {
  // Loops over so few entries would cost more than they do.
  const dim = gradient.length;
  const ux = gradient[0]!,
    sx = stress[0]!;
  const volumetric = lambda * trace(gradient);
  sx[0] = 2 * mu * ux[0]! + volumetric;
  if (dim === 1) return volumetric;
  const uy = gradient[1]!,
    sy = stress[1]!;
  sy[1] = 2 * mu * uy[1]! + volumetric;
  sx[1] = sy[0] = mu * (ux[1]! + uy[0]!);
  if (dim === 2) return volumetric;
  const uz = gradient[2]!,
    sz = stress[2]!;
  sz[2] = 2 * mu * uz[2]! + volumetric;
  sx[2] = sz[0] = mu * (ux[2]! + uz[0]!);
  sy[2] = sz[1] = mu * (uy[2]! + uz[1]!);
  return volumetric;
}
