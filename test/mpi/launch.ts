/** Runs a program on several processes of this machine. */
import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { buildSync } from 'esbuild';
import { memo } from '../../src/base/memo.js';
import { projectPath } from '../support/environment.js';

export interface LaunchOptions {
  readonly args?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  readonly seconds?: number;
}

export interface Outcome {
  /** 124 if the time ran out. */
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

const LOCAL = ['--mca', 'btl', 'self,vader', '--mca', 'oob_tcp_if_include', 'lo', '--mca', 'pml', 'ob1'];

const bundles = new Map<string, string>();

/** Compiles a program once, rather than on each process. The result lies where it finds koffi. */
export function bundle(program: string): string {
  return memo(bundles, program, () => {
    const outfile = projectPath('node_modules', '.cache', 'mpi', `${basename(program, '.ts')}.mjs`);
    const options = { bundle: true, platform: 'node', format: 'esm', tsconfig: projectPath('tsconfig.json') } as const;
    const js =
      "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";
    buildSync({ ...options, entryPoints: [projectPath(program)], outfile, banner: { js } });
    return outfile;
  });
}

/** `program` is a TypeScript file, from the root of the checkout. */
export function launch(program: string, processes: number, options: LaunchOptions = {}): Outcome {
  const { args = [], env = {}, seconds = 100 } = options;
  const asRoot = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
  const mpirun = ['mpirun', ...LOCAL, '--oversubscribe', ...asRoot, '-n', String(processes)];
  return spawnSync('timeout', ['-k', '5', String(seconds), ...mpirun, process.execPath, bundle(program), ...args], {
    encoding: 'utf8',
    env: { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', ...env },
    maxBuffer: 2 ** 28,
  });
}
