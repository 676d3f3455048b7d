import { afterEach, describe, expect, it, vi } from 'vitest';
import { runTask, runTaskAsync, type Progress, type Task } from '../../src/base/progress.js';

function* twoSteps(): Task<string> {
  yield { stage: 'work', message: 'first' };
  yield;
  yield { stage: 'work', message: 'second' };
  return 'done';
}

function* endless(onClose: () => void): Task<void> {
  try {
    for (;;) yield { stage: 'work', message: 'again' };
  } finally {
    onClose();
  }
}

afterEach(() => vi.unstubAllGlobals());

describe.each([
  ['runTask', (...given: Parameters<typeof runTask>) => Promise.resolve().then(() => runTask(...given))],
  ['runTaskAsync', runTaskAsync],
])('%s', (_, run) => {
  it('passes on the news and returns the result', async () => {
    const messages: string[] = [];
    expect(await run(twoSteps(), { onProgress: ({ message }: Progress) => messages.push(message) })).toBe('done');
    expect(messages).toEqual(['first', 'second']);
  });

  it('closes the task when the listener throws', async () => {
    const onClose = vi.fn();
    const onProgress = () => {
      throw new Error('enough');
    };
    await expect(run(endless(onClose), { onProgress })).rejects.toThrow('enough');
    expect(onClose).toHaveBeenCalledOnce();
  });

  it('refuses a listener that is no function', async () => {
    await expect(run(twoSteps(), { onProgress: true as never })).rejects.toThrow('onProgress must be a function');
  });
});

describe('cancelling', () => {
  it.each(['with', 'without'])('lets a timer abort endless work %s setImmediate', async (mode) => {
    if (mode === 'without') vi.stubGlobal('setImmediate', undefined);
    const controller = new AbortController();
    const onClose = vi.fn();
    setTimeout(() => {
      controller.abort('bored');
    }, 20);
    const run = runTaskAsync(endless(onClose), { signal: controller.signal });
    await expect(run).rejects.toMatchObject({ code: 'aborted', cause: 'bored' });
    expect(onClose).toHaveBeenCalledOnce();
  });

  it('does no work under a signal that is aborted already', async () => {
    const onProgress = vi.fn();
    const run = runTaskAsync(twoSteps(), { signal: AbortSignal.abort(), onProgress });
    await expect(run).rejects.toMatchObject({ code: 'aborted' });
    expect(onProgress).not.toHaveBeenCalled();
  });

  it('refuses a controller given for its signal', async () => {
    await expect(runTaskAsync(twoSteps(), { signal: new AbortController() as never })).rejects.toThrow('signal must');
  });
});
