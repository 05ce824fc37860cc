import type { Asset } from '../../engine/nodes/ports.ts';
import { messageOf, UserError } from '../../patch/user-error.ts';
import type { FromAssetWorker, ToAssetWorker } from './asset-worker.ts';
import AssetWorker from './asset-worker.ts?worker';
import { decodeInBrowser } from './host-decoder.ts';

/** A worker holds on to its decoders' memory, so it waits only this long for another file. */
const IDLE_MS = 1000;

/** Reads files in a worker, one at a time, so that a long one does not freeze the page. */
export class AssetReader {
  private worker: Worker | undefined;
  private idle: ReturnType<typeof setTimeout> | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  read(bytes: Uint8Array, kind: string, name: string, warn = (_: string): void => {}): Promise<Asset> {
    const asset = this.queue.then(() => this.ask(bytes, kind, name, warn));
    // The queue must not keep the last asset in memory.
    this.queue = asset.then(
      () => {},
      () => {},
    );
    return asset;
  }

  private keepAWhile(worker: Worker): void {
    this.worker = worker;
    this.idle = setTimeout(() => {
      worker.terminate();
      this.worker = undefined;
    }, IDLE_MS);
  }

  private ask(
    bytes: Uint8Array,
    kind: string,
    name: string,
    warn: (warning: string) => void,
  ): Promise<Asset> {
    const worker = this.worker ?? new AssetWorker();
    this.worker = undefined;
    clearTimeout(this.idle);
    const send = (message: ToAssetWorker): void => worker.postMessage(message);
    return new Promise((resolve, reject) => {
      // A module that failed to load stays failed in its worker, so the next file gets a fresh one.
      const fail = (message: string): void => {
        worker.terminate();
        reject(new UserError(message));
      };
      worker.onerror = worker.onmessageerror = (event: Event) => {
        event.preventDefault();
        fail(`"${name}": Reading it failed. Try a smaller file, or reload the page.`);
      };
      worker.onmessage = ({ data }: MessageEvent<FromAssetWorker>) => {
        if (data.type === 'warning') return warn(data.warning);
        if (data.type === 'failed') return fail(data.message);
        if (data.type === 'foreign') {
          return decodeInBrowser(data.file)
            .then((sound) => send({ type: 'decoded', sound }))
            .catch((error) => send({ type: 'refused', message: messageOf(error) }));
        }
        worker.onerror = worker.onmessageerror = worker.onmessage = null;
        this.keepAWhile(worker);
        resolve(data.asset);
      };
      send({ type: 'read', bytes, kind, name });
    });
  }
}
