import { diffusion, functionSpace, gridOperator, lagrange, solve, structuredGrid } from 'barchan';
import { withProgress } from 'barchan/node';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';

const ERASE = '\r\u001b[K';
const report = { stage: 'a', message: 'working' };
let now = 0;

function terminal(columns = 80, isTTY = true) {
  const written: string[] = [];
  return { written, stream: { isTTY, columns, write: (text: string) => written.push(text) } };
}

beforeEach(() => {
  now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  vi.stubEnv('TERM', 'xterm');
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe('withProgress', () => {
  it('shows the reports of a solve, erases them and returns the solution', () => {
    const { stream, written } = terminal();
    const space = functionSpace(structuredGrid({ cells: [4] }), lagrange(1));
    const problem = gridOperator(space, diffusion(space, { boundary: [{ dirichlet: 3 }] }));
    const u = withProgress(
      (onProgress) => {
        now = 61_000;
        return solve(problem, { onProgress });
      },
      { stream },
    );
    expect(u.at([0.5])).toBeCloseTo(3, 10);
    expect(written).toContain(`${ERASE}1:01 assembling 5 unknowns`);
    expect(written.at(-1)).toBe(ERASE);
  });

  it.each([
    ['a dumb terminal', 'dumb', true],
    ['a pipe', 'xterm', false],
  ])('writes nothing to %s', (_, term, isTTY) => {
    vi.stubEnv('TERM', term);
    const { stream, written } = terminal(80, isTTY);
    withProgress(
      (show) => {
        show(report);
      },
      { stream },
    );
    expect(written).toEqual([]);
  });

  it('draws a bar on one line that fits, drops a flood of reports, and erases after a failure', () => {
    const { stream, written } = terminal(33);
    const run = () =>
      withProgress(
        (show) => {
          now = 2000;
          for (let i = 0; i < 1000; i++) show({ stage: 'a', message: 'a\nb and more', fraction: 0.25 });
          throw new Error('diverged');
        },
        { stream },
      );
    expect(run).toThrow('diverged');
    expect(written).toEqual([`${ERASE}0:02 ████░░░░░░░░░░░░  25% a b a`, ERASE]);
  });

  it('keeps the line until a promise settles', async () => {
    const { stream, written } = terminal();
    const result = withProgress(
      async (show) => {
        await Promise.resolve();
        now = 1000;
        show(report);
        throw new Error('cancelled');
      },
      { stream },
    );
    await expect(result).rejects.toThrow('cancelled');
    expect(written).toEqual([`${ERASE}0:01 working`, ERASE]);
  });

  it('refuses bad arguments', () => {
    expect(() => withProgress(3 as never)).toThrow('must be a function');
    expect(() => withProgress(() => 1, { stream: 'stdout' as never })).toThrow('like process.stdout');
  });
});
