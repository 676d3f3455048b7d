/*
 * Elements of degree 1 lock where they cannot bend without shear, or deform without a change of volume. Either shows
 * as stresses that jump between cells, which a uniform strain or a fine enough grid does not have.
 */
import type { Review, Solved } from '../../assembly/operator/review.js';
import { dot, zeroMatrix } from '../../geometry/vector.js';
import type { Cell, QuadraturePoint } from '../../spaces/local/types.js';
import { CellSample, near, WorstCell } from '../cell-sample.js';
import type { DisplacementSpace } from './boundary.js';
import { hooke, type Material } from './material.js';

/** λ/μ from which a material counts as nearly incompressible: nu above 0.45. */
const INCOMPRESSIBLE = 9.5;
/** λ/μ from which a body can lock so fully that it avoids the false energy: nu above 0.495. */
const RUBBERY = 100;
/** How much of the stress in such a material may be noise in its pressure. */
const PRESSURE_NOISE = 0.4;
/** A thin body bends if its rotation varies by this many times its strain. In a compact one the two are alike. */
const BENDING = 2;
/** How much of the energy may be false. The body is too stiff by one to three times as much. */
const FALSE_ENERGY = { bent: 0.06, incompressible: 0.03 };
/** A sawtooth that jumps by j has the mean square j²/12, and each jump is met from both sides. */
const JUMP_WEIGHT = 1 / 24;
/** A cell that is deformed by less than this share of the displacement moves rigidly. */
const RIGID = 1e-9;

type Matrix = readonly (readonly number[])[];

export function lockingReview(space: DisplacementSpace, material: Material): Review | undefined {
  if (space.degree > 1 || space.dim === 1) return undefined;
  return { code: 'locking', find: (solved) => findLocking(material, solved) };
}

function findLocking(material: Material, solved: Solved): string | undefined {
  const { grid } = solved.u.space;
  // One point in a cell is the classical cure for locking on cubes.
  if ((solved.quadratureOrder ?? 2) < 2 && !grid.cellTypes.every(({ isSimplex }) => isSimplex)) return undefined;
  const sample = new CellSample(solved);
  const { isBent, isIncompressible, isRubbery } = survey(sample, material, solved);
  if (!isBent && !isIncompressible) return undefined;
  const { pressure, energy } = roughness(sample, material, solved);
  const isStiffened = isRubbery || energy.share > FALSE_ENERGY.incompressible;
  if (isStiffened && pressure.share > PRESSURE_NOISE ** 2 && pressure.cell !== undefined)
    return (
      `elasticity of degree 1 locks ${near(grid, pressure.cell)}, where the material is nearly incompressible: the ` +
      'pressure jumps from cell to cell, so the stresses are wrong, and the body may be far too stiff. Use degree 2 or more'
    );
  if (isBent && energy.share > FALSE_ENERGY.bent && energy.cell !== undefined)
    return (
      `elasticity of degree 1 locks ${near(grid, energy.cell)}, where a thin body bends: its cells cannot bend ` +
      'without shear, which makes it too stiff. Use degree 2 or more, or much smaller cells'
    );
  return undefined;
}

/** From one point of each cell, whether either kind of locking is possible. */
function survey(sample: CellSample, material: Material, { u, range }: Solved) {
  const sums = { volume: 0, strain: 0, rotation: 0, xy: 0, xz: 0, yz: 0, incompressible: 0, rubbery: 0 };
  const noise = RIGID * Math.max(-range[0], range[1]);
  sample.forEach((eg) => {
    const q = eg.quadrature()[0]!;
    const { lambda, mu } = material.at(q);
    const gradient = u.gradientAt(q) as Matrix;
    const { measure, diameter } = eg;
    const turn = (i: number, j: number): number =>
      j < gradient.length ? (gradient[i]![j]! - gradient[j]![i]!) / 2 : 0;
    const [xy, xz, yz] = [turn(0, 1), turn(0, 2), turn(1, 2)];
    let strain = 0;
    gradient.forEach((row, i) => row.forEach((entry, j) => (strain += (entry + gradient[j]![i]!) ** 2 / 4)));
    if (Math.sqrt(strain) * diameter <= noise) return;
    sums.volume += measure;
    sums.strain += measure * strain;
    sums.rotation += measure * (xy * xy + xz * xz + yz * yz);
    sums.xy += measure * xy;
    sums.xz += measure * xz;
    sums.yz += measure * yz;
    if (lambda > INCOMPRESSIBLE * mu) sums.incompressible++;
    if (lambda > RUBBERY * mu) sums.rubbery++;
  });
  const { volume, strain, rotation, xy, xz, yz, incompressible, rubbery } = sample.totals(sums);
  const variance = rotation - (xy * xy + xz * xz + yz * yz) / volume;
  return { isBent: variance > BENDING ** 2 * strain, isIncompressible: incompressible > 0, isRubbery: rubbery > 0 };
}

/** The shares of noise in the squared stress of the nearly incompressible cells, and in the energy of all. */
function roughness(sample: CellSample, material: Material, { u }: Solved) {
  const { dim } = u.space;
  const sums = { pressureNoise: 0, stress: 0, falseEnergy: 0, energy: 0 };
  const [worstPressure, worstEnergy] = [new WorstCell(), new WorstCell()];
  const stress = zeroMatrix(dim, dim);
  const tractionOn = (q: QuadraturePoint, side: Cell, normal: readonly number[]): number[] => {
    const lame = material.at(side.quadrature()[0]!);
    hooke(u.gradientAt(q, side) as Matrix, lame, stress);
    return stress.map((row) => dot(row, normal));
  };
  sample.forEach((eg) => {
    const { measure } = eg;
    const { lambda, mu } = material.at(eg.quadrature()[0]!);
    let [squares, energy, pressures, pressureSquares, falseEnergy] = [0, 0, 0, 0, 0];
    for (const q of eg.quadrature()) {
      const gradient = u.gradientAt(q) as Matrix;
      const pressure = hooke(gradient, material.at(q), stress);
      for (let i = 0; i < dim; i++) {
        squares += (q.weight * dot(stress[i]!, stress[i]!)) / dim;
        energy += q.weight * dot(stress[i]!, gradient[i]!);
      }
      pressures += q.weight * pressure;
      pressureSquares += q.weight * pressure ** 2;
    }
    let pressureNoise = pressureSquares - pressures ** 2 / measure;
    // The true traction is continuous, even between materials.
    sample.forEachFace((ig) => {
      if (!ig.outside) return;
      const q = ig.quadrature(0)[0]!;
      const beyond = tractionOn(q, ig.outside, q.normal);
      const jump = tractionOn(q, eg, q.normal).map((entry, i) => entry - beyond[i]!);
      const normal = dot(jump, q.normal) ** 2;
      const other = material.at(ig.outside.quadrature()[0]!);
      // The stiffer side takes up a jump with the least energy.
      const [shear, axial] = [Math.max(mu, other.mu), Math.max(lambda + 2 * mu, other.lambda + 2 * other.mu)];
      if (other.lambda > INCOMPRESSIBLE * other.mu) pressureNoise += JUMP_WEIGHT * measure * normal;
      falseEnergy += JUMP_WEIGHT * measure * (normal / axial + (dot(jump, jump) - normal) / shear);
    });
    sums.energy += energy;
    sums.falseEnergy += falseEnergy;
    worstEnergy.offer(eg.index, falseEnergy);
    if (lambda <= INCOMPRESSIBLE * mu) return;
    sums.stress += squares;
    sums.pressureNoise += pressureNoise;
    worstPressure.offer(eg.index, pressureNoise);
  });
  const totals = sample.totals(sums);
  return {
    pressure: { share: totals.pressureNoise / totals.stress, cell: worstPressure.cell },
    energy: { share: totals.falseEnergy / totals.energy, cell: worstEnergy.cell },
  };
}
