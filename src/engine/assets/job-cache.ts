import { UserError } from '../../patch/user-error.ts';
import type { JobOutcome, JobProgress, JobRequest, Plots } from './jobs.ts';

export interface JobRunner {
  /** Rejects with the signal's reason when it is aborted. The key stands for all that the result depends on. */
  run(request: JobRequest, progress: JobProgress, signal: AbortSignal, key: string): Promise<JobOutcome>;
}

/**
 * How a node's assets and its job stand. It is `waiting` while it has not been given an asset it needs, `loading`
 * while its files are read, and `stale` while a node before it is not ready. Only a `ready` result is current.
 */
export interface AssetStatus {
  readonly state: 'waiting' | 'loading' | 'stale' | 'working' | 'ready' | 'failed';
  readonly progress?: number;
  readonly message?: string;
  readonly warnings?: readonly string[];
  readonly plots?: Plots;
}

export class Job {
  status: AssetStatus = { state: 'working', progress: 0 };
  readonly outcome: Promise<JobOutcome>;
  private readonly controller = new AbortController();

  constructor(
    readonly key: string,
    request: JobRequest,
    runner: JobRunner,
    onChange: () => void,
  ) {
    const update = (status: AssetStatus): void => {
      this.status = status;
      onChange();
    };
    const progress: JobProgress = (share, plots) =>
      update({ state: 'working', progress: share, plots: plots ?? this.status.plots });
    this.outcome = runner.run(request, progress, this.controller.signal, key);
    this.outcome.then(
      ({ plots, warnings }) => update({ state: 'ready', plots, warnings }),
      () => update({ state: 'failed' }),
    );
  }

  cancel(): void {
    this.controller.abort(new UserError('It was cancelled.'));
  }
}

/** Finished jobs that no node uses, kept so that undo is instant. */
const SPARE_JOBS = 8;

/** Runs each job once, however many nodes ask for it, and stops those that none wants any more. */
export class JobCache {
  private readonly jobs = new Map<string, Job>();
  private readonly claims = new Map<string, Job>();

  constructor(
    private readonly runner: JobRunner,
    private readonly onChange: () => void,
  ) {}

  of(node: string): Job | undefined {
    return this.claims.get(node);
  }

  claimants(): string[] {
    return [...this.claims.keys()];
  }

  claim(node: string, key: string, request: JobRequest): Job {
    const job = this.jobs.get(key) ?? new Job(key, request, this.runner, this.onChange);
    this.jobs.delete(key);
    this.jobs.set(key, job);
    this.claims.set(node, job);
    this.prune();
    this.onChange();
    return job;
  }

  /** Gives another node a claim on this one's job. */
  share(node: string, other: string): void {
    const job = this.claims.get(node);
    if (job) this.claims.set(other, job);
  }

  /** Lets go of the node's job. One that was cancelled or failed runs afresh when it is claimed again. */
  release(node: string): void {
    this.claims.delete(node);
    this.prune();
  }

  /** Ends the jobs that no node has claimed, but for the latest few that are finished. */
  prune(spares = SPARE_JOBS): void {
    const claimed = new Set(this.claims.values());
    const spare = [...this.jobs.values()].filter((job) => !claimed.has(job));
    const kept = spare
      .filter((job) => job.status.state === 'ready')
      .reverse()
      .slice(0, spares);
    for (const job of spare) {
      if (kept.includes(job)) continue;
      job.cancel();
      this.jobs.delete(job.key);
    }
  }
}
