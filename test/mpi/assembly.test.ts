import { expect, it } from 'vitest';
import { hasCommand } from '../support/environment.js';
import { launch } from './launch.js';

it.skipIf(!hasCommand('mpirun'))('assembles, integrates and evaluates on three processes as on one', () => {
  expect(launch('test/mpi/programs/assembly.ts', 3, { seconds: 40 })).toMatchObject({ status: 0, stdout: 'equal\n' });
});
