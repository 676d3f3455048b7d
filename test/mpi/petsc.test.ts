import { expect, it } from 'vitest';
import { hasCommand, hasLibrary } from '../support/environment.js';
import { launch } from './launch.js';

it.skipIf(!hasCommand('mpirun') || !hasLibrary('libpetsc')).each([1, 3])(
  'solves known systems with PETSc, and fails alike everywhere, on %i processes',
  (processes) => {
    const { status, stdout, stderr } = launch('test/mpi/programs/petsc.ts', processes, { seconds: 40 });
    expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: 'solved\n' });
  },
);
