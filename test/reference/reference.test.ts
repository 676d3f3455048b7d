import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { Case, Values } from '../../docs/examples/reference/case.js';
import { compute } from '../../docs/examples/reference/run.js';
import { projectPath } from '../support/environment.js';

const KINDS = ['fem', 'dg', 'ccfv', 'stokes', 'elasticity', 'edge'];

const path = projectPath('test/reference/cases.json');
const { cases } = JSON.parse(readFileSync(path, 'utf8')) as { cases: (Case & { values: Values; relTol: number })[] };

describe('the values of DUNE PDELab', () => {
  for (const { values, relTol, ...problem } of cases.filter(({ kind }) => KINDS.includes(kind)))
    it(`are matched in ${problem.id}`, async () => {
      const computed = await compute(problem, path);
      expect(Object.keys(computed).sort()).toEqual(Object.keys(values).sort());
      for (const [name, value] of Object.entries(values))
        expect(Math.abs(computed[name]! - value), name).toBeLessThanOrEqual(relTol * Math.abs(value));
    });
});
