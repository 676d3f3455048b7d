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
import { pvdSeries, readGmsh, writeMatrixMarket, writeSvg, writeVtu } from 'barchan/node';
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

it('creates missing folders', async () => {
  await writeVtu(path('a', 'b', 'u.VTU'), u);
  await writeSvg(pathToFileURL(path('c', 'u.svg')).href, u);
  await writeMatrixMarket(path('d', 'u.mtx'), u.coefficients);
  await pvdSeries(path('e', 'u.pvd')).write(0, u);
  const found = [join('a', 'b'), 'c', 'd', 'e'].flatMap((name) => readdirSync(path(name)).sort());
  expect(found).toEqual(['u.VTU', 'u.svg', 'u.mtx', 'u-00000.vtu', 'u.pvd']);
});

it('says why it cannot write', async () => {
  mkdirSync(path('folder.vtu'));
  writeFileSync(path('file'), '');
  await expect(writeVtu(path('folder.vtu'), u)).rejects.toMatchObject(failure('file-system', 'it is a folder'));
  for (const target of [path('file', 'u.vtu'), path('file', 'deeper', 'u.vtu')])
    await expect(writeVtu(target, u)).rejects.toMatchObject(failure('file-system', 'treats a file as a folder'));
  expect(readdirSync(folder).sort()).toEqual(['file', 'folder.vtu']);
});

it.each<[string, () => unknown]>([
  ['ends in .vtu, not', () => writeVtu(path('new', 'u.vtk'), u)],
  ['ends in .vtu, not', () => writeVtu(path('u'), u)],
  ['for .svg use writeSvg', () => writeVtu(path('u.svg'), u)],
  ['ends in .svg, not', () => writeSvg(path('u.png'), u)],
  ['ends in .mtx, not', () => writeMatrixMarket(path('u.mtx.gz'), u.coefficients)],
  ['does not expand the ~', () => readGmsh('~/plate.msh')],
  ['path or file: URL first, not a grid function', () => writeVtu(u as never, path('u.vtu') as never)],
  ['the time, which write takes first,', () => pvdSeries(path('u.pvd')).write(u as never, 0 as never)],
  ['only to writeVtu', () => toVtu('u.vtu' as never, { u } as never)],
  ['only to writeSvg', () => toSvg('u.svg' as never, u as never)],
  ['writeSvg draws one grid function or a grid', () => writeSvg(path('u.svg'), { u } as never)],
  ['writeVtu has no option "title"', () => writeVtu(path('new', 'u.vtu'), u, { title: '' } as never)],
  ['readGmsh has no option "dims"', () => readGmsh(path('absent.msh'), { dims: 2 } as never)],
])('answers a mistake with "%s", and writes nothing', async (text, mistake) => {
  await expect(Promise.resolve().then(mistake)).rejects.toMatchObject(failure('invalid-argument', text));
  expect(readdirSync(folder)).toEqual([]);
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
