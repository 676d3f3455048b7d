import type { IndexProblem } from '../hybrid/index-check.js';
import type { IndexOf, IsLiteral } from '../hybrid/literal.js';
import type { Checked } from '../invalid.js';
import {
  checkTree,
  childAt,
  type ChildNames,
  type Composite,
  type IsErased,
  type PathStep,
  type Tree,
} from './node.js';
import { checkPath } from './path.js';

/**
 * The node at the end of a path of indices and names. A step into a composite node must be a literal, since its
 * children differ in type. Where the tree's type hides its shape, the path is checked at run time alone.
 *
 * @example
 * const tree = composite(named('velocity', power(leaf('P2'), 2)), named('pressure', leaf('P1')));
 * child(tree, ['velocity', 1]); // Leaf<'P2'>
 */
export function child<T extends Tree, const Path extends readonly PathStep[]>(
  tree: T,
  path: Checked<Path, PathProblem<T, Path>>,
): Child<T, Path>;
export function child(tree: Tree, path: unknown): unknown {
  checkTree('the tree', tree);
  checkPath(path);
  let node = tree;
  for (const step of path) node = childAt(node, step);
  return node;
}

/** The type of the node that `Path` reaches in `T`. */
export type Child<T, Path> = Path extends readonly []
  ? T
  : Path extends readonly [infer First, ...infer Rest]
    ? Child<Down<T, First>, Rest>
    : IsErased<T> extends true
      ? T
      : Tree;

/** Why `Path` reaches no node of `T`, as a sentence; `never` if it reaches one or only the run time can tell. */
export type PathProblem<T, Path> = Path extends readonly []
  ? never
  : Path extends readonly [infer First extends PathStep, ...infer Rest]
    ? StepProblem<T, First> extends infer Problem extends string
      ? [Problem] extends [never]
        ? PathProblem<Down<T, First>, Rest>
        : Problem
      : never
    : IsErased<T> extends true
      ? never
      : 'the length of the path must be static';

/** Why `S` selects no child of `T`, as a sentence; `never` if it selects one or only the run time can tell. */
export type StepProblem<T, S extends PathStep> = IsErased<T> extends true ? never : NodeProblem<T, S>;

type NodeProblem<T, S extends PathStep> = T extends { readonly degree: infer Degree }
  ? PowerProblem<Degree, S>
  : T extends Composite<infer Children, infer Names>
    ? CompositeProblem<Children['length'], Names, S>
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

type NameHint<List> = List extends `, ${infer Names}` ? `the names are ${Names}` : 'use an index';

type ListNames<Names, List extends string = ''> = Names extends readonly [infer Name, ...infer Rest]
  ? ListNames<Rest, Name extends string ? `${List}, ${Name}` : List>
  : List;

type Down<T, S> = T extends { readonly child: infer Only }
  ? Only
  : T extends Composite<infer Children, infer Names>
    ? Children[Position<Names, S>]
    : never;

/** Every position that `S` may stand for. A name that is not a literal may be any name. */
type Position<Names extends ChildNames, S> = S extends number
  ? S
  : { [Key in keyof Names]: [S & Names[Key]] extends [never] ? never : IndexOf<Key> }[number];
