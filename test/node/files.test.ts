import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import * as promises from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { functionSpace, interpolate, lagrange, structuredGrid, toSvg, toVtu } from 'barchan';
import { readGmsh, writeSvg, writeVtu } from 'barchan/node';
import { afterEach, beforeEach, expect, expectTypeOf, it, vi } from 'vitest';
import { projectPath } from '../support/environment.js';

vi.mock('node:fs/promises', { spy: true });

let folder = '';
const path = (...names: string[]) => join(folder, ...names);
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'barchan-files-'));
});
afterEach(() => {
  rmSync(folder, { recursive: true });
});

const u = interpolate(functionSpace(structuredGrid({ cells: [2, 2], shape: 'cube' }), lagrange(1)), ([x]) => x);
const failure = (code: string, text: string) => ({
  name: 'BarchanError',
  code,
  message: expect.stringContaining(text) as unknown,
});

it('reads a mesh from a path or a URL', async () => {
  const plate = projectPath('docs/examples/meshes/plate.msh');
  for (const source of [plate, pathToFileURL(plate)]) {
    const grid = await readGmsh(source, { dim: 2 });
    expectTypeOf(grid.dimWorld).toEqualTypeOf<2>();
    expect(grid.measure()).toBeCloseTo(0.6, 12);
  }
});

it('names the file that it cannot read', async () => {
  writeFileSync(path('notes.msh'), 'not a mesh');
  await expect(readGmsh(path('notes.msh'))).rejects.toMatchObject(failure('invalid-file', `${path('notes.msh')}: `));
  await expect(readGmsh(path('absent.msh'))).rejects.toMatchObject(
    failure('file-system', 'absent.msh: there is no such file'),
  );
  await expect(readGmsh(folder)).rejects.toMatchObject(failure('file-system', 'it is a folder'));
  for (const source of ['', 3, undefined, new URL('data:,mesh')])
    await expect(readGmsh(source as never)).rejects.toMatchObject(failure('invalid-argument', 'path or file: URL'));
});

it('writes what toVtu and toSvg give, and nothing else', async () => {
  await writeVtu(path('u.vtu'), { u }, { encoding: 'ascii' });
  await writeSvg(pathToFileURL(path('u.svg')), u, { title: '°C' });
  expect(new Uint8Array(readFileSync(path('u.vtu')))).toEqual(toVtu({ u }, { encoding: 'ascii' }));
  expect(readFileSync(path('u.svg'), 'utf8')).toBe(toSvg(u, { title: '°C' }));
  expect(readdirSync(folder).sort()).toEqual(['u.svg', 'u.vtu']);
});

it('says why it cannot write', async () => {
  mkdirSync(path('results'));
  await expect(writeVtu(path('absent', 'u.vtu'), { u })).rejects.toMatchObject(
    failure('file-system', 'create it first'),
  );
  await expect(writeVtu(path('results'), { u })).rejects.toMatchObject(failure('file-system', 'it is a folder'));
  expect(readdirSync(folder)).toEqual(['results']);
});

it('leaves the old file, and no other, when the disk fills up halfway', async () => {
  writeFileSync(path('u.vtu'), 'old');
  const { open } = await vi.importActual<typeof promises>('node:fs/promises');
  vi.mocked(promises.open).mockImplementationOnce(async (...args) => {
    const file = await open(...args);
    file.writeFile = async () => {
      await file.write('<?xml');
      throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
    };
    return file;
  });
  await expect(writeVtu(path('u.vtu'), { u })).rejects.toMatchObject(failure('file-system', 'the disk is full'));
  expect(readFileSync(path('u.vtu'), 'utf8')).toBe('old');
  expect(readdirSync(folder)).toEqual(['u.vtu']);
});

it.skipIf(process.platform === 'win32')('writes through a link and keeps the permissions', async () => {
  writeFileSync(path('real.svg'), 'old', { mode: 0o600 });
  symlinkSync('real.svg', path('link.svg'));
  await writeSvg(path('link.svg'), u);
  expect(lstatSync(path('link.svg')).isSymbolicLink()).toBe(true);
  expect(readFileSync(path('real.svg'), 'utf8')).toBe(toSvg(u));
  expect(statSync(path('real.svg')).mode & 0o777).toBe(0o600);
});
