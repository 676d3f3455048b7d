/* The compile errors of the solvers' operators. */
import type { AnyGridOperator, GridOperator, MissingJacobian } from '../assembly/grid/grid-operator.js';
import type { JacobianName } from '../assembly/operator/places.js';
import type { SpaceTree } from '../elements/element.js';
import type { Dim } from '../geometry/vector.js';
import type { Checked, Invalid } from '../toolkit/index.js';

/** The compile error for an operator without the Jacobian methods that a solve needs, or `never`. */
export type Unsolvable<Lacks extends JacobianName, Free> = MissingJacobian<
  Lacks,
  [Free] extends [true] ? 'jacobianApply' : 'jacobian'
>;

/** The same where the `Explicit` schemes need no Jacobian. Whether a table or a `beta` is explicit shows at run time. */
export type UnsolvableUnless<Explicit, Scheme, Lacks extends JacobianName, Free> = [Scheme] extends [Explicit | object]
  ? never
  : Unsolvable<Lacks, Free>;

/**
 * A grid operator as a parameter, or the compile error `Problem`. `Local` stays `never` unless some argument has flags,
 * as only local operators do. Then that argument alone is refused. The last branch is there for this inference.
 */
export type Operand<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  Lacks extends JacobianName,
  Local,
  Problem extends string,
> = [Local] extends [never]
  ? Checked<GridOperator<D, T, W, Lacks>, Problem>
  : [Local] extends [unknown]
    ? AnyGridOperator | Invalid<'this is a local operator: pass gridOperator(space, operator)'>
    : { readonly flags: Local };

/** A further one, on the space of the first. */
export type LaterOperand<
  D extends Dim,
  T extends SpaceTree,
  W extends Dim,
  Lacks extends JacobianName,
  Local,
  Free = false,
> = Operand<NoInfer<D>, NoInfer<T>, NoInfer<W>, Lacks, Local, Unsolvable<Lacks, Free>>;
