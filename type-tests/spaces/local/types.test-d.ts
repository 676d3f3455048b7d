import { composite, discontinuous, functionSpace, lagrange, named, nedelec, power, raviartThomas } from 'barchan';
import { structuredGrid } from 'barchan';
import type {
  LocalEdgeSpace,
  LocalFluxSpace,
  LocalMatrix,
  LocalResidual,
  LocalSpace,
  LocalSpaceOf,
  LocalVector,
} from 'barchan';
import type { Mat, QuadraturePoint, LocalScalarSpace, Vec } from 'barchan';
import { expectType } from 'tsd';

const flow = composite(named('velocity', power(lagrange(2), 2)), named('pressure', lagrange(1)));
const tree = composite(
  named('phases', power(flow, 4)),
  named('fields', composite(nedelec(1), raviartThomas(1))),
  named('species', power(discontinuous(1), 3)),
);
export const space = functionSpace(structuredGrid({ cells: [2, 2] }), tree);

declare const lfs: LocalSpaceOf<typeof space>;
declare const q: QuadraturePoint<2>;
declare const x: LocalVector;
declare const tensor: Mat<3>;
declare const i: number;
declare const r: LocalResidual<2>;
declare const mat: LocalMatrix<2>;

const phase = lfs.child('phases').child(i);
const [v, p, species] = [phase.child('velocity'), phase.child(1), lfs.child('species')];
const [edge, flux] = [lfs.child('fields').child(0), lfs.child(1).child(1)];

expectType<LocalScalarSpace<2>>(p);
expectType<LocalScalarSpace<2>>(v.child(1));
expectType<LocalEdgeSpace<2, 2>>(edge);
expectType<LocalFluxSpace<2>>(flux);
expectType<Vec<2>>(p.gradient(q, x));
expectType<Mat<2, 2>>(v.gradient(q, x));
expectType<Mat<3, 2>>(species.gradient(q, x));
expectType<number>(v.divergence(q, x));
expectType<number>(edge.curl(q, x));

declare const inSpace: LocalSpace<3, ReturnType<typeof nedelec>>;
declare const onSurface: LocalSpace<2, ReturnType<typeof lagrange>, 3>;
expectType<Vec<3>>(inSpace.curl(q, x));
expectType<Vec<3>>(onSurface.gradient(q, x));

// @ts-expect-error -- no such name
phase.child('presure');
// @ts-expect-error -- out of range
phase.child(2);
// @ts-expect-error -- out of range
v.child(2);
// @ts-expect-error -- a composite node needs a static index
phase.child(i);
// @ts-expect-error -- a power node has no names
v.child('x');
// @ts-expect-error -- three components have no divergence in 2D
species.divergence(q, x);

r.addFlux(v, q, v.gradient(q, x), 0.1);
r.addSource(flux, q, edge.value(q, x));
r.addDivergence(flux, q, p.value(q, x));
mat.addMass(flux, v, q, 1);
mat.addDivergence(p, v, q, 1);
mat.addTerm(edge, 'value', p, 'gradient', q, 1);
// @ts-expect-error -- a scalar's flux is a vector
r.addFlux(p, q, v.gradient(q, x));
// @ts-expect-error -- a vector's flux is a matrix
r.addFlux(v, q, p.gradient(q, x));
// @ts-expect-error -- a vector of the wrong dimension
r.addFlux(p, q, [1, 2, 3]);
// @ts-expect-error -- a vector's source is a vector
r.addSource(v, q, 1);
// @ts-expect-error -- a composite node has no value
r.addSource(phase, q, 1);
// @ts-expect-error -- a scalar has no divergence
r.addDivergence(p, q, 1);
// @ts-expect-error -- one component against two
mat.addMass(p, v, q, 1);
// @ts-expect-error -- two components against three
mat.addLaplace(v, species, q, 1);
// @ts-expect-error -- an edge element has no gradient
mat.addLaplace(edge, edge, q, 1);
// @ts-expect-error -- test and trial are swapped
mat.addDivergence(v, p, q, 1);
// @ts-expect-error -- a scalar has no curl
mat.addTerm(p, 'curl', p, 'value', q, 1);
// @ts-expect-error -- a scalar's source takes no matrix
r.addSource(p, q, 1, v.gradient(q, x));
// @ts-expect-error -- the curl is a number in 2D, and takes no matrix
mat.addCurlCurl(edge, edge, q, tensor);
r.addSource(species, q, species.value(q, x), tensor);
