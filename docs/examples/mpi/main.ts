// npm run -s example:mpi -- N FILE.msh   runs poisson.ts on N processes of this machine
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const [count = '', file, ...rest] = process.argv.slice(2);
if (!/^[1-9]\d*$/.test(count) || file === undefined || rest.length > 0) {
  console.error('Usage: npm run -s example:mpi -- N FILE.msh, where N is the number of processes');
  process.exit(1);
}

// npm runs its scripts in the package's folder, and says in INIT_CWD where it was called.
const mesh = resolve(process.env.INIT_CWD ?? '.', file);
const root = fileURLToPath(new URL('../../..', import.meta.url));
const output = join(root, 'output');
mkdirSync(output, { recursive: true });

// Compiled once here, rather than by each process.
const program = join(output, 'poisson.mjs');
const entryPoints = [join(root, 'docs/examples/mpi/poisson.ts')];
buildSync({ entryPoints, outfile: program, bundle: true, platform: 'node', format: 'esm' });

const local = ['--mca', 'btl', 'self,vader', '--mca', 'oob_tcp_if_include', 'lo', '--mca', 'pml', 'ob1'];
const asRoot = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
const options = [...local, ...asRoot, '--oversubscribe', '--quiet', '-n', count];
const command = [process.execPath, program, mesh, join(output, `${parse(mesh).name}.pvtu`)];
const { error, status } = spawnSync('mpirun', [...options, ...command], {
  stdio: 'inherit',
  env: { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', ...process.env },
});
if (error) console.error(`Cannot start mpirun (${error.message}). Install Open MPI; on Debian, that is openmpi-bin.`);
process.exitCode = status ?? 1;
