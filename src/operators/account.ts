/* What an operator's flux, reaction or force needs to know of the problem that the operator is a part of. */
import { Assembler } from '../assembly/grid/assembler.js';
import { Balance, BALANCE, placeOf, unconstrainedResidual, type BalanceVisitor } from '../assembly/grid/balance.js';
import { DiscreteProblem } from '../assembly/grid/discrete-problem.js';
import { checkGridOperator, type GridOperator } from '../assembly/grid/grid-operator.js';
import type { Definition } from '../assembly/operator/definition.js';
import { embedded } from '../assembly/operator/embedded.js';
import type { Flags } from '../assembly/operator/local-operator.js';
import { Operator, partsOf } from '../assembly/operator/operator.js';
import type { JacobianName } from '../assembly/operator/places.js';
import { isPlainRecord } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';
import { checkOptions } from '../base/options.js';
import { Warnings } from '../base/warnings.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import { selectEntities, type GridSelection } from '../grid/selection.js';
import { distributionOf } from '../spaces/distribution.js';
import { marksOn, widened } from '../spaces/dof-sums.js';
import { checkSameSpace, indicesWithin, isSameSpace, pathOf, rootOf } from '../spaces/function-space.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { coefficientsOf, type GridFunction } from '../spaces/grid-function.js';
import type { Face } from '../spaces/local/types.js';

/** A time step, or a function with the grid operator that it solves. Either may be of a system with more fields. */
export type SolvedProblem<D extends Dim, W extends Dim = D> = { readonly u: GridFunction<D, SpaceTree, W> } & (
  | { readonly problem: GridOperator<D, SpaceTree, W, JacobianName> }
  | { readonly time: number; readonly reaction: unknown }
);

export type FaceTest = (ig: Face) => boolean;

/** What a method was given. With a bare function, the operator must take itself for the whole problem. */
type Given = 'function' | 'problem' | 'step';

/** Storage or a source gives the nodes on a side less than the next ones inside. A support gives them more. */
const CONTRAST = 2;

/** The accounts of one operator, which warns once of each cause. */
export class Accounts {
  readonly warnings: Warnings;
  readonly operator: Operator;

  constructor(
    /** The method that the user calls. */
    readonly owner: string,
    readonly space: FunctionSpace,
    operator: unknown,
  ) {
    this.operator = operator as Operator;
    this.warnings = new Warnings(space.grid.partition?.communicator);
  }

  /** Calls `work` with the account of the method's first argument, and with the operators at its time. */
  open<T>(given: unknown, work: (account: Account) => T): T {
    const { owner } = this;
    const name = `the function given to ${owner}`;
    if (!isPlainRecord(given))
      return work(new Account(this, this.alone(coefficientsOf(name, given, this.space)), 'function'));
    const visit = (given as { [BALANCE]?: BalanceVisitor })[BALANCE];
    if (visit) return visit((balance) => work(new Account(this, balance, 'step')));
    checkOptions(`${owner} takes a function, a time step or { problem, u }, and this object`, given, ['problem', 'u']);
    const { problem, u } = given;
    checkGridOperator(`problem of ${owner}`, problem);
    checkSameSpace('the test space of problem', problem.testSpace, problem.space);
    return work(new Account(this, new Balance(problem.problem, coefficientsOf(name, u, problem.space)), 'problem'));
  }

  /** On the whole space, to which the constraints of an operator on a subspace belong. A mean supplies nothing. */
  private alone(values: Float64Array): Balance {
    const { space, operator } = this;
    const root = rootOf(space);
    const whole = space.embedding ? embedded(root, pathOf(space) as never, () => operator as never) : operator;
    const held = redefined(whole as Operator, (definition) => ({
      ...definition,
      constraints: definition.constraints.filter(({ conditions }) => !conditions.means),
    }));
    const x = new Float64Array(root.size);
    indicesWithin(space, root).forEach((dof, i) => (x[dof] = values[i]!));
    return new Balance(new DiscreteProblem(root, root, held, []), x);
  }
}

/** A balance, seen from one operator in it. All vectors that it takes and gives are of that operator's space. */
export class Account {
  readonly x: Float64Array;
  readonly time: number;
  /** With which the operator enters the problem. */
  readonly factor: number;
  private readonly within: Int32Array;

  constructor(
    private readonly accounts: Accounts,
    private readonly balance: Balance,
    private readonly given: Given,
  ) {
    const { owner, space, operator } = accounts;
    const { trial, operator: whole } = balance.problem;
    const own = partsOf(whole).filter(({ source }) => source === partsOf(operator)[0]!.source);
    if (own.length === 0)
      throw new BarchanError(
        'invalid-argument',
        `${owner} was given a step or a problem that this operator is no part of`,
      );
    const isWhole = isSameSpace(space, trial);
    if (!isWhole) checkSameSpace(`the step or problem given to ${owner}`, trial, rootOf(space));
    this.within = isWhole ? Int32Array.from(balance.x.keys()) : indicesWithin(space, trial);
    this.x = this.partOf(balance.x);
    this.time = operator.getTime();
    // Summands that are restricted to different cells do not add up.
    const everywhere = own.filter(({ restrictions }) => restrictions.length === 0);
    this.factor = everywhere.length > 0 ? everywhere.reduce((sum, { factor }) => sum + factor, 0) : own[0]!.factor;
  }

  get residual(): Float64Array {
    return this.partOf(this.balance.residual);
  }

  get supplied(): Float64Array {
    return this.partOf(this.balance.supplied);
  }

  get isConstrained(): Float64Array {
    return this.partOf(this.balance.problem.constraints.isConstrained);
  }

  /** Marks the DOFs that constraints other than the operator's own fix or tie; `undefined` if there are no such. */
  heldByOthers(): Float64Array | undefined {
    const { problem, x } = this.balance;
    const own = this.accounts.operator.constraints;
    const others = [...problem.operator.constraints, ...problem.extraConstraints].filter((one) => !own.includes(one));
    if (others.length === 0) return undefined;
    const marks = new Float64Array(x.length);
    for (const { fixed, ties = [] } of others.map(({ conditions }) => conditions)) {
      for (const dof of fixed?.dofs ?? []) marks[dof] = 1;
      for (const { dof, terms } of ties) for (const tied of [dof, ...terms.map(([master]) => master)]) marks[tied] = 1;
    }
    distributionOf(problem.trial)?.synchronise(marks);
    return this.partOf(marks);
  }

  /** What all summands integrate over some boundary faces. */
  boundaryTerms(isChosen: FaceTest): Float64Array {
    return this.onFaces(isChosen, /Volume|Skeleton/);
  }

  /** The part of that which does not depend on the function. */
  boundaryLoads(isChosen: FaceTest): Float64Array {
    return this.onFaces(isChosen, /Volume|Skeleton|[aA]lpha/);
  }

  /**
   * Warns if a result, the sum of `shares`, is not to be trusted. `marks` are the rows that it comes from, and `lacks`
   * says if the result lacks terms that are not the operator's.
   */
  review(on: GridSelection | undefined, marks: Float64Array, shares: Float64Array, lacks?: () => boolean): void {
    const { owner, warnings } = this.accounts;
    if (this.given === 'problem' && !warnings.has('not-balanced'))
      warnings.once('not-balanced', this.balance.missingTerms(owner, on, this.wholeOf(marks), `${owner}(step, on)`));
    if (this.given === 'function' && !warnings.has('not-balanced') && lacks?.())
      warnings.once(
        'not-balanced',
        `${owner} was given a function that this operator alone does not balance next to ${placeOf(on)}, so the result ` +
          'lacks the storage or inertia of a time step, the other terms of a sum, or what a constraint of the grid ' +
          `operator supplies. In a time step, call ${owner}(step, on). In a sum or under such a constraint, call ` +
          `${owner}({ problem, u }, on) with the grid operator that u solves. If u solves this operator, lower the tolerance`,
      );
    if (!warnings.has('rounding'))
      warnings.once('rounding', this.balance.lostDigits(owner, on, this.wholeOf(marks), this.wholeOf(shares)));
  }

  /**
   * Whether terms are missing in the rows of the marked nodes, whose fluxes are `nodal`. Those rows cannot tell, but
   * the free rows of the same cells do. Those in `ignored` are not asked.
   */
  lacksTermsAt(marks: Float64Array, nodal: Float64Array, ignored?: Float64Array): boolean {
    const near = widened(this.accounts.space, marks).map((mark, dof) => (ignored?.[dof] ? 0 : mark));
    return this.balance.lacksTerms(this.wholeOf(near), this.wholeOf(nodal.map((entry, dof) => marks[dof]! * entry)));
  }

  /** Whether something flows through the marked nodes, which the operator takes to be free. */
  leaksAt(marks: Float64Array): boolean {
    const { space } = this.accounts;
    const { fields, rest } = this.balance;
    const boundary = marksOn(space, selectEntities(space.grid, undefined));
    const inside = this.wholeOf(widened(space, marks).map((mark, dof) => (marks[dof] || boundary[dof] ? 0 : mark)));
    return this.balance.exceeds(
      this.wholeOf(marks),
      fields.sums((dof) => CONTRAST * inside[dof]! * Math.abs(rest[dof]!)),
    );
  }

  private onFaces(isChosen: FaceTest, dropped: RegExp): Float64Array {
    const { problem, x } = this.balance;
    const terms = redefined(problem.operator, (definition) => reduced(definition, isChosen, dropped));
    return this.partOf(unconstrainedResidual({ assembler: new Assembler(problem.trial, problem.trial, terms) }, x));
  }

  private partOf(whole: ArrayLike<number>): Float64Array {
    return new Float64Array(this.within.length).map((_, i) => whole[this.within[i]!] ?? 0);
  }

  private wholeOf(part: Float64Array): Float64Array {
    const whole = new Float64Array(this.balance.x.length);
    this.within.forEach((dof, i) => (whole[dof] = part[i]!));
    return whole;
  }
}

function redefined(operator: Operator, change: (definition: Definition) => Definition): Operator {
  const parts = partsOf(operator).map((part) => ({ ...part, definition: change(part.definition) }));
  return new Operator({ flags: operator.flags, inputs: () => [operator], parts: () => parts });
}

/** On the chosen faces, and without the flags and methods whose names match `dropped`. */
function reduced(definition: Definition, isChosen: FaceTest, dropped: RegExp): Definition {
  const { flags, methods, spec } = definition;
  const isKept = (name: string): boolean => !dropped.test(name);
  const kept = Object.entries(flags).map(([name, value]) => [name, value && isKept(name)]);
  return {
    ...definition,
    flags: { ...(Object.fromEntries(kept) as Flags), doSkipIntersection: true },
    methods: {
      ...Object.fromEntries(Object.entries(methods).filter(([name]) => isKept(name))),
      skipIntersection: (ig) => !isChosen(ig as Face) || methods.skipIntersection?.call(spec, ig),
    },
  };
}
