/** Random, valid calls of the toolkit, as source text. */
import { compileFunction } from 'node:vm';
import * as toolkit from 'barchan/toolkit';
import type { Tree } from 'barchan/toolkit';

/** Runs an expression. In it, `dynamic(x)` is `x` with its literal type forgotten. */
export function evaluate(code: string): unknown {
  const scope = { ...toolkit, dynamic: (value: number) => value };
  const run = compileFunction(`return ${code};`, Object.keys(scope)) as (...values: unknown[]) => unknown;
  return run(...Object.values(scope));
}

/** Draws an integer between two bounds, both included. */
export type Draw = (min: number, max: number) => number;

const LARGEST = 10 ** 15 - 1;

export class Expressions {
  /** With `mixed`, some numbers are known at run time alone. */
  constructor(
    private readonly draw: Draw,
    private readonly mixed: boolean,
  ) {}

  integer(depth: number): string {
    if (depth === 0) return this.#literal(this.#digits() * this.#pick([1, 1, -1]) + 0);
    const operands = (count: number): string => this.#list(count, () => this.integer(this.draw(0, depth - 1)));
    const code = this.#oneOf(
      () => `Hybrid.plus(${operands(2)})`,
      () => `Hybrid.minus(${operands(2)})`,
      () => `Hybrid.${this.#pick(['max', 'min'])}(${operands(this.draw(1, 4))})`,
      () => `Hybrid.${this.#pick(['plus', 'minus'])}(${operands(1)}, ${this.#entry(depth - 1)})`,
    );
    return Math.abs(evaluate(code) as number) <= LARGEST ? code : this.integer(depth);
  }

  comparison(depth: number): string {
    const [integer, path] = [this.integer(depth), this.path(depth)];
    return this.#oneOf(
      () => `Hybrid.equalTo(${integer}, ${(evaluate(integer) as number) + this.draw(-1, 1)})`,
      () => `pathsEqual(${path}, ${this.path(depth)})`,
      () => `pathsEqual(${path}, treePath(${this.#entries(path).join(', ')}))`,
    );
  }

  path(depth: number): string {
    if (depth === 0) return `treePath(${this.#list(this.draw(0, 5), () => this.#index())})`;
    const inner = this.path(depth - 1);
    const end = this.#pick(['Back', 'Front']);
    const push = (): string => `push${end}(${inner}, ${this.#index()})`;
    if (this.#entries(inner).length === 0) return push();
    return this.#oneOf(
      push,
      () => `pop${end}(${inner})`,
      () => `accumulate${end}(${inner}, ${this.#index()})`,
      () => `reverse(${inner})`,
      () => `join(${inner}, ${this.#list(this.draw(1, 2), () => this.path(this.draw(0, depth - 1)))})`,
    );
  }

  tree(depth: number): string {
    if (depth === 0) return `leaf(${this.draw(0, 999)})`;
    const below = (): string => this.tree(this.draw(Math.max(depth - 2, 0), depth - 1));
    const entry = (index: number): string => this.#oneOf(below, () => `named('c${index}', ${below()})`);
    return this.#oneOf(
      () => `power(${below()}, ${this.#literal(this.draw(1, 3))})`,
      () => `composite(${this.#list(this.draw(1, 3), entry)})`,
    );
  }

  /** A walk from the root of a tree, by indices and names. */
  subtree(depth: number): string {
    const tree = this.tree(depth);
    const steps: string[] = [];
    let node = evaluate(tree) as Tree;
    while (node.kind !== 'leaf' && this.draw(0, 4) > 0) {
      if (node.kind === 'power') {
        steps.push(this.#literal(this.draw(0, node.degree - 1)));
        node = node.child;
      } else {
        const index = this.draw(0, node.children.length - 1);
        const name = node.names[index];
        steps.push(name === undefined ? `${index}` : this.#pick([`'${name}'`, `${index}`]));
        node = node.children[index]!;
      }
    }
    return `child(${tree}, [${steps.join(', ')}])`;
  }

  #entry(depth: number): string {
    const path = this.path(depth);
    const { length } = this.#entries(path);
    const size = (): string => `${this.#pick(['Hybrid.size', 'treePathSize'])}(${path})`;
    if (length === 0) return size();
    return this.#oneOf(
      size,
      () => `${this.#pick(['front', 'back'])}(${path})`,
      () => `${this.#pick(['Hybrid.elementAt', 'treePathEntry'])}(${path}, ${this.draw(0, length - 1)})`,
    );
  }

  #entries(path: string): readonly number[] {
    return evaluate(path) as readonly number[];
  }

  /** Up to 15 digits, rich in nines and zeros so that carries and borrows run far. */
  #digits(): number {
    const digit = (): number => this.#pick([0, 9, this.draw(0, 9), this.draw(0, 9)]);
    return Number(Array.from({ length: this.draw(1, 15) }, digit).join(''));
  }

  #index(): string {
    return this.#literal(this.draw(0, this.#pick([3, 12, 1200])));
  }

  #literal(value: number): string {
    return this.mixed && this.draw(0, 2) === 0 ? `dynamic(${value})` : `${value}`;
  }

  #list(length: number, item: (index: number) => string): string {
    return Array.from({ length }, (_, index) => item(index)).join(', ');
  }

  #pick<T>(choices: readonly T[]): T {
    return choices[this.draw(0, choices.length - 1)]!;
  }

  #oneOf(...choices: (() => string)[]): string {
    return this.#pick(choices)();
  }
}
