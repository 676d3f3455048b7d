import { create, find } from './dom.js';
import { equations, type Equation, type EquationName } from './equations.js';
import type { Condition, MeshFacts, Problem } from './protocol.js';

const LONG_FORMULA = 16;

/** Fills the form with a problem, and returns the function that reads it back. */
export function showProblem(mesh: MeshFacts, problem: Problem): () => Problem {
  const equation = equations[problem.equation];
  const choices = Object.entries(equations).map(([name, { label }]) => new Option(label, name));
  find('select', 'equation').replaceChildren(...choices);
  find('select', 'equation').value = problem.equation;
  find('p', 'formula').textContent = equation.formula;
  const degree = find('select', 'degree');
  degree.replaceChildren(...equation.degrees.map((k) => new Option(`${k}`, `${k}`, false, k === problem.degree)));
  const probe = find('input', 'probe');
  probe.value = problem.probe;
  probe.placeholder = axes(mesh).join(', ');

  const parameters = Object.entries(equation.parameters).map(([key, [label, initial]]) => ({
    key,
    ...textField(label, problem.parameters[key] ?? initial),
  }));
  find('div', 'parameters').replaceChildren(...parameters.map(({ element }) => element));

  const groups = mesh.groups.filter(({ dim }) => dim === mesh.dim - 1).map(({ name, tag }) => name ?? tag);
  const rows = [undefined, ...groups].map((on) =>
    conditionRow(mesh, equation, problem.conditions.find((given) => given.on === on) ?? { on, kind: '', values: [] }),
  );
  find('div', 'conditions').replaceChildren(...rows.map(({ element }) => element));

  return () => ({
    equation: problem.equation,
    degree: Number(degree.value),
    parameters: Object.fromEntries(parameters.map(({ key, input }) => [key, input.value])),
    conditions: rows.flatMap(({ read }) => read()),
    probe: probe.value,
  });
}

export const chosenEquation = (): EquationName => find('select', 'equation').value as EquationName;

const axes = ({ dimWorld }: MeshFacts): string[] => ['x', 'y', 'z'].slice(0, dimWorld);

function textField(label: string, value: string) {
  const input = create('input', { value, spellcheck: false, autocomplete: 'off' });
  return { input, element: create('label', { className: value.length > LONG_FORMULA ? 'wide' : '' }, label, input) };
}

function conditionRow(mesh: MeshFacts, { kinds }: Equation, { on, kind, values }: Condition) {
  const name = typeof on === 'number' ? `Group ${on}` : (on ?? 'Default');
  const options = Object.entries(kinds).map(([key, [label]]) => new Option(label, key, false, key === kind));
  if (on !== undefined) options.unshift(new Option('As default', ''));
  const select = create('select', { ariaLabel: `Condition on ${name}` }, ...options);
  select.value = kind === '' && on === undefined ? 'natural' : kind;
  const holder = create('div', { className: 'fields' });
  let fields: ReturnType<typeof textField>[] = [];

  function showValues(initial: readonly string[]): void {
    const names = kinds[select.value]?.[1] ?? [];
    fields = (names === 'vector' ? axes(mesh) : names).map((label, i) => textField(label, initial[i] ?? '0'));
    holder.replaceChildren(...fields.map(({ element }) => element));
  }
  showValues(values);
  select.onchange = () => showValues([]);

  function read(): Condition[] {
    // With no entry the condition is the natural one, also on a closed surface, which has no boundary to select.
    if (select.value === (on === undefined ? 'natural' : '')) return [];
    const texts = select.value === 'natural' ? axes(mesh).map(() => '0') : fields.map(({ input }) => input.value);
    return [{ on, kind: select.value, values: texts }];
  }
  return { element: create('div', { className: 'condition' }, create('b', {}, name), select, holder), read };
}
