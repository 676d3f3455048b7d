// Times readGmsh against meshio on the same files of tetrahedra: `npm run bench:read -- [MILLIONS_OF_CELLS...]`.
// Every read has a process of its own, so that it starts cold and its peak memory is its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readGmsh } from 'barchan/node';
import { hasPythonModule, PYTHON } from '../support/environment.js';

interface Reading {
  readonly cells: number;
  readonly seconds: number;
  readonly bytes: number;
}

const PEER = fileURLToPath(new URL('peer/read-meshio.py', import.meta.url));
const FORMATS = ['4.1-ascii', '4.1-binary', '2.2-ascii', '2.2-binary'];
/** How much more a cell may cost in the largest file than in the smallest: caches help small files. */
const MOST_GROWTH = 1.5;

const run = (command: string, ...words: string[]): string => execFileSync(command, words, { encoding: 'utf8' });

async function readOnce(path: string): Promise<Reading> {
  const start = performance.now();
  const { cellCount } = await readGmsh(path, { dim: 3 });
  return {
    cells: cellCount,
    seconds: (performance.now() - start) / 1000,
    bytes: 1024 * process.resourceUsage().maxRSS,
  };
}

function compare(path: string, format: string, millions: number, withPeer: boolean): Reading & { isBehind: boolean } {
  const cells = Number(run(PYTHON, PEER, 'write', path, format, String(millions * 1e6)));
  const ours = JSON.parse(run(process.execPath, ...process.execArgv, process.argv[1]!, '--read', path)) as Reading;
  const peer = withPeer ? (JSON.parse(run(PYTHON, PEER, 'read', path)) as Reading) : undefined;
  if (ours.cells !== cells || (peer && peer.cells !== cells)) throw new Error(`A reader lost cells of ${format}.`);
  const figures = ({ seconds, bytes }: Reading): string => `${seconds.toFixed(2)} s, ${Math.round(bytes / 1e6)} MB`;
  const against = peer ? `; meshio ${figures(peer)}; speed ratio ${(peer.seconds / ours.seconds).toFixed(2)}` : '';
  console.log(`${format}, ${cells} cells, ${Math.round(statSync(path).size / 1e6)} MB: ${figures(ours)}${against}`);
  return { ...ours, isBehind: peer !== undefined && peer.seconds < ours.seconds };
}

function shortfalls(path: string, format: string, sizes: readonly number[]): string[] {
  const readings = sizes.map((millions, i) => compare(path, format, millions, i === 0));
  const [first, last] = [readings[0]!, readings.at(-1)!];
  const growing = (['seconds', 'bytes'] as const).filter(
    (cost) => last[cost] / last.cells > (MOST_GROWTH * first[cost]) / first.cells,
  );
  return [
    ...(first.isBehind ? [`${format} is slower than meshio`] : []),
    ...growing.map((cost) => `the ${cost} for ${format} grow faster than the cells`),
  ];
}

const words = process.argv.slice(2);
if (words[0] === '--read') console.log(JSON.stringify(await readOnce(words[1]!)));
else {
  if (!hasPythonModule('meshio')) throw new Error('This benchmark needs meshio: apt-get install python3-meshio');
  const named = words.filter((word) => FORMATS.includes(word));
  const sizes = words.filter((word) => !FORMATS.includes(word)).map(Number);
  if (!sizes.every((size) => size > 0)) throw new Error(`Give millions of cells, and any of ${FORMATS.join(', ')}.`);
  const folder = mkdtempSync(join(tmpdir(), 'barchan-read-'));
  try {
    const found = (named.length > 0 ? named : FORMATS).flatMap((format) =>
      shortfalls(join(folder, 'cube.msh'), format, sizes.length > 0 ? sizes : [1]),
    );
    for (const shortfall of found) console.error(`Short of the target: ${shortfall}.`);
    process.exitCode = found.length > 0 ? 1 : 0;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
