import { checkArity } from '../arity.js';
import type { IndexProblem } from '../hybrid/index-check.js';
import type { IndexOf, IsLiteral } from '../hybrid/literal.js';
import type { Checked } from '../invalid.js';
import { checkTree, childAt, type ChildNames, type IsErased, type PathStep, type Tree } from './node.js';
import { checkPath } from './path.js';

/**
 * The node at the end of a path of indices and names. A step into a composite node must be a literal, since its
 * children differ in type. Where the tree's type hides its shape, the path is checked at run time alone.
 *
 * @example
 * const tree = composite(named('velocity', power(leaf('P2'), 2)), named('pressure', leaf('P1')));
 * child(tree, ['velocity', 1]); // Leaf<'P2'>
 */
export function child<T extends Tree, const Path extends readonly PathStep[] | PathStep>(
  tree: T,
  // The bound admits a lone step only so that `PathProblem` can name that mistake.
  path: Checked<Path, PathProblem<T, Path>>,
): Child<T, Path>;
export function child(tree: Tree, path: unknown): unknown {
  checkArity(child, 2, arguments);
  checkTree('the tree', tree);
  checkPath(path);
  let node = tree;
  for (const step of path) node = childAt(node, step);
  return node;
}

/**
 * The type of the node that `Path` reaches in `T`.
 *
 * @example
 * type Velocity = Child<typeof tree, ['velocity']>; // Power<Leaf<'P2'>, 2>
 */
export type Child<T, Path> = Path extends readonly []
  ? T
  : Path extends readonly [infer First, ...infer Rest]
    ? Child<Down<T, First>, Rest>
    : IsErased<T> extends true
      ? T
      : Tree;

/**
 * Why `Path` reaches no node of `T`, as a sentence; `never` if it reaches one or only the run time can tell.
 *
 * @example
 * const at = <T extends Tree, const P extends readonly PathStep[]>(tree: T, path: Checked<P, PathProblem<T, P>>) =>
 *   child(tree, path);
 */
export type PathProblem<T, Path> = Path extends readonly []
  ? never
  : Path extends readonly [infer First extends PathStep, ...infer Rest]
    ? StepProblem<T, First> extends infer Problem extends string
      ? [Problem] extends [never]
        ? PathProblem<Down<T, First>, Rest>
        : Problem
      : never
    : Path extends PathStep
      ? `a path is a list of steps; write [${Spelt<Path>}]`
      : IsErased<T> extends true
        ? never
        : 'a path must be a list of steps whose length is static';

/** Why `S` selects no child of `T`, as a sentence; `never` if it selects one or only the run time can tell. */
export type StepProblem<T, S extends PathStep> = HidesShape<T> extends true ? never : NodeProblem<T, S>;

/** The kind alone settles it for an inner node, also while a subtree is a type parameter. */
type HidesShape<T> = 'leaf' extends T['kind' & keyof T] ? IsErased<T> : false;

// These match members and not whole node types, which would stay unresolved while a subtree is a type parameter.
type NodeProblem<T, S extends PathStep> = T extends { readonly degree: infer Degree }
  ? PowerProblem<Degree, S>
  : T extends {
        readonly children: { readonly length: infer Size extends number };
        readonly names: infer Names extends ChildNames;
      }
    ? CompositeProblem<Size, Names, S>
    : 'a leaf has no children';

type PowerProblem<Degree, S extends PathStep> = S extends number
  ? IndexProblem<S, Degree & number>
  : `a power node has no child named ${S}`;

type CompositeProblem<Size extends number, Names extends ChildNames, S extends PathStep> = S extends unknown
  ? IsLiteral<S> extends false
    ? number extends Size
      ? never
      : 'a composite node needs a static index'
    : S extends number
      ? IndexProblem<S, Size>
      : S extends Names[number]
        ? never
        : `no child named ${S}; ${NameHint<ListNames<Names>>}`
  : never;

type Spelt<S extends PathStep> = IsLiteral<S> extends false ? 'step' : S extends string ? `'${S}'` : S;

type NameHint<List> = List extends `, ${infer Names}` ? `the names are ${Names}` : 'use an index';

type ListNames<Names, List extends string = ''> = Names extends readonly [infer Name, ...infer Rest]
  ? ListNames<Rest, Name extends string ? `${List}, ${Name}` : List>
  : List;

type Down<T, S> = T extends { readonly child: infer Only }
  ? Only
  : T extends {
        readonly children: infer Children extends readonly unknown[];
        readonly names: infer Names extends ChildNames;
      }
    ? Children[Position<Names, S>]
    : never;

/** Every position that `S` may stand for. A name that is not a literal may be any name. */
type Position<Names extends ChildNames, S> = S extends number
  ? S
  : { [Key in keyof Names]: [S & Names[Key]] extends [never] ? never : IndexOf<Key> }[number];
