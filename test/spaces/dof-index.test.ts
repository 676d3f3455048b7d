import { coefficientIndex, composite, createGrid, discontinuous, DOFIndex, dofIndices, functionSpace } from 'barchan';
import { gridFunction, interpolate, lagrange, named, nedelec, ordered, power, raviartThomas } from 'barchan';
import { structuredGrid, subspace, type Ordering } from 'barchan';
import { describe, expect, it } from 'vitest';
import { rows } from '../grid/samples.js';
import { expectClose, strip, wiggle } from './samples.js';

const triangle = createGrid({ vertices: rows('0 0, 1 0, 0 1'), cells: [[0, 1, 2]] });
const taylorHood = functionSpace(triangle, composite(power(lagrange(2), 2), lagrange(1)));

describe('DOFIndex', () => {
  it("gives PDELab's table for Taylor-Hood on a triangle", () => {
    const three = (shape: string, treeIndex: number[]) => [0, 1, 2].map((entity) => [[shape, entity], treeIndex]);
    expect(dofIndices(taylorHood, 0).map((dof) => [dof.entityIndex, dof.treeIndex])).toEqual([
      ...three('point', [0, 0, 0]),
      ...three('line', [0, 0, 0]),
      ...three('point', [0, 1, 0]),
      ...three('line', [0, 1, 0]),
      ...three('point', [0, 1]),
    ]);
    expect(dofIndices(taylorHood).map(({ maxDepth }) => maxDepth)).toEqual(Array(15).fill(3));
  });

  it('equals only itself, and refuses another depth', () => {
    const [first, second] = [dofIndices(taylorHood), dofIndices(taylorHood)];
    first.forEach((a, i) => second.forEach((b, j) => expect(a.equals(b)).toBe(i === j)));
    expect(() => first[0]!.equals(new DOFIndex(2) as never)).toThrow('depths 3 and 2');
  });

  it('tells triangles from quadrilaterals among the faces of a prism', () => {
    const prism = createGrid({
      vertices: rows('0 0 0, 1 0 0, 0 1 0, 0 0 1, 1 0 1, 0 1 1'),
      cells: rows('0 1 2 3 4 5'),
    });
    const space = functionSpace(prism, lagrange(3));
    const dofs = dofIndices(space);
    const count = (shape: string) => dofs.filter(({ entityIndex }) => entityIndex[0] === shape).length;
    expect(['point', 'line', 'triangle', 'quadrilateral', 'prism'].map(count)).toEqual([6, 18, 2, 12, 2]);
    dofs.forEach((dof, i) => expect(coefficientIndex(space, dof)).toBe(i));
  });

  it.each([
    [['point', 3], [0, 1], 'no such point'],
    [['line', 0], [0, 1], 'none on a line'],
    [['point', 0], [1, 1], 'has 1 there'],
    [['point', 0], [0, 0], 'no leaf'],
    [['point', 0], [0, 0, 0, 0], 'at most 3'],
    [['point', -1], [0, 1], 'from 0 up'],
  ] as const)('refuses %j with %j', (entity, treeIndex, words) => {
    expect(() => coefficientIndex(taylorHood, new DOFIndex(3, entity, treeIndex))).toThrow(words);
  });

  it('refuses a cell that is not there', () => {
    expect(() => dofIndices(taylorHood, 1)).toThrow('no cell 1');
  });
});

describe('orderings', () => {
  it.each([
    ['lexicographic', '0a 1a 2a 0b 1b 2b'],
    ['interleaved', '0a 0b 1a 1b 2a 2b'],
    ['entityBlocked', '0a 0b 1a 1b 2a 2b'],
  ] as const)('%s lists vertices and children as %s', (ordering, expected) => {
    const dofs = dofIndices(functionSpace(triangle, ordered(power(lagrange(1), 2), ordering)));
    expect(dofs.map((dof) => `${dof.entityIndex[1]}${'ab'.charAt(dof.treeIndex[1]!)}`).join(' ')).toBe(expected);
  });

  const grid = strip();
  const spaceIn = (outer: Ordering, inner: Ordering) => {
    const velocity = named('velocity', ordered(power(lagrange(3), 2), inner));
    const fields = ordered(power(composite(nedelec(1), raviartThomas(1)), 2), inner);
    return functionSpace(grid, ordered(composite(velocity, fields, discontinuous(1)), outer));
  };
  const reference = spaceIn('lexicographic', 'lexicographic');
  const u = gridFunction(reference, wiggle(reference.size));
  const choices = (['lexicographic', 'entityBlocked'] as const).flatMap((outer) =>
    (['lexicographic', 'interleaved', 'entityBlocked'] as const).map((inner) => [outer, inner] as const),
  );

  it.each(choices)('%s over %s moves the coefficients and changes no function', (outer, inner) => {
    const space = spaceIn(outer, inner);
    const moved = dofIndices(space).map((dof) => u.coefficients[coefficientIndex(reference, dof)]!);
    const v = gridFunction(space, moved);
    expect(v.at([1.3, 0.6])).toEqual(u.at([1.3, 0.6]));
    expect(v.child('velocity').child(1).coefficients).toEqual(u.child(0).child(1).coefficients);
    expect(v.child(1).child(1).at([0.2, 0.7])).toEqual(u.at([0.2, 0.7])[1][1]);
    expectClose(interpolate(space, u).coefficients, moved);
    expect(subspace(subspace(space, [1]), [0, 1]).size).toBe(8);
  });

  it('keeps the DOFs of an entity together when blocked', () => {
    const entities = dofIndices(spaceIn('entityBlocked', 'lexicographic')).map((dof) => dof.entityIndex.join());
    expect(entities.filter((entity, i) => entity !== entities[i - 1])).toHaveLength(6 + 8 + 3);
  });

  it('refuses to interleave unequal children', () => {
    const tree = ordered(composite(lagrange(1), lagrange(2)), 'interleaved');
    expect(() => functionSpace(structuredGrid({ cells: [2] }), tree)).toThrow('3, 5 DOFs cannot be interleaved');
  });
});
