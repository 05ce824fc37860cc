import { library } from '../../../nodes/index.ts';
import { type JobOutcome, type JobRequest, type Plots, runJob } from '../../engine/assets/jobs.ts';
import { messageOf } from '../../patch/user-error.ts';

export type FromJobWorker =
  | { readonly type: 'progress'; readonly share: number; readonly plots?: Plots }
  | { readonly type: 'done'; readonly outcome: JobOutcome }
  | { readonly type: 'failed'; readonly message: string };

const PROGRESS_INTERVAL_MS = 50;

const reply = (message: FromJobWorker): void => self.postMessage(message);

self.onmessage = ({ data }: MessageEvent<JobRequest>) => {
  let lastReport = 0;
  try {
    const outcome = runJob(library, data, (share, plots) => {
      if (!plots && performance.now() - lastReport < PROGRESS_INTERVAL_MS) return;
      lastReport = performance.now();
      reply({ type: 'progress', share, plots });
    });
    reply({ type: 'done', outcome });
  } catch (error) {
    reply({ type: 'failed', message: messageOf(error) });
  }
};
