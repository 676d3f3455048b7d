import * as barchan from 'barchan';
import { expect, it } from 'vitest';
import { diagnose } from '../support/compile.js';
import { examplesOfSource, exportsOfPackage } from './doc-comments.js';

/** What an example may use without making it. */
const context = `
  import * as B from 'barchan';
  type Scalar = B.FunctionSpace<2, B.LagrangeLeaf>;
  type Problem = B.GridOperator<2, B.LagrangeLeaf>;
  type Field = B.GridFunction<2, B.LagrangeLeaf>;
  type Pair = B.Composite<readonly [B.LagrangeLeaf, B.LagrangeLeaf], readonly ['a', 'b']>;
  type Vector = B.Power<B.LagrangeLeaf, 2>;
  const particle = B.composite(B.named('position', B.power(B.leaf('m'), 3)), B.named('mass', B.leaf('kg')));
  declare global {
    const grid: B.Grid<2>, coarse: B.Grid<2>;
    const space: Scalar, species: B.FunctionSpace<2, Pair>;
    const flow: B.FunctionSpace<2, B.TaylorHood<2>>;
    const u: Field, p: Field, change: Field, initial: Field, earlier: Field;
    const operator: B.LocalOperator<Scalar>, conduction: B.LocalOperator<Scalar>, heating: B.LocalOperator<Scalar>;
    const problem: Problem, radiating: Problem, stiffness: Problem, inertia: Problem;
    const operators: { spatial: Problem; temporal: Problem }, heat: B.DiffusionOperator<2, B.LagrangeLeaf, 2, B.Flags>;
    const body: B.ElasticityOperator<2, Vector>, displacement: B.GridFunction<2, Vector>;
    const A: B.CsrMatrix, b: Float64Array, x: Float64Array, indicators: Float64Array;
    const n: number, k: number, signal: AbortSignal, tree: typeof particle;
    const Sized: B.Concept<{ readonly size: number }>;
    interface Twice extends B.TypeFn { readonly result: [this['arg'], this['arg']] }
    abstract class Shape extends B.PolymorphicType<Shape> {}
    class Square extends Shape { constructor(side: number); clone(): Square }
    function show(...values: unknown[]): void;
  }`;

const exported = exportsOfPackage();

/** An example with its imports. Where two entry points have one name, only src/mpi means the parallel one. */
function program({ place, code }: { place: string; code: string }): string {
  const visible = exported.filter(
    ({ entry }) => entry.startsWith('barchan') && (entry !== 'barchan/mpi' || place.startsWith('mpi/')),
  );
  const entryOf = new Map([['Hybrid', 'barchan'], ...visible.map(({ name, entry }) => [name, entry] as const)]);
  const imports = [...new Set(code.match(/\w+/g))]
    .filter(
      (name) => entryOf.has(name) && !new RegExp(`\\b(const|let|function|class|interface|type) ${name}\\b`).test(code),
    )
    .map(
      (name) =>
        `import { ${/^[A-Z]/.test(name) && !isValue(name) ? 'type ' : ''}${name} } from '${entryOf.get(name)!}';`,
    );
  return `${imports.join(' ')}\n${code}`;
}

const isValue = (name: string) => name in barchan;

it('gives every export a doc comment, and every function an example', () => {
  expect(exported.map(({ name }) => name)).toEqual(expect.arrayContaining(['solve', 'Grid', 'switchCases', 'petsc']));
  const lacking = exported.filter(
    ({ hasComment, isFunction, hasExample }) => !hasComment || (isFunction && !hasExample),
  );
  expect(lacking.map(({ name }) => name)).toEqual([]);
});

it('compiles every example', () => {
  const examples = [...examplesOfSource(), { place: 'planted', code: 'transfer(u, space)' }];
  const messages = diagnose([context, ...examples.map(program)]);
  const places = ['context', ...examples.map(({ place }) => place)];
  const faults = messages.flatMap((list, k) => list.map(({ text }) => `${places[k]!}: ${text.slice(0, 150)}`));
  expect(faults).toEqual([expect.stringMatching(/^planted: Argument of type/)]);
});
