import { library } from '../../../nodes/index.ts';
import type { AssetHost, Keyed } from '../../engine/assets/asset-resolver.ts';
import { type JobOutcome, runJob } from '../../engine/assets/jobs.ts';
import { prepareRender, type RenderOptions } from '../../engine/render.ts';
import { wavPieces } from '../../formats/sound/wav-pieces.ts';
import type { WavBits } from '../../formats/sound/wav-writer.ts';
import type { Patch } from '../../patch/patch.ts';
import { messageOf, UserError } from '../../patch/user-error.ts';

export interface BounceSettings extends Pick<RenderOptions, 'sampleRate' | 'duration'> {
  readonly bits: WavBits;
}

export interface BounceOrder {
  readonly patch: Patch;
  readonly settings: BounceSettings;
  /** By `kind:reference`: each asset, or why it did not load. */
  readonly assets: ReadonlyMap<string, Keyed | string>;
  /** Jobs that the page has finished already, by key. */
  readonly outcomes: ReadonlyMap<string, JobOutcome>;
}

export type FromBounceWorker =
  | { readonly type: 'progress'; readonly stage: string; readonly share: number }
  | { readonly type: 'warning'; readonly message: string }
  | { readonly type: 'done'; readonly wav: Blob }
  | { readonly type: 'failed'; readonly message: string };

const reply = (message: FromBounceWorker): void => self.postMessage(message);

function progressOf(stage: string): (share: number) => void {
  let told = -1;
  return (share) => {
    if (share - told < 0.005) return;
    told = share;
    reply({ type: 'progress', stage, share });
  };
}

self.onmessage = async ({ data: { patch, settings, assets, outcomes } }: MessageEvent<BounceOrder>) => {
  const host: AssetHost = {
    async load(reference, kind) {
      const loaded = assets.get(`${kind}:${reference}`) as Keyed | string;
      if (typeof loaded === 'string') throw new UserError(loaded);
      return loaded;
    },
    run: async (request, _progress, _signal, key) =>
      outcomes.get(key) ?? runJob(library, request, progressOf(`Running ${request.type}`)),
  };
  // What the page's own jobs warned of stands on their boxes already.
  const shown = [...outcomes.values()].flatMap(({ warnings = [] }) => warnings);
  const onWarning = (message: string): void => {
    if (!shown.some((warning) => message.endsWith(warning))) reply({ type: 'warning', message });
  };
  try {
    const render = await prepareRender(patch, library, host, { ...settings, onWarning });
    // As blobs, the browser may move the pieces of a long render to the disk.
    const pieces = wavPieces(render, settings.bits, progressOf('Rendering'));
    const blobs = Array.from(pieces, (piece) => new Blob([piece as BlobPart]));
    reply({ type: 'done', wav: new Blob(blobs, { type: 'audio/wav' }) });
  } catch (error) {
    reply({ type: 'failed', message: messageOf(error) });
  }
};
