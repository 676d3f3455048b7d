import type { CellShape } from './reference-cell.js';

/** Points that are permutations of each other: the share of the volume that each has, then barycentric coordinates. */
type Orbit = readonly [share: number, ...barycentric: number[]];

const s21 = (share: number, a: number): Orbit => [share, a, a, 1 - 2 * a];
const s111 = (share: number, a: number, b: number): Orbit => [share, a, b, 1 - a - b];
const s31 = (share: number, a: number): Orbit => [share, a, a, a, 1 - 3 * a];
const s22 = (share: number, a: number): Orbit => [share, a, a, 1 / 2 - a, 1 / 2 - a];
const s211 = (share: number, a: number, b: number): Orbit => [share, a, a, b, 1 - 2 * a - b];

/** A rule that no renumbering of the corners changes, where a small one with positive weights is known. */
export function symmetricRule(shape: CellShape, order: number): Orbit[] | undefined {
  if (shape === 'triangle') return triangleRule(order);
  return shape === 'tetrahedron' ? tetrahedronRule(order) : undefined;
}

/** After Radon (1948) and Dunavant (1985). */
function triangleRule(order: number): Orbit[] | undefined {
  const centre = (share: number): Orbit => [share, 1 / 3, 1 / 3, 1 / 3];
  const root = Math.sqrt(15);
  if (order <= 1) return [centre(1)];
  if (order <= 2) return [s21(1 / 3, 1 / 6)];
  if (order <= 4) return [s21(0.22338158967801147, 0.4459484909159649), s21(0.10995174365532187, 0.09157621350977074)];
  if (order <= 5)
    return [centre(9 / 40), s21((155 + root) / 1200, (6 + root) / 21), s21((155 - root) / 1200, (6 - root) / 21)];
  if (order <= 6)
    return [
      s21(0.11678627572637937, 0.24928674517091043),
      s21(0.05084490637020682, 0.06308901449150223),
      s111(0.08285107561837357, 0.3103524510337844, 0.053145049844816945),
    ];
  if (order <= 8)
    return [
      centre(0.14431560767778717),
      s21(0.10321737053471824, 0.1705693077517602),
      s21(0.03245849762319808, 0.05054722831703098),
      s21(0.09509163426728462, 0.4592925882927232),
      s111(0.027230314174434993, 0.2631128296346381, 0.008394777409957605),
    ];
  return undefined;
}

/** After Walkington (2000) and Keast (1986). */
function tetrahedronRule(order: number): Orbit[] | undefined {
  if (order <= 1) return [s31(1, 1 / 4)];
  if (order === 2) return [s31(1 / 4, (5 - Math.sqrt(5)) / 20)];
  if (order === 3) {
    // With equal weights, u = a − 1/4 of the two orbits has u₁² + u₂² = 1/40 and u₁³ + u₂³ = −1/480,
    // so s = u₁ + u₂ solves s³ − (3/40)·s − 1/240 = 0.
    const radius = Math.sqrt(1 / 40);
    const s = 2 * radius * Math.cos((Math.acos(1 / (480 * radius ** 3)) - 2 * Math.PI) / 3);
    const gap = Math.sqrt(1 / 20 - s * s);
    return [s31(1 / 8, 1 / 4 + (s + gap) / 2), s31(1 / 8, 1 / 4 + (s - gap) / 2)];
  }
  if (order <= 5)
    return [
      s31(0.11268792571801585, 0.3108859192633006),
      s31(0.07349304311636196, 0.09273525031089122),
      s22(0.042546020777081466, 0.04550370412564965),
    ];
  if (order <= 6)
    return [
      s31(0.039922750258167494, 0.21460287125915203),
      s31(0.010077211055320643, 0.04067395853461135),
      s31(0.055357181543654724, 0.3223378901422755),
      s211(27 / 560, 0.06366100187501753, 0.2696723314583158),
    ];
  return undefined;
}
