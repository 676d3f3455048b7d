import { describe } from '../../base/describe.js';
import { BarchanError } from '../../base/errors.js';
import { checkInteger } from '../../base/options.js';
import { checkArity } from '../arity.js';
import type { CountGuard } from '../guard.js';
import { checkTree, isNamed, type Composite, type Leaf, type Named, type Power, type Tree } from './node.js';

/**
 * A node that holds `data`. The node is frozen; the data is left as it is.
 *
 * @example
 * leaf('P1'); // Leaf<'P1'>
 */
export function leaf<const Data>(data: Data): Leaf<Data> {
  checkArity(leaf, 1, arguments);
  return Object.freeze({ kind: 'leaf', data });
}

/**
 * A node with `degree` equal children. The compiler checks indices against a literal degree, and the run time
 * against any other.
 *
 * @example
 * power(leaf('P2'), 3); // Power<Leaf<'P2'>, 3>
 */
export function power<Child extends Tree, Degree extends number>(
  child: Child,
  degree: Degree & CountGuard<Degree, 0, 'the degree of a power node'>,
): Power<Child, Degree> {
  checkArity(power, 2, arguments);
  checkTree('the child of a power node', child);
  checkInteger('the degree of a power node', degree, 0, Number.MAX_SAFE_INTEGER);
  return Object.freeze({ kind: 'power', child, degree });
}

/**
 * Gives a leaf, power or composite node the name by which the composite node around it finds it.
 *
 * @example
 * composite(named('velocity', power(leaf('P2'), 2)), named('pressure', leaf('P1')));
 */
export function named<Name extends string, Node extends Tree>(name: Name, node: Node): Named<Name, Node> {
  checkArity(named, 2, arguments);
  if (typeof name !== 'string' || name === '')
    throw new BarchanError('invalid-argument', `named takes a non-empty string first, not ${describe(name)}`);
  checkTree(`the node named ${describe(name)}`, node);
  return Object.freeze({ kind: 'named', name, node });
}

/**
 * A node whose children may differ, each with or without a name. No two may have the same name.
 *
 * @example
 * composite(leaf(1), named('b', leaf(2))); // Composite<readonly [Leaf<1>, Leaf<2>], readonly [undefined, 'b']>
 */
export function composite<Entries extends readonly (Tree | Named)[]>(
  ...entries: Entries
): Composite<
  { readonly [Key in keyof Entries]: NodeOf<Entries[Key]> },
  { readonly [Key in keyof Entries]: NameOf<Entries[Key]> }
>;
export function composite(...entries: readonly (Tree | Named)[]): Composite {
  return compositeOf(entries);
}

/** {@link composite} of a list, which may be too long for the arguments of a call. */
export function compositeOf(entries: readonly (Tree | Named)[]): Composite {
  const children = entries.map((entry) => (isNamed(entry) ? entry.node : entry));
  const names = entries.map((entry) => (isNamed(entry) ? entry.name : undefined));
  children.forEach((node, index) => checkTree(`child ${index} of a composite node`, node));
  const seen = new Set<string>();
  const repeated = names.find((name) => name !== undefined && seen.size === seen.add(name).size);
  if (repeated !== undefined)
    throw new BarchanError('invalid-argument', `two children are named ${describe(repeated)}; rename one of them`);
  return Object.freeze({ kind: 'composite', children: Object.freeze(children), names: Object.freeze(names) });
}

// These match one member and not a whole node type, which would stay unresolved while a degree is a type parameter.
type NameOf<Entry> = Entry extends { readonly name: infer Name } ? Name & string : undefined;
type Unnamed<Entry> = Entry extends { readonly node: infer Node } ? Node : Entry;
type NodeOf<Entry> = Unnamed<Entry> extends infer Node extends Tree ? Node : never;
