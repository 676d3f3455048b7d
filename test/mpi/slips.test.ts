import { expect, it } from 'vitest';
import { hasCommand } from '../support/environment.js';
import { launch } from './launch.js';

it.skipIf(!hasCommand('mpirun'))('warns once of each slip and limit on three processes', () => {
  const codes = [
    'erased-entry',
    'undefined-selection',
    'coefficient-arguments',
    'high-peclet',
    'two-point-flux',
    'locking',
  ];
  const stdout = codes.map((code) => `${code}\n`).join('');
  expect(launch('test/mpi/programs/slips.ts', 3, { seconds: 60 })).toMatchObject({ status: 0, stdout });
});
