import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { functionSpace, interpolate, lagrange, structuredGrid, toVtu } from 'barchan';
import { pvdSeries } from 'barchan/node';
import { afterEach, beforeEach, expect, it } from 'vitest';

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'barchan-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const space = functionSpace(structuredGrid({ cells: [2, 2] }), lagrange(1));
const at = (time: number) => ({ u: interpolate(space, ([x]) => x + time) });
const listed = (name = 'run.pvd') => {
  const text = readFileSync(join(folder, name), 'utf8');
  expect(text).toMatch(/^<\?xml.*<Collection>.*<\/Collection>\s*<\/VTKFile>\n$/s);
  return [...text.matchAll(/timestep="(.*?)".*file="(.*?)"/g)].map(([, time, file]) => [Number(time), file!] as const);
};
const expectSteps = (times: number[]) => {
  expect(listed().map(([time]) => time)).toEqual(times);
  for (const [time, file] of listed()) expect(readFileSync(join(folder, file))).toEqual(Buffer.from(toVtu(at(time))));
};

it('is complete after every step, with exact times', async () => {
  const series = pvdSeries(join(folder, 'run.pvd'));
  const times = [-1, 1e-9, 0.1 + 0.2];
  for (const [k, time] of times.entries()) {
    await series.write(time, at(time));
    expectSteps(times.slice(0, k + 1));
  }
  expect(readdirSync(folder).sort()).toEqual(['run-00000.vtu', 'run-00001.vtu', 'run-00002.vtu', 'run.pvd']);
});

it('keeps the order and the values of writes that are not awaited', async () => {
  const series = pvdSeries(join(folder, 'run.pvd'));
  const { u } = at(0);
  const writes = [0, 1, 2].map((time) => {
    u.coefficients.set(at(time).u.coefficients);
    return series.write(time, { u });
  });
  await Promise.all(writes);
  expectSteps([0, 1, 2]);
});

it('lists no step that failed, and goes on after it', async () => {
  const series = pvdSeries(join(folder, 'run.pvd'));
  await series.write(0, at(0));
  await expect(series.write(0, at(1))).rejects.toThrow('must rise');
  await expect(series.write(NaN, at(1))).rejects.toThrow('finite');
  mkdirSync(join(folder, 'run-00001.vtu'));
  await expect(series.write(1, at(1))).rejects.toThrow('it is a folder');
  expectSteps([0]);
  rmSync(join(folder, 'run-00001.vtu'), { recursive: true });
  await series.write(1, at(1));
  expectSteps([0, 1]);
});

it('escapes its name, and refuses another ending', async () => {
  await pvdSeries(join(folder, 'a&b.pvd')).write(0, at(0));
  expect(listed('a&b.pvd')).toEqual([[0, 'a&#38;b-00000.vtu']]);
  expect(() => pvdSeries(join(folder, 'run.vtu'))).toThrow('ends in .pvd');
});
