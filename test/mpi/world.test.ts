import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hasCommand } from '../support/environment.js';
import { bundle, launch } from './launch.js';

const PROGRAM = 'test/mpi/programs/messages.ts';

describe.skipIf(!hasCommand('mpirun'))('a run on several processes', () => {
  it('reduces, exchanges and swaps', () => {
    expect(launch(PROGRAM, 3)).toMatchObject({ status: 0, stdout: '3 agree\n' });
  });

  it.each(['throw', 'reject'])('ends with the message of the one process that fails by %s', (failure) => {
    const { status, stderr } = launch(PROGRAM, 2, { args: [failure], seconds: 30 });
    expect(stderr).toContain('Process 1 of 2 failed: Error: lost the plot');
    expect(status).toBe(1);
  });

  it('does not wait for a process that has ended quietly', () => {
    const { status, stderr } = launch(PROGRAM, 3, { args: ['leave'], seconds: 30 });
    expect(stderr).toContain('Process 1 of 3 ended while the others went on');
    expect(status).toBe(1);
  });

  it('ends with the status of the one process that exits', () => {
    expect(launch(PROGRAM, 2, { args: ['exit'], seconds: 30 }).status).toBe(3);
  });
});

it('says what to install without MPI', () => {
  const env = { ...process.env, BARCHAN_MPI_LIBRARY: 'absent.so' };
  const { stderr } = spawnSync(process.execPath, [bundle(PROGRAM)], { env, encoding: 'utf8' });
  expect(stderr).toMatch(/BarchanError: .*could not load absent\.so.*apt install openmpi-bin/);
});

it('says what to install without koffi', () => {
  const folder = mkdtempSync(join(tmpdir(), 'barchan-'));
  try {
    copyFileSync(bundle(PROGRAM), join(folder, 'app.mjs'));
    const { stderr } = spawnSync(process.execPath, [join(folder, 'app.mjs')], { env: {}, encoding: 'utf8' });
    expect(stderr).toMatch(/BarchanError: .*npm install koffi/);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
