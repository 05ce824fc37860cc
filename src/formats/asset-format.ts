import type { HostDecoder } from './sound/read.ts';

/** What every asset has; the engine's `Asset`, which this layer cannot see. */
export interface Storable {
  readonly kind: string;
}

export interface AssetFormat<T extends Storable = Storable> {
  readonly kind: T['kind'];
  /** The ending for a file that `write` makes, with its dot. */
  readonly extension: string;
  /** For messages, where it reads more than that ending says. */
  readonly reads?: string;
  /** Whether the content looks like this format. A file's name is never trusted. */
  recognises(bytes: Uint8Array): boolean;
  /** A looser test, for a file that should be of this kind and that no format recognises. */
  resembles?(bytes: Uint8Array): boolean;
  /** Throws a `UserError` that says what is wrong, without the file's name. */
  read(bytes: Uint8Array, warn: (warning: string) => void, hostDecoder?: HostDecoder): T | Promise<T>;
  /** Loses nothing that `read` would give back. */
  write?(asset: T): Uint8Array;
}
