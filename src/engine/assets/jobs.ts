import { Random, seedFor } from '../../dsp/core/random.ts';
import type { JobContext, Library } from '../nodes/node.ts';
import type { Plot } from '../nodes/plot.ts';
import type { Asset } from '../nodes/ports.ts';
import type { Settings } from './settings.ts';

/** Plain data, so that it can be posted to a worker. */
export interface JobRequest {
  readonly type: string;
  readonly settings: Settings;
  readonly seed: number;
}

export type Plots = Readonly<Record<string, Plot>>;

export interface JobOutcome {
  readonly outlets: Readonly<Record<string, Asset | undefined>>;
  readonly plots?: Plots;
  readonly warnings?: readonly string[];
}

export type JobProgress = (share: number, plots?: Plots) => void;

/** Runs a node's job on the calling thread. */
export function runJob(
  library: Library,
  { type, settings, seed }: JobRequest,
  progress: JobProgress,
): JobOutcome {
  const definition = library.get(type);
  if (!definition?.job) throw new Error(`${type} has no job.`);
  return definition.job({
    params: settings,
    random: new Random(seedFor(type, seed)),
    progress,
  } as JobContext);
}
