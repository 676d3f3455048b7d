import { parseGmsh, setWarningHandler, structuredGrid, toSvg, toVtu, type Grid } from 'barchan';
import type { Answers, MeshSource, Reply, Request, View } from '../protocol.js';
import { parseNumber } from './formula.js';
import { simulate, type Fields } from './simulate.js';

const MILLISECONDS_BETWEEN_FRAMES = 100;

let grid: Grid;
let solved: Fields = {};

const reply = (message: Reply): void => postMessage(message);

setWarningHandler(({ message }) => reply({ report: { warning: message } }));

async function load(source: MeshSource): Promise<Grid> {
  reply({ report: { message: 'Reading the mesh' } });
  if ('box' in source) return structuredGrid(source.box);
  const body = 'file' in source ? source.file : await fetch(source.url);
  return parseGmsh(new Uint8Array(await body.arrayBuffer()));
}

function draw(fields: Fields, { field, edges }: View): string {
  const u = fields[field];
  if (!u) return toSvg(grid, { mesh: edges });
  const isGraph = grid.dimWorld === 1;
  return toSvg(u, {
    mesh: edges,
    colourMap: field === 'temperature' ? 'inferno' : 'viridis',
    displacement: !isGraph && fields.displacement,
    arrows: !isGraph && field === 'velocity',
  });
}

function run({ problem, edges }: Request & { type: 'solve' }): Answers['solve'] {
  // The groups stay in view if the solve fails, which is when their places matter most.
  reply({ report: { message: 'Assembling', picture: toSvg(grid) } });
  const start = performance.now();
  let drawn = start;
  const { unknowns, fields } = simulate(grid, problem, {
    onProgress: ({ message, fraction }) => reply({ report: { message, fraction } }),
    onStep(state, time, end) {
      if (performance.now() - drawn < MILLISECONDS_BETWEEN_FRAMES) return;
      const picture = draw(state, { field: 'temperature', edges });
      reply({ report: { message: `t = ${time.toPrecision(3)}`, fraction: time / end, picture } });
      drawn = performance.now();
    },
  });
  solved = fields;
  return { unknowns, fields: Object.keys(fields), seconds: (performance.now() - start) / 1000 };
}

async function answer(request: Request): Promise<Answers[keyof Answers]> {
  switch (request.type) {
    case 'open': {
      grid = await load(request.source);
      const { dim, dimWorld, cellCount, groups } = grid;
      return { dim, dimWorld, cellCount, groups };
    }
    case 'solve':
      // A cancelled solve takes its worker with it, and the next worker starts empty.
      grid ??= await load(request.source);
      return run(request);
    case 'draw':
      return draw(solved, request.view);
    case 'probe': {
      const point = request.point.split(',').map((text) => parseNumber('The point', text));
      return [solved[request.field]!.at(point)].flat() as number[];
    }
    case 'export':
      return new Blob([toVtu(solved)]);
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  answer(data).then(
    (result) => reply({ answer: result }),
    (error: unknown) => reply({ error: error instanceof Error ? error.message : String(error) }),
  );
});
