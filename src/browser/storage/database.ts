import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Recorded } from '../../dsp/core/take.ts';
import type { Hertz } from '../../dsp/core/units.ts';
import { messageOf } from '../../patch/user-error.ts';
import { Store } from '../store.ts';

/** A recording, model or other asset of the user's. Its bytes are in `contents`. */
export interface FileRecord {
  readonly reference: string;
  readonly kind: string;
  readonly title: string;
  /** Its name in links and bundles, once it has been renamed. */
  readonly name?: string;
  readonly size: number;
  /** In milliseconds since 1970, like every time here. */
  readonly changed: number;
}

export interface PatchRecord {
  readonly id: string;
  readonly kind: 'patch' | 'subpatch';
  readonly title: string;
  /** As in a patch file, so that the file's migrations serve the database too. */
  readonly text: string;
  readonly changed: number;
  /** Stands for one spell of editing in one tab. */
  readonly writer: string;
  /** When it entered the library, which numbers patches of one title. The storage fills it in. */
  readonly created?: number;
}

export type VersionRecord = Pick<PatchRecord, 'id' | 'text' | 'changed'>;

/** What to reopen: a patch in the library, or the text of one that has not been edited. */
export type Bookmark = { readonly id: string } | { readonly text: string };

/** Something that can still be restored. A patch's versions and a file's bytes stay where they were. */
export type Deleted<T> = T & { readonly deleted: number };

/** The node that a take belongs to. */
export interface TakeOwner {
  /** The id of its patch in the library. */
  readonly patch: string;
  readonly node: string;
  readonly param: string;
}

/** A stretch of the live output, as the samples of a 24-bit stereo WAV file. */
export interface TapePart {
  readonly kind: 'tape';
  readonly sampleRate: Hertz;
  readonly samples: Uint8Array;
}

/** A stretch of a recording that is under way. Those of one take are joined in the order of `index`. */
export interface TakePart {
  readonly take: string;
  readonly index: number;
  readonly title: string;
  readonly content: Recorded | TapePart;
  readonly owner?: TakeOwner;
}

interface Schema extends DBSchema {
  files: { key: string; value: FileRecord };
  contents: { key: string; value: Uint8Array };
  patches: { key: string; value: PatchRecord };
  versions: { key: [id: string, changed: number]; value: VersionRecord };
  bookmarks: { key: 'last'; value: Bookmark };
  deletedPatches: { key: string; value: Deleted<PatchRecord> };
  deletedFiles: { key: string; value: Deleted<FileRecord> };
  takes: { key: [take: string, index: number]; value: TakePart };
}

export type Connection = IDBPDatabase<Schema>;

const NAME = 'timbrel';

/** Entry n turns version n into version n + 1, so the database's version is their number. */
const MIGRATIONS: readonly ((connection: Connection) => void)[] = [
  (connection) => {
    connection.createObjectStore('files', { keyPath: 'reference' });
    connection.createObjectStore('contents');
    connection.createObjectStore('patches', { keyPath: 'id' });
    connection.createObjectStore('versions', { keyPath: ['id', 'changed'] });
    connection.createObjectStore('bookmarks');
  },
  (connection) => {
    connection.createObjectStore('deletedPatches', { keyPath: 'id' });
    connection.createObjectStore('deletedFiles', { keyPath: 'reference' });
    connection.createObjectStore('takes', { keyPath: ['take', 'index'] });
  },
];

/** The keys of `versions` or `takes` that start with this id. */
export const keysOf = (id: string): IDBKeyRange => IDBKeyRange.bound([id, -Infinity], [id, Infinity]);

const DELETED = { patches: 'deletedPatches', files: 'deletedFiles' } as const;

export async function moveToDeleted(
  connection: Connection,
  store: keyof typeof DELETED,
  key: string,
): Promise<void> {
  const change = connection.transaction([store, DELETED[store]], 'readwrite');
  const record = await change.objectStore(store).get(key);
  await Promise.all([
    change.done,
    record && change.objectStore(DELETED[store]).put({ ...record, deleted: Date.now() }),
    change.objectStore(store).delete(key),
  ]);
}

const BLOCKED = 'This browser does not let Timbrel store anything.';
const CAUSES: Readonly<Record<string, string>> = {
  QuotaExceededError: "The browser's storage is full.",
  VersionError: 'The library in this browser is from a newer Timbrel. Reload the page to update.',
  SecurityError: BLOCKED,
  ReferenceError: BLOCKED,
};

const knownCause = (error: unknown): string | undefined => CAUSES[(error as Error)?.name];

/** IndexedDB, which may be full, blocked or gone at any time. It changes when any tab writes. */
export class Database extends Store {
  /** Hears why a read or a write failed. */
  onTrouble: (cause: string) => void = () => {};
  private connection: Promise<Connection> | undefined;
  private readonly otherTabs = new BroadcastChannel(NAME);

  constructor() {
    super();
    this.otherTabs.onmessage = () => this.changed();
  }

  /** Gives undefined if the storage fails. The action may be run twice. */
  async read<T>(action: (connection: Connection) => Promise<T>): Promise<T | undefined> {
    try {
      return await this.attempt(action).catch((error) =>
        knownCause(error) ? Promise.reject(error) : this.attempt(action),
      );
    } catch (error) {
      this.onTrouble(knownCause(error) ?? `The browser's storage failed: ${messageOf(error)}`);
      return undefined;
    }
  }

  /** Says whether it worked. */
  async write(action: (connection: Connection) => Promise<unknown>): Promise<boolean> {
    const written = await this.writeUnannounced(action);
    if (written) this.otherTabs.postMessage('changed');
    return written;
  }

  /** For what no other tab shows. */
  async writeUnannounced(action: (connection: Connection) => Promise<unknown>): Promise<boolean> {
    return (await this.read((connection) => action(connection).then(() => true))) ?? false;
  }

  /** A browser can lose a connection without closing it, so one that fails for no known cause is not used again. */
  private async attempt<T>(action: (connection: Connection) => Promise<T>): Promise<T> {
    this.connection ??= this.connect();
    const opening = this.connection;
    let connection: Connection | undefined;
    try {
      connection = await opening;
      return await action(connection);
    } catch (error) {
      if (!connection || !knownCause(error)) this.drop(opening);
      throw error;
    }
  }

  private connect(): Promise<Connection> {
    const opening: Promise<Connection> = openDB<Schema>(NAME, MIGRATIONS.length, {
      upgrade(old, version) {
        for (const migrate of MIGRATIONS.slice(version)) migrate(old);
      },
      // A newer Timbrel in another tab must not wait for this one.
      blocking: () => this.drop(opening),
      terminated: () => this.drop(opening),
    });
    return opening;
  }

  private drop(opening: Promise<Connection>): void {
    if (this.connection === opening) this.connection = undefined;
    opening.then((connection) => connection.close()).catch(() => {});
  }
}
