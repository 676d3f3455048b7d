import { execFile } from 'node:child_process';
import { cp, mkdir, mkdtemp, readdir, readFile, realpath, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { projectPath } from '../support/environment.js';
import { exactAssertions } from './exact.js';
import { format, parse, type Finding } from './finding.js';

/** The packages that hold each compiler. Version 5.9 comes with tsd. */
const compilers = { 6: 'typescript', 7: 'ts7' };
export type Compiler = keyof typeof compilers;

const userOptions = {
  target: 'ES2022',
  lib: ['ES2023'],
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  skipLibCheck: true,
  skipDefaultLibCheck: true,
  noEmit: true,
  noErrorTruncation: true,
};

/** A user's project in a temporary folder. It sees the library only through freshly built declarations. */
export class Project {
  #configs = 0;

  private constructor(readonly root: string) {}

  static async create(): Promise<Project> {
    const project = new Project(await realpath(await mkdtemp(join(tmpdir(), 'barchan-types-'))));
    try {
      await project.#install();
    } catch (error) {
      await project.remove();
      throw error;
    }
    return project;
  }

  async write(file: string, text: string): Promise<void> {
    await mkdir(dirname(join(this.root, file)), { recursive: true });
    await writeFile(join(this.root, file), text);
  }

  read(file: string): Promise<string> {
    return readFile(join(this.root, file), 'utf8');
  }

  async compile(compiler: Compiler, files: readonly string[], options: object = {}): Promise<Finding[]> {
    const config = `tsconfig.${this.#configs++}.json`;
    await this.write(config, JSON.stringify({ compilerOptions: { ...userOptions, ...options }, files }));
    return this.#tsc(compiler, ['-p', config]);
  }

  remove(): Promise<void> {
    return rm(this.root, { recursive: true, force: true });
  }

  async #install(): Promise<void> {
    const modules = join(this.root, 'node_modules');
    await this.write('package.json', JSON.stringify({ type: 'module', imports: { '#exact': './exact.js' } }));
    // This one is for tsd, which would spend seconds checking Node's declarations.
    await this.write('tsconfig.json', JSON.stringify({ compilerOptions: { ...userOptions, types: [] } }));
    await this.write('exact.d.ts', exactAssertions);
    await cp(projectPath('package.json'), join(modules, 'barchan', 'package.json'));
    const manifest = JSON.parse(await this.read('node_modules/barchan/package.json')) as { dependencies: object };
    await this.#installUnchecked('type-fest');
    const linked = Object.keys(manifest.dependencies).filter((name) => name !== 'type-fest');
    for (const name of [...linked, 'tagged-tag', '@types', 'tsd']) {
      await mkdir(dirname(join(modules, name)), { recursive: true });
      await symlink(projectPath('node_modules', name), join(modules, name), 'junction');
    }
    // The published build, less its check of the sources, which is `npm run typecheck`.
    const build = ['-p', projectPath('.config', 'tsconfig.build.json'), '--noCheck', '--emitDeclarationOnly'];
    const findings = await this.#tsc(6, [...build, '--outDir', join(modules, 'barchan', 'dist')]);
    if (findings.length > 0) throw new Error(`The declarations do not build:\n${findings.map(format).join('\n')}`);
  }

  /** tsd checks every declaration file that it meets, and then drops what it found in other packages. */
  async #installUnchecked(name: string): Promise<void> {
    const folder = `node_modules/${name}`;
    await cp(projectPath(folder, 'package.json'), join(this.root, folder, 'package.json'));
    const files = (await readdir(projectPath(folder), { recursive: true })).filter((file) => file.endsWith('.d.ts'));
    const copy = async (file: string): Promise<void> =>
      this.write(`${folder}/${file}`, `// @ts-nocheck\n${await readFile(projectPath(folder, file), 'utf8')}`);
    await Promise.all(files.map(copy));
  }

  #tsc(compiler: Compiler, args: readonly string[]): Promise<Finding[]> {
    const command = [projectPath('node_modules', compilers[compiler], 'bin', 'tsc'), ...args, '--pretty', 'false'];
    return new Promise((resolve) => {
      execFile(process.execPath, command, { cwd: this.root, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
        const findings = `${stdout}\n${stderr}`.split(/\r?\n(?=\S)/).flatMap(parse);
        resolve(error && findings.length === 0 ? [{ file: '', line: 0, text: error.message }] : findings);
      });
    });
  }
}
