/** Checks that 1 to 4 processes, or the numbers given as arguments, get the results of a serial run. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { structuredGrid } from 'barchan';
import { readGmsh } from 'barchan/node';
import { projectPath, PYTHON } from '../../support/environment.js';
import { launch } from '../launch.js';
import { gridsOf, resultsOn, type Results } from './cases.js';
import { diffusionOn } from './problems.js';

const TOLERANCE = 1e-8;

const meshFile = projectPath('test/reference/meshes/tri-a.msh');
const grids = await gridsOf({ structuredGrid, readGmsh, distribute: (grid) => grid }, meshFile);
const serial = resultsOn(grids);

/** The largest difference: absolute for numbers below 1, and relative above. */
function difference(name: string, found: readonly number[], expected: readonly number[]): number {
  assert.equal(found.length, expected.length, `${name} gives another number of values`);
  assert.ok(found.every(Number.isFinite), `${name} gives a value that is not finite`);
  const largest = Math.max(...expected.map((value, i) => Math.abs(found[i]! - value) / Math.max(1, Math.abs(value))));
  if (!(largest <= TOLERANCE)) {
    console.error(`${name} differs from the serial result by ${largest}`);
    process.exitCode = 1;
  }
  return largest;
}

function differencesOfResults(folder: string, rank: number): number[] {
  const found = JSON.parse(readFileSync(join(folder, `${rank}.json`), 'utf8')) as Results;
  return Object.entries(serial).map(([name, values]) => difference(`${name}, at rank ${rank},`, found[name]!, values));
}

function differencesOfOutput(folder: string): number[] {
  const files = Object.keys(grids).map((size) => join(folder, `${size}.pvtu`));
  const json = execFileSync(PYTHON, [projectPath('test/mpi/agreement/read-pvtu.py'), ...files], { encoding: 'utf8' });
  const read = JSON.parse(json) as { cellCount: number; points: [number, number, number][] }[];
  return Object.values(grids).map(({ mesh }, i) => {
    const { cellCount, points } = read[i]!;
    assert.equal(cellCount, mesh.cellCount, 'VTK must find each cell once');
    const u = diffusionOn(mesh);
    return difference(
      files[i]!,
      points.map(([, , value]) => value),
      points.map(([x, y]) => u.at([x, y])),
    );
  });
}

const counts = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 2, 3, 4];
for (const processes of counts) {
  const folder = mkdtempSync(join(tmpdir(), 'barchan-mpi-'));
  try {
    const { status, stderr } = launch('test/mpi/agreement/program.ts', processes, { args: [meshFile, folder] });
    assert.equal(status, 0, `The run with -n ${processes} ended with status ${String(status)}:\n${stderr}`);
    const ofRanks = Array.from({ length: processes }, (_, rank) => differencesOfResults(folder, rank));
    const largest = Math.max(...ofRanks.flat(), ...differencesOfOutput(folder));
    console.log(
      `-n ${processes}: ${Object.keys(serial).length} problems and the .pvtu, at most ${largest.toExponential(1)} from serial`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
