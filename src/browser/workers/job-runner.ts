import type { JobRunner } from '../../engine/assets/job-cache.ts';
import type { JobOutcome, JobProgress, JobRequest } from '../../engine/assets/jobs.ts';
import { MOST_JOBS_AT_ONCE } from '../../patch/limits.ts';
import { UserError } from '../../patch/user-error.ts';
import type { FromJobWorker } from './job-worker.ts';
// By its address, so that a bundler which meets the built library copies the worker as it is.
import workerUrl from './job-worker.ts?worker&url';

/** A worker holds on to the memory of its largest job, so it waits only this long for another. */
export const IDLE_MS = 20_000;

class Crash extends UserError {}

/** Runs each job in a worker of its own, so that cancelling can simply end the worker. */
export class WorkerJobRunner implements JobRunner {
  /** Hears of a crash that is about to be made good by a second try. */
  onCrash: (request: JobRequest) => void = () => {};
  /** Kept from the last job, since its code is already optimised. */
  private spare: Worker | undefined;
  private idle: ReturnType<typeof setTimeout> | undefined;
  private running = 0;
  private readonly waiting: (() => void)[] = [];

  async run(request: JobRequest, progress: JobProgress, signal: AbortSignal): Promise<JobOutcome> {
    if (this.running < MOST_JOBS_AT_ONCE) this.running++;
    else await new Promise<void>((start) => this.waiting.push(start));
    try {
      return await this.attemptTwice(request, progress, signal);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  private async attemptTwice(
    request: JobRequest,
    progress: JobProgress,
    signal: AbortSignal,
  ): Promise<JobOutcome> {
    try {
      return await this.attempt(request, progress, signal);
    } catch (error) {
      if (!(error instanceof Crash)) throw error;
      this.onCrash(request);
      return this.attempt(request, progress, signal);
    }
  }

  private keepSpare(worker: Worker | undefined): void {
    this.spare?.terminate();
    this.spare = worker;
    clearTimeout(this.idle);
    if (worker) this.idle = setTimeout(() => this.keepSpare(undefined), IDLE_MS);
  }

  private attempt(request: JobRequest, progress: JobProgress, signal: AbortSignal): Promise<JobOutcome> {
    signal.throwIfAborted();
    const worker = this.spare ?? new Worker(workerUrl, { type: 'module' });
    this.spare = undefined;
    return new Promise((resolve, reject) => {
      const fail = (reason: unknown): void => {
        signal.removeEventListener('abort', cancel);
        worker.terminate();
        if (this.spare === worker) this.spare = undefined;
        reject(reason);
      };
      const cancel = (): void => fail(signal.reason);
      const crash = (event: Event): void => {
        event.preventDefault();
        fail(
          new Crash(
            'The background worker stopped, and again on a second try. Try with less sound, or reload the page.',
          ),
        );
      };
      signal.addEventListener('abort', cancel);
      worker.onerror = crash;
      worker.onmessageerror = crash;
      worker.onmessage = ({ data }: MessageEvent<FromJobWorker>) => {
        if (data.type === 'progress') return progress(data.share, data.plots);
        if (data.type === 'failed') return fail(new UserError(data.message));
        signal.removeEventListener('abort', cancel);
        this.keepSpare(worker);
        resolve(data.outcome);
      };
      worker.postMessage(request);
    });
  }
}
