import { library } from '../../../nodes/index.ts';
import type { AssetHost } from '../../engine/assets/asset-resolver.ts';
import { withVariants } from '../../engine/assets/cue-variants.ts';
import type { JobCache } from '../../engine/assets/job-cache.ts';
import { namedAssets } from '../../engine/assets/named-assets.ts';
import { compile } from '../../engine/compile/compile.ts';
import type { Patch } from '../../patch/patch.ts';
import { messageOf, UserError } from '../../patch/user-error.ts';
import type { BounceOrder, BounceSettings, FromBounceWorker } from './bounce-worker.ts';
import BounceWorker from './bounce-worker.ts?worker';

export interface BounceContext {
  readonly assets: Pick<AssetHost, 'load'>;
  /** The player's, so that a model is not trained a second time. */
  readonly jobs: JobCache;
  readonly signal: AbortSignal;
  onProgress(stage: string, share: number): void;
  onWarning(message: string): void;
}

/** Renders a patch to a WAV file in a worker, exactly as the command line would. */
export async function bounce(patch: Patch, settings: BounceSettings, context: BounceContext): Promise<Blob> {
  const { signal } = context;
  const order = await orderFor(patch, settings, context);
  signal.throwIfAborted();
  const worker = new BounceWorker();
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      worker.onerror = () =>
        reject(new UserError('The background worker stopped. Try again, or a shorter length.'));
      worker.onmessage = ({ data }: MessageEvent<FromBounceWorker>) => {
        if (data.type === 'progress') context.onProgress(data.stage, data.share);
        else if (data.type === 'warning') context.onWarning(data.message);
        else if (data.type === 'done') resolve(data.wav);
        else reject(new UserError(data.message));
      };
      worker.postMessage(order);
    });
  } finally {
    worker.terminate();
  }
}

async function orderFor(
  patch: Patch,
  settings: BounceSettings,
  context: BounceContext,
): Promise<BounceOrder> {
  const { assets, jobs } = context;
  const loading = namedAssets(withVariants(compile(patch, library).graph, library), library).map(
    async ({ reference, kind }) =>
      [`${kind}:${reference}`, await assets.load(reference, kind).catch(messageOf)] as const,
  );
  const loaded = new Map(await Promise.all(loading));
  const finished = jobs
    .claimants()
    .flatMap((node) => jobs.of(node) ?? [])
    .filter((job) => job.status.state === 'ready')
    .map(async (job) => [job.key, await job.outcome] as const);
  return { patch, settings, assets: loaded, outcomes: new Map(await Promise.all(finished)) };
}
