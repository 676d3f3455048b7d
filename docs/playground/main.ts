import { create, find } from './dom.js';
import { Cancelled, Engine } from './engine.js';
import { cooling, examples, type Example } from './examples.js';
import { chosenEquation, showProblem } from './form.js';
import type { MeshFacts, MeshSource, Problem } from './protocol.js';

const status = find('span', 'status');
const progress = find('progress', 'progress');
const failure = find('p', 'error');
const warnings = find('ul', 'warnings');
const picture = find('img', 'picture');
const field = find('select', 'field');
const edges = find('input', 'edges');
const probe = find('input', 'probe');
const value = find('output', 'value');
const fileInput = find('input', 'file');

let current: { source: MeshSource; mesh: MeshFacts; read: () => Problem } | undefined;
/** Those from reading the mesh, which outlast a solve. */
let meshWarnings: readonly Element[] = [];
let summary: string | undefined;
let running: Promise<void> | undefined;

const engine = new Engine((report) => {
  if (report.warning) return showWarning(report.warning);
  if (report.message) status.textContent = report.message;
  if (report.fraction === undefined) progress.removeAttribute('value');
  else progress.value = report.fraction;
  if (report.picture) showPicture(report.picture);
});

/** Runs one action after those before it, with its errors on the page. */
function act(action: () => Promise<void>): void {
  setBusy(true);
  const mine = (running ?? Promise.resolve()).then(async () => {
    failure.textContent = '';
    try {
      await action();
      status.textContent = summary ?? '';
    } catch (error) {
      if (error instanceof Cancelled) summary = undefined;
      else failure.textContent = error instanceof Error ? error.message : String(error);
      status.textContent = error instanceof Cancelled ? 'Cancelled' : (summary ?? '');
    }
    if (running === mine) setBusy(false);
  });
  running = mine;
}

/** Runs an action on the solution, unless a cancelled or failed action before it left none. */
function inspect(action: () => Promise<void>): void {
  act(async () => {
    if (summary !== undefined) await action();
  });
}

function setBusy(busy: boolean): void {
  document.body.ariaBusy = `${busy}`;
  find('button', 'solve').disabled = !current || (busy && summary === undefined);
  find('button', 'cancel').disabled = !busy;
  find('fieldset', 'problem').hidden = !current;
  find('fieldset', 'tools').disabled = summary === undefined;
}

function showPicture(svg: string | undefined): void {
  URL.revokeObjectURL(picture.src);
  picture.hidden = svg === undefined;
  if (svg !== undefined) picture.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
}

function showWarning(message: string): void {
  // After a cancelled solve, a new worker reads the mesh again.
  const text = `Warning: ${message}`;
  if (![...warnings.children].some(({ textContent }) => textContent === text)) warnings.append(create('li', {}, text));
}

function forgetSolution(): void {
  warnings.replaceChildren(...meshWarnings);
  summary = undefined;
  value.value = '';
  showPicture(undefined);
  setBusy(true);
}

function open({ title, note, source, problem }: Example): void {
  engine.stop();
  act(async () => {
    current = undefined;
    meshWarnings = [];
    forgetSolution();
    find('h2', 'title').textContent = title;
    find('p', 'note').textContent = note;
    for (const button of find('div', 'examples').children) button.ariaPressed = `${button.textContent === title}`;
    const mesh = await engine.ask({ type: 'open', source });
    meshWarnings = [...warnings.children];
    current = { source, mesh, read: showProblem(mesh, problem) };
    await solve();
  });
}

async function solve(): Promise<void> {
  const { source, mesh, read } = current!;
  forgetSolution();
  const result = await engine.ask({ type: 'solve', source, problem: read(), edges: edges.checked });
  const [cells, unknowns] = [mesh.cellCount, result.unknowns].map((count) => count.toLocaleString('en'));
  summary = `${cells!} cells in ${mesh.dim}D · ${unknowns!} unknowns · solved in ${result.seconds.toFixed(2)} s`;
  field.replaceChildren(...result.fields.map((name) => new Option(name, name, false, name === field.value)));
  field.append(new Option('groups', ''));
  await showField();
}

async function showField(): Promise<void> {
  showPicture(await engine.ask({ type: 'draw', view: { field: field.value, edges: edges.checked } }));
  await showValue();
}

async function showValue(): Promise<void> {
  value.value = '';
  if (field.value === '' || probe.value.trim() === '') return;
  const numbers = await engine.ask({ type: 'probe', field: field.value, point: probe.value });
  const noise = 1e-9 * Math.hypot(...numbers);
  value.value = numbers.map((number) => (Math.abs(number) <= noise ? '0' : number.toPrecision(6))).join(', ');
}

async function download(): Promise<void> {
  const href = URL.createObjectURL(await engine.ask({ type: 'export' }));
  create('a', { href, download: 'solution.vtu' }).click();
  URL.revokeObjectURL(href);
}

function openFile(file: File | undefined): void {
  if (file) open({ title: file.name, note: 'Your mesh stays on this computer.', source: { file }, problem: cooling });
}

find('div', 'examples').append(
  ...Object.values(examples).map((example) => create('button', { onclick: () => open(example) }, example.title)),
);
find('form', 'form').onsubmit = (event) => {
  event.preventDefault();
  act(solve);
};
find('select', 'equation').onchange = () => {
  const conditions = [{ kind: 'dirichlet', values: [] }];
  const problem = { equation: chosenEquation(), degree: 2, parameters: {}, conditions, probe: probe.value };
  current!.read = showProblem(current!.mesh, problem);
};
find('button', 'cancel').onclick = () => engine.stop();
find('button', 'download').onclick = () => inspect(download);
field.onchange = edges.onchange = () => inspect(showField);
probe.onchange = () => inspect(showValue);
fileInput.onchange = () => {
  openFile(fileInput.files?.[0]);
  fileInput.value = '';
};
document.ondragover =
  document.ondragleave =
  document.ondrop =
    (event) => {
      event.preventDefault();
      document.body.classList.toggle('dragging', event.type === 'dragover');
      if (event.type === 'drop') openFile(event.dataTransfer?.files[0]);
    };

open(examples.plate!);
