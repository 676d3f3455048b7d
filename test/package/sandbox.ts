import { execFile } from 'node:child_process';
import { cp, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { projectPath } from '../support/environment.js';

export interface Sandbox {
  /** Runs a program in a process and a folder of its own, beside the example meshes. Rejects if it fails or warns. */
  run(code: string): Promise<string>;
  remove(): Promise<void>;
}

const bundling = { bundle: true, format: 'esm', platform: 'node', target: 'node20', logLevel: 'silent' } as const;
// Bundled CommonJS dependencies call require for Node's own modules.
const banner = { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" };

/** Installs the library in a temporary folder, bundled so that each program starts in a fraction of a second. */
export async function createSandbox(): Promise<Sandbox> {
  const entries = await entryPoints();
  const root = await mkdtemp(join(tmpdir(), 'barchan-docs-'));
  const library = join(root, 'node_modules', 'barchan');
  await build({ ...bundling, banner, entryPoints: entries, splitting: true, outdir: library });
  const exports = { '.': './index.js', './*': './*.js' };
  await writeFile(join(library, 'package.json'), JSON.stringify({ name: 'barchan', type: 'module', exports }));
  const strict = join(root, 'strict.mjs');
  await writeFile(strict, "import { setWarningHandler } from 'barchan'; setWarningHandler((w) => { throw w; });");

  return {
    async run(code) {
      const cwd = await mkdtemp(join(root, 'program-'));
      await cp(projectPath('docs', 'examples', 'meshes'), cwd, { recursive: true });
      const stdin = { contents: code, loader: 'ts', resolveDir: projectPath() } as const;
      await build({ ...bundling, stdin, external: ['barchan'], tsconfigRaw: {}, outfile: join(cwd, 'program.mjs') });
      return (
        await promisify(execFile)(process.execPath, ['--import', pathToFileURL(strict).href, 'program.mjs'], {
          cwd,
          timeout: 60_000,
        })
      ).stdout;
    },
    remove: () => rm(root, { recursive: true, force: true }),
  };
}

/** `src/index.ts` as `index`, and each `src/NAME/index.ts` as `NAME`. */
async function entryPoints(): Promise<{ in: string; out: string }[]> {
  const files = await readdir(projectPath('src'), { recursive: true });
  return files.flatMap((file) => {
    const match = /^(?:(\w+)[/\\])?index\.ts$/.exec(file);
    return match ? [{ in: projectPath('src', file), out: match[1] ?? 'index' }] : [];
  });
}
