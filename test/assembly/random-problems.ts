/* eslint-disable
  @typescript-eslint/no-explicit-any,
  @typescript-eslint/no-unsafe-argument,
  @typescript-eslint/no-unsafe-assignment,
  @typescript-eslint/no-unsafe-call,
  @typescript-eslint/no-unsafe-member-access,
  @typescript-eslint/no-unsafe-return
  -- the trees and the flags are drawn at run time */
import {
  composite,
  createGrid,
  discontinuous,
  fromJacobian,
  fullPattern,
  lagrange,
  nedelec,
  power,
  raviartThomas,
  structuredGrid,
  withNumericalJacobian,
} from 'barchan';
import { house, listsOf } from '../grid/samples.js';
import { define, PLACES } from './recording.js';

export function randomOf(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const number = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return {
    number,
    chance: (p: number) => number() < p,
    pick: <T>(list: readonly T[]) => list[Math.floor(number() * list.length)]!,
    vector: (size: number) => new Float64Array(size).map(() => 2 * number() - 1),
    permutation: (size: number) =>
      Array.from({ length: size }, (_, i) => [number(), i] as const)
        .sort(([a], [b]) => a - b)
        .map(([, i]) => i),
  };
}
export type Random = ReturnType<typeof randomOf>;

/** Lists for `createGrid`. In the plane some vertices are moved and some squares split, so kinds of cell alternate. */
export function randomMesh(random: Random) {
  const dim = random.pick([1, 2, 2, 2, 3, 3]);
  if (dim === 3 && random.chance(0.3)) return { ...listsOf(house()), hasPyramid: true };
  const counts = [[7], [4, 3], [2, 1, random.pick([1, 2])]][dim - 1] as [number];
  const { vertices, cells } = listsOf(structuredGrid({ cells: counts, shape: random.pick(['simplex', 'cube']) }));
  const split = (cell: readonly number[]) =>
    dim === 2 && cell.length === 4 && random.chance(0.3) ? [cell.slice(0, 3), [cell[0]!, ...cell.slice(2)]] : [cell];
  return {
    vertices: vertices.map((x) => (dim < 3 && random.chance(0.2) ? x.map((c) => c + 0.04 * random.number()) : x)),
    cells: cells.flatMap(split),
    hasPyramid: false,
  };
}
type Mesh = ReturnType<typeof randomMesh>;

export const gridOf = ({ vertices, cells }: Mesh): any => createGrid({ vertices, cells });

export function renumbered(mesh: Mesh, random: Random): Mesh {
  const order = random.permutation(mesh.vertices.length);
  return {
    ...mesh,
    vertices: order.map((v) => mesh.vertices[v]!),
    cells: random.permutation(mesh.cells.length).map((c) => mesh.cells[c]!.map((v) => order.indexOf(v))),
  };
}

export function randomTree(random: Random, mesh: Mesh, depth = 2): any {
  const dim = mesh.vertices[0]!.length;
  const subtree = () => randomTree(random, mesh, depth - 1);
  if (depth > 0 && random.chance(dim === 3 ? 0.3 : 0.55))
    return random.chance(0.5) ? power(subtree(), 2) : composite(subtree(), subtree());
  const leaves: unknown[] = [lagrange(1), discontinuous(0), discontinuous(1)];
  leaves.push(lagrange(2));
  if (!mesh.hasPyramid && dim > 1) leaves.push(nedelec(1), raviartThomas(1));
  return random.pick(leaves);
}

export function leavesOf(tree: any, path: number[] = []): { path: number[]; isScalar: boolean }[] {
  if (tree.kind === 'leaf') return [{ path, isScalar: ['lagrange', 'discontinuous'].includes(tree.data.family) }];
  const children: unknown[] = tree.kind === 'power' ? Array(tree.degree).fill(tree.child) : tree.children;
  return children.flatMap((child, i) => leavesOf(child, [...path, i]));
}

/** Depends on the place alone, not on any numbering. */
const hash = (g: any, salt: number) =>
  Math.abs(Math.sin(g.centre.reduce((sum: number, c: number, i: number) => sum + c * (91.7 + 37.3 * i), salt)));

/** One side of a face, or a cell: trial space, x, z, test space and residual. */
type Side = { u: any; x: any; z?: any; v: any; r?: any };

/**
 * A function from a space to an operator with random flags, skips and ways to its Jacobian. The terms and the quadrature
 * rule change from cell to cell. On a face each side s is tested against each side t, with the sign of a jump.
 */
export function randomOperator(random: Random, tree: unknown) {
  const leaves = leavesOf(tree);
  const isLinear = random.chance(0.4);
  const bend = isLinear ? 0 : 0.3;
  const salt = 10 * random.number();
  const spec: Record<string, unknown> = { isLinear, doSkeletonTwoSided: random.chance(0.5) };
  const nodeOf = (root: any, { path }: { path: number[] }) => path.reduce((node, step) => node.child(step), root);

  /** Calls `term` for each point, each leaf of v with a leaf of u, and each pair of sides. */
  function eachTerm(g: any, sides: Side[], term: (at: any) => void) {
    const orders = g.inside ? [6] : hash(g, salt) < 0.7 ? [undefined] : hash(g, salt + 1) < 0.7 ? [1] : [undefined, 3];
    for (const order of orders)
      for (const q of g.quadrature(order))
        leaves.forEach((test, k) => {
          const c = hash(g, salt + k);
          if (c < 0.4) return;
          const next = leaves[(k + 1) % leaves.length]!;
          const trial = test.isScalar && next.isScalar && c > 0.8 ? next : test;
          const hasFlux = test.isScalar && !g.inside && hash(g, salt - k) > 0.6;
          for (const [s, rows] of sides.entries())
            for (const [t, { u, x, z }] of sides.entries()) {
              const weight = s === t ? c : -c * (spec.doSkeletonTwoSided ? 1 + s : 1);
              const [lfsv, lfsu] = [nodeOf(rows.v, test), nodeOf(u, trial)];
              term({ q, lfsv, lfsu, x, z, r: rows.r, block: 2 * s + t, weight, hasFlux, isScalar: test.isScalar });
            }
        });
  }
  // The source is u + bend u², and the flux ∇u.
  const growth = ({ q, lfsu, x, isScalar }: any) => (isScalar ? bend * lfsu.value(q, x) : 0);
  const addTerms = (at: any, vector: unknown, factor: number) => {
    at.r.addSource(at.lfsv, at.q, at.lfsu.value(at.q, vector), at.weight * factor);
    if (at.hasFlux) at.r.addFlux(at.lfsv, at.q, at.lfsu.gradient(at.q, vector), at.weight);
  };

  for (const place of PLACES) {
    const count = place === 'Skeleton' ? 2 : 1;
    const method =
      (names: string[], term: (at: any, outputs: any[]) => void) =>
      (g: unknown, ...args: any[]) => {
        const outputs = args.slice(count * names.length);
        const sides = Array.from({ length: count }, (_, s) => ({
          ...Object.fromEntries(names.map((name, k) => [name, args[s * names.length + k]])),
          r: outputs[s],
        })) as Side[];
        for (const side of sides) [side.u, side.x] = [side.u ?? side.v, side.x ?? side.z];
        eachTerm(g, sides, (at) => term(at, outputs));
      };
    if (random.chance(0.4)) {
      spec[`doLambda${place}`] = true;
      spec[`lambda${place}`] = method(['v'], ({ r, lfsv, q, weight, isScalar }) =>
        r.addSource(lfsv, q, isScalar ? q.position[0] : q.position, Math.abs(weight)),
      );
    }
    if (!random.chance(place === 'Volume' ? 0.9 : 0.45)) continue;
    spec[`doAlpha${place}`] = true;
    spec[`alpha${place}`] = method(['u', 'x', 'v'], (at) => addTerms(at, at.x, 1 + growth(at)));
    if (random.chance(0.3))
      Object.assign(spec, { [`doPattern${place}`]: true, [`pattern${place}`]: patternOf(random) });
    if (random.chance(0.6))
      spec[`jacobianApply${place}`] = method(isLinear ? ['u', 'z', 'v'] : ['u', 'x', 'z', 'v'], (at) =>
        addTerms(at, at.z, 1 + 2 * growth(at)),
      );
    if (random.chance(0.1)) continue;
    spec[`jacobian${place}`] = method(['u', 'x', 'v'], (at, matrices) => {
      matrices[at.block].addMass(at.lfsv, at.lfsu, at.q, at.weight * (1 + 2 * growth(at)));
      if (at.hasFlux) matrices[at.block].addLaplace(at.lfsv, at.lfsu, at.q, at.weight);
    });
    if (isLinear && random.chance(0.3)) spec[`alpha${place}`] = fromJacobian;
  }
  if (random.chance(0.3)) Object.assign(spec, { doSkipEntity: true, skipEntity: (eg: any) => hash(eg, -salt) < 0.4 });
  if (random.chance(0.3))
    Object.assign(spec, { doSkipIntersection: true, skipIntersection: (ig: any) => hash(ig, -salt) < 0.4 });
  return (space: unknown) => withNumericalJacobian(define(space, spec));
}

/** The full pattern, by its name or as a method that the assembler does not know. */
const patternOf = (random: Random) =>
  random.chance(0.5) ? fullPattern : (...args: Parameters<typeof fullPattern>) => fullPattern(...args);
