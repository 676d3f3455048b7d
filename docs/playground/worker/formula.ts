// Formulas in x, y, z and t become closures, so that they work where a page forbids `eval`.

export type Formula = (x: readonly number[], t: number) => number;

const { sin, cos, tan, exp, log, sqrt, abs, tanh } = Math;
const functions = new Map(Object.entries({ sin, cos, tan, exp, log, sqrt, abs, tanh }));
const variables = new Map<string, Formula>([
  ['x', (x) => x[0]!],
  ['y', (x) => x[1] ?? 0],
  ['z', (x) => x[2] ?? 0],
  ['t', (_, t) => t],
]);
const operators: Record<string, (a: Formula, b: Formula) => Formula> = {
  '+': (a, b) => (x, t) => a(x, t) + b(x, t),
  '-': (a, b) => (x, t) => a(x, t) - b(x, t),
  '*': (a, b) => (x, t) => a(x, t) * b(x, t),
  '/': (a, b) => (x, t) => a(x, t) / b(x, t),
  '^': (a, b) => (x, t) => a(x, t) ** b(x, t),
};
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z]+|\S/gi;

/** A number where the text has no variable, since constant coefficients let the solver reuse its matrix. */
export function parseFormula(label: string, text: string): number | Formula {
  const tokens: string[] = text.replaceAll('−', '-').match(TOKEN) ?? [];
  const varies = tokens.some((token) => variables.has(token));
  const take = (...wanted: string[]) => (wanted.includes(tokens[0] ?? '') ? tokens.shift() : undefined);

  function fail(wanted: string): never {
    const found = tokens.length > 0 ? `"${tokens[0]!}"` : 'the end';
    throw new Error(`${label}: expected ${wanted} but found ${found} in "${text}"`);
  }
  function chain(signs: string[], operand: () => Formula): Formula {
    let left = operand();
    for (let sign = take(...signs); sign; sign = take(...signs)) left = operators[sign]!(left, operand());
    return left;
  }
  const sum = (): Formula => chain(['+', '-'], () => chain(['*', '/'], signed));
  function signed(): Formula {
    const sign = take('+', '-');
    if (sign) return operators[sign]!(() => 0, signed());
    const base = atom();
    return take('^') ? operators['^']!(base, signed()) : base;
  }
  function bracket(): Formula {
    if (!take('(')) fail(`a number, pi, ${[...variables.keys(), ...functions.keys()].join(', ')} or "("`);
    const inner = sum();
    return take(')') ? inner : fail('")"');
  }
  function atom(): Formula {
    const name = take(...functions.keys());
    if (name) {
      const [f, argument] = [functions.get(name)!, bracket()];
      return (x, t) => f(argument(x, t));
    }
    const variable = take(...variables.keys());
    if (variable) return variables.get(variable)!;
    const value = tokens[0] === 'pi' ? Math.PI : Number(tokens[0]);
    if (Number.isNaN(value)) return bracket();
    tokens.shift();
    return () => value;
  }

  const formula = sum();
  if (tokens.length > 0) fail('one of + - * / ^');
  return varies ? formula : formula([], 0);
}

export function parseNumber(label: string, text: string): number {
  const value = parseFormula(label, text);
  if (typeof value !== 'number') throw new Error(`${label} cannot depend on x, y, z or t`);
  return value;
}
