import type { Sound } from '../../dsp/core/sound.ts';
import type { Asset } from '../../engine/nodes/ports.ts';
import { readAsset } from '../../formats/assets.ts';
import type { ForeignFile, HostDecoder } from '../../formats/sound/read.ts';
import { messageOf, UserError } from '../../patch/user-error.ts';

export type ToAssetWorker =
  | { readonly type: 'read'; readonly bytes: Uint8Array; readonly kind: string; readonly name: string }
  | { readonly type: 'decoded'; readonly sound: Sound }
  | { readonly type: 'refused'; readonly message: string };

export type FromAssetWorker =
  | { readonly type: 'warning'; readonly warning: string }
  | { readonly type: 'foreign'; readonly file: ForeignFile }
  | { readonly type: 'done'; readonly asset: Asset }
  | { readonly type: 'failed'; readonly message: string };

const reply = (message: FromAssetWorker, transfer: Transferable[] = []): void =>
  self.postMessage(message, { transfer });

let asked: { resolve(sound: Sound): void; reject(error: UserError): void } | undefined;

/** A worker has no Web Audio. */
const askPage: HostDecoder = (file) =>
  new Promise((resolve, reject) => {
    asked = { resolve, reject };
    reply({ type: 'foreign', file });
  });

self.onmessage = async ({ data }: MessageEvent<ToAssetWorker>) => {
  if (data.type === 'decoded') return asked?.resolve(data.sound);
  if (data.type === 'refused') return asked?.reject(new UserError(data.message));
  try {
    const warn = (warning: string): void => reply({ type: 'warning', warning });
    const asset = await readAsset<Asset>(data.bytes, data.kind, data.name, warn, askPage);
    const channels = asset.kind === 'sound' ? (asset as Sound).channels : [];
    reply({ type: 'done', asset }, [...new Set(channels.map(({ buffer }) => buffer))]);
  } catch (error) {
    reply({ type: 'failed', message: messageOf(error) });
  }
};
