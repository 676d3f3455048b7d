/** A user's operators, generic in the dimension, with every exported type left to inference. */
import {
  composite,
  defineLocalOperator,
  dot,
  fromJacobian,
  functionSpace,
  gridOperator,
  lagrange,
  named,
} from 'barchan';
import { nedelec, power, solve, structuredGrid, sum, zeroVector } from 'barchan';
import type { Dim, FunctionSpace, Grid, OperatorMethods, ScalarLeaf, SpaceShape, Vec } from 'barchan';

export function transport<D extends Dim>(space: FunctionSpace<D, ScalarLeaf>, wind: Vec<D>) {
  const flux = zeroVector(space.dimWorld);
  return defineLocalOperator(space, {
    doAlphaVolume: true,
    doLambdaBoundary: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) {
        r.addFlux(lfsv, q, lfsu.gradient(q, x));
        r.addFlux(lfsv, q, flux);
        r.addSource(lfsv, q, dot(wind, lfsu.gradient(q, x)));
      }
    },
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      for (const q of eg.quadrature()) mat.addAdvection(lfsv, lfsu, q, wind);
    },
    lambdaBoundary(ig, lfsv, r) {
      for (const q of ig.quadrature()) r.addSource(lfsv, q, dot(wind, q.normal));
    },
  });
}

export function stokes<D extends Dim>(grid: Grid<D>) {
  const tree = composite(named('velocity', power(lagrange(2), grid.dim)), named('pressure', lagrange(1)));
  const space = functionSpace(grid, tree);
  const operator = defineLocalOperator(space, {
    doAlphaVolume: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      const [u, v] = [lfsu.child('velocity'), lfsv.child('velocity')];
      for (const q of eg.quadrature()) {
        r.addFlux(v, q, u.gradient(q, x));
        r.addSource(v, q, u.value(q, x));
        r.addSource(v.child(0), q, u.child(0).value(q, x));
        for (let i = 0; i < grid.dim; i++) r.addSource(v.child(i), q, 1);
        for (const component of v.children) r.addSource(component, q, 1);
        r.addDivergence(v, q, -lfsu.child('pressure').value(q, x));
        r.addSource(lfsv.child('pressure'), q, -u.divergence(q, x));
      }
    },
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      for (const q of eg.quadrature()) {
        mat.addLaplace(lfsv.child(0), lfsu.child(0), q, 1);
        mat.addElasticity(lfsv.child(0), lfsu.child(0), q, 1, 1);
        mat.addDivergence(lfsv.child(1), lfsu.child(0), q, -1);
      }
    },
  });
  return gridOperator(space, operator);
}

export function maxwell<D extends 2 | 3>(grid: Grid<D>) {
  return defineLocalOperator(functionSpace(grid, nedelec(1)), {
    doAlphaVolume: true,
    alphaVolume(eg, lfsu, x, lfsv, r) {
      for (const q of eg.quadrature()) r.addCurl(lfsv, q, lfsu.curl(q, x));
    },
    jacobianVolume(eg, lfsu, _x, lfsv, mat) {
      for (const q of eg.quadrature()) mat.addCurlCurl(lfsv, lfsu, q, 1);
    },
  });
}

export class Mass<D extends Dim> {
  readonly doAlphaVolume = true;
  readonly alphaVolume = fromJacobian;
  jacobianVolume: OperatorMethods<SpaceShape<D, ScalarLeaf>>['jacobianVolume'] = (eg, lfsu, _x, lfsv, mat) => {
    for (const q of eg.quadrature()) mat.addMass(lfsv, lfsu, q, 1);
  };
}

export const mass = <D extends Dim>(space: FunctionSpace<D, ScalarLeaf>) => defineLocalOperator(space, new Mass<D>());

export const source = <D extends Dim>(space: FunctionSpace<D, ScalarLeaf>, on: boolean) =>
  defineLocalOperator(space, { doLambdaVolume: on, lambdaVolume: (eg, lfsv, r) => r.accumulate(lfsv, 0, eg.measure) });

export const tunable = <D extends Dim>(space: FunctionSpace<D, ScalarLeaf>, wind: Vec<D>) =>
  defineLocalOperator(space, { wind, maxSpeed: 0 });

export const summed = <D extends Dim>(space: FunctionSpace<D, ScalarLeaf>, wind: Vec<D>) =>
  sum(mass(space), transport(space, wind), tunable(space, wind));

export function turn<D extends Dim>(space: FunctionSpace<D, ScalarLeaf>, wind: Vec<D>) {
  const operator = tunable(space, wind);
  operator.wind = wind;
  operator.maxSpeed = dot(operator.wind, wind);
}

const plane = functionSpace(structuredGrid({ cells: [2, 2] }), lagrange(1));
export const problem = gridOperator(plane, transport(plane, [1, 0]));
export const velocity = solve(stokes(structuredGrid({ cells: [2, 2, 2] }))).child('velocity');
