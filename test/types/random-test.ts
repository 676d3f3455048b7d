import * as toolkit from 'barchan/toolkit';
import type { Tree } from 'barchan/toolkit';
import fc from 'fast-check';
import { evaluate, Expressions, type Draw } from './expressions.js';

const prelude = `import { ${Object.keys(toolkit).join(', ')} } from 'barchan/toolkit';
import type { Composite, Leaf, Power } from 'barchan/toolkit';
import { expectType } from 'tsd';
declare function dynamic(value: number): number;
declare function typeOf<const Type>(value: Type): { admits<_Value extends Type>(): void };
`;

/**
 * A type test of `count` random expressions, each of which has been run. Five in six hold only literals, and their
 * type must be exactly the value. The others hold run-time numbers too, and their type must admit the value.
 */
export function randomTest(seed: number, count: number): string {
  const lines = fc.sample(fc.noBias(fc.gen()), { seed, numRuns: count }).map((generate, index) => {
    const draw: Draw = (min, max) => generate(fc.integer, { min, max });
    const mixed = index % 6 === 5;
    const kind = (['integer', 'integer', 'comparison', 'path', 'subtree'] as const)[index % 5]!;
    const code = new Expressions(draw, mixed)[kind](draw(1, 3));
    const type = literalType(evaluate(code));
    // Bound to a name first, so that the expected type cannot steer inference.
    const assertion = mixed ? `typeOf(value).admits<${type}>()` : `expectType<${type}>(value)`;
    return `{ const value = ${code}; ${assertion}; }`;
  });
  return prelude + lines.join('\n');
}

/** The narrowest type of a number, a boolean, a name, a tuple or a tree. */
function literalType(value: unknown): string {
  if (Array.isArray(value)) return `readonly [${value.map(literalType).join(', ')}]`;
  if (typeof value !== 'object') return value === undefined ? 'undefined' : JSON.stringify(value);
  const node = value as Tree;
  if (node.kind === 'leaf') return `Leaf<${literalType(node.data)}>`;
  if (node.kind === 'power') return `Power<${literalType(node.child)}, ${node.degree}>`;
  return `Composite<${literalType(node.children)}, ${literalType(node.names)}>`;
}
