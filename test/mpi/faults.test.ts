import { expect, it } from 'vitest';
import { hasCommand, hasLibrary } from '../support/environment.js';
import { launch } from './launch.js';

it.skipIf(!hasCommand('mpirun') || !hasLibrary('libpetsc') || !hasLibrary('libmetis'))(
  'solves each field and piece on three processes, and warns from one',
  () => {
    const { status, stdout, stderr } = launch('test/mpi/programs/faults.ts', 3);
    expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: 'right or told\n' });
  },
);
