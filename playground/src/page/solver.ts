/** The page's side of the worker. */
import type { Answer, Jobs, Request, Results } from '../worker.js';

/** Runs one job at a time. A worker that is stopped is ended, and the next job gets a new one. */
export class Solver<Kind extends keyof Jobs> {
  #worker?: Worker;
  #isBusy = false;

  constructor(private readonly kind: Kind) {}

  /** `done` is not called for a job that was stopped or replaced. */
  start(job: Jobs[Kind], done: (answer: Answer<Results[Kind]>) => void): void {
    this.stop();
    const worker = (this.#worker ??= new Worker('worker.js', { type: 'module' }));
    worker.onmessage = ({ data }: MessageEvent<Answer<Results[Kind]>>) => {
      this.#isBusy = false;
      done(data);
    };
    worker.onerror = ({ message }) => {
      this.stop();
      done({ error: `The solver could not run: ${message ?? 'worker.js did not load'}.` });
    };
    this.#isBusy = true;
    worker.postMessage({ kind: this.kind, job } satisfies Request<Kind>);
  }

  stop(): void {
    if (!this.#isBusy || !this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}
