import type { Answers, Reply, Report, Request } from './protocol.js';

export class Cancelled extends Error {}

/** The page's end of the worker. It answers one request at a time. */
export class Engine {
  #worker: Worker | undefined;
  #reject: ((error: Error) => void) | undefined;
  readonly #onReport: (report: Report) => void;

  constructor(onReport: (report: Report) => void) {
    this.#onReport = onReport;
  }

  ask<R extends Request>(request: R): Promise<Answers[R['type']]> {
    const worker = (this.#worker ??= new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' }));
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      worker.onerror = () => this.stop(new Error('The worker failed to load or ran out of memory; reload the page'));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('report' in data) this.#onReport(data.report);
        else if ('error' in data) reject(new Error(data.error));
        else resolve(data.answer as Answers[R['type']]);
      };
      worker.postMessage(request);
    });
  }

  /** Ends the worker, which stops any work at once and frees its memory. */
  stop(reason: Error = new Cancelled()): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#reject?.(reason);
  }
}
