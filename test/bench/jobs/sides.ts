// Makes the meshes, and runs either side on one in a process of its own.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { projectPath, PYTHON } from '../../support/environment.js';
import { timed } from '../timed.js';
import type { Job } from './catalogue.js';
import type { Run } from './tables.js';

export type Side = (job: Job, mesh: string) => Run;

type Variables = Readonly<Record<string, string | undefined>>;

interface Manifest {
  readonly exports: Readonly<Record<string, { readonly node?: string; readonly default: string }>>;
}

const nearby = (...path: string[]): string => projectPath('test/bench/jobs', ...path);

function outputOf(command: string, args: readonly string[], cure: string, variables: Variables = {}): string {
  const env = { ...process.env, ...variables };
  const child = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity, env });
  if (child.status !== 0)
    throw new Error(`${[command, ...args].join(' ')} failed. ${cure}\n${child.error?.message ?? child.stderr}`);
  return child.stdout;
}

function measured(work: () => string): Run {
  const [processSeconds, output] = timed(work);
  return { ...(JSON.parse(output) as Omit<Run, 'processSeconds'>), processSeconds };
}

/** The path of a mesh with about `scale` times the job's unknowns. Meshes are kept in the user's cache. */
export function meshOf({ shape, dim, h }: Job, scale: number): string {
  const geo = nearby('geo', `${shape}.geo`);
  const size = (h / scale ** (1 / dim)).toPrecision(4);
  const version = createHash('sha256').update(readFileSync(geo)).digest('hex').slice(0, 8);
  const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'barchan-jobs');
  const mesh = join(cache, `${shape}-${size}-${version}.msh`);
  if (existsSync(mesh)) return mesh;
  mkdirSync(cache, { recursive: true });
  const unfinished = `${mesh}.${process.pid}`;
  const options = ['-setnumber', 'h', size, '-format', 'msh41', '-v', '2', '-o', unfinished];
  outputOf('gmsh', [geo, `-${dim}`, ...options], 'It needs the Debian package gmsh.');
  renameSync(unfinished, mesh);
  return mesh;
}

/** Writes to `outfile` a plain program that imports the build of a checkout, by the files that Node would choose. */
export function programFor(checkout: string, outfile: string): string {
  const { exports } = JSON.parse(readFileSync(resolve(checkout, 'package.json'), 'utf8')) as Manifest;
  const entry = (name: string): string => {
    const file = resolve(checkout, exports[name]!.node ?? exports[name]!.default);
    if (!existsSync(file)) throw new Error(`There is no ${file}; run npm run build in ${checkout}`);
    return pathToFileURL(file).href;
  };
  const alias = { barchan: entry('.'), 'barchan/node': entry('./node') };
  const settings = { bundle: true, format: 'esm', platform: 'node', target: 'es2022' } as const;
  buildSync({ ...settings, entryPoints: [nearby('barchan.ts')], outfile, alias, external: Object.values(alias) });
  return outfile;
}

/** Without `threads`, as many as Barchan takes by default. */
export function barchan(program: string, threads?: number): Side {
  const variables = { BARCHAN_THREADS: threads?.toString() };
  return ({ problem }, mesh) => measured(() => outputOf(process.execPath, [program, problem, mesh], '', variables));
}

const PEER_VARIABLES: Variables = {
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  // OpenBLAS is to choose its best kernels for this processor.
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  // No network.
  OMPI_MCA_btl: 'self,vader',
  OMPI_MCA_oob_tcp_if_include: 'lo',
};

const PEER_CURE =
  'It needs the Debian packages python3-dolfinx, python3-slepc4py, python3-meshio and libopenblas0-pthread; ' +
  '--alone does without.';

export const fenicsx: Side = ({ problem, shape }, mesh) =>
  measured(() => outputOf(PYTHON, ['-B', nearby('fenicsx/main.py'), problem, shape, mesh], PEER_CURE, PEER_VARIABLES));
