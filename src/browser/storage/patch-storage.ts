import { Store } from '../store.ts';
import {
  type Bookmark,
  type Connection,
  type Database,
  type Deleted,
  keysOf,
  moveToDeleted,
  type PatchRecord,
  type VersionRecord,
} from './database.ts';

/** Within one spell of editing, an earlier version is kept at least this often. */
const VERSION_INTERVAL_MS = 2 * 60_000;
export const MOST_VERSIONS = 100;
/** So many of the latest are never thinned out. */
const RECENT_VERSIONS = 50;

export type Version = Omit<VersionRecord, 'id'>;

export interface SaveOptions {
  /** The text that the writer started from. */
  readonly base?: string;
  /** Makes this the patch that the next visit opens. */
  readonly bookmark?: boolean;
  /** States since the last write that must become versions, the oldest first. */
  readonly versions?: readonly Version[];
}

/** `conflict` means that someone else has changed the patch meanwhile, and nothing was written. */
export type SaveOutcome = 'stored' | 'unstored' | 'conflict';

export const randomId = (): string => crypto.getRandomValues(new Uint32Array(3)).join('-');

/** The user's patches and subpatches, with their earlier versions. What cannot be stored is held in memory. */
export class PatchStorage extends Store {
  private readonly unstored = new Map<string, { record: PatchRecord; options: SaveOptions }>();

  constructor(private readonly database: Database) {
    super();
    database.subscribe(() => this.changed());
  }

  /** Whether closing the tab would lose a patch. */
  get hasUnstored(): boolean {
    return this.unstored.size > 0;
  }

  /** The latest first. */
  async list(): Promise<PatchRecord[]> {
    const stored = (await this.database.read((connection) => connection.getAll('patches'))) ?? [];
    return [
      ...stored.filter(({ id }) => !this.unstored.has(id)),
      ...[...this.unstored.values()].map(({ record }) => record),
    ].sort((a, b) => b.changed - a.changed);
  }

  async find(id: string): Promise<PatchRecord | undefined> {
    return this.unstored.get(id)?.record ?? this.database.read((connection) => connection.get('patches', id));
  }

  /** The latest first. */
  async versions(id: string): Promise<VersionRecord[]> {
    const all = await this.database.read((connection) => connection.getAll('versions', keysOf(id)));
    return all?.reverse() ?? [];
  }

  /** Goes through the earlier versions of every patch, the deleted ones too, without holding them all at once. */
  async eachVersion(visit: (version: VersionRecord) => void): Promise<boolean> {
    const read = await this.database.read(async (connection) => {
      for await (const { value } of connection.transaction('versions').store) visit(value);
      return true;
    });
    return read ?? false;
  }

  /** False only if it is known to be gone, and not if the storage fails. */
  async has(id: string): Promise<boolean> {
    if (this.unstored.has(id)) return true;
    return (await this.database.read((connection) => connection.count('patches', id))) !== 0;
  }

  async save(record: PatchRecord, given: SaveOptions = {}): Promise<SaveOutcome> {
    const owed = this.unstored.get(record.id)?.options.versions ?? [];
    const options = { ...given, versions: [...owed, ...(given.versions ?? [])].slice(-MOST_VERSIONS) };
    let outcome = 'unstored' as SaveOutcome;
    await this.database.write(async (connection) => {
      outcome = await store(connection, record, options);
    });
    if (outcome === 'unstored') this.unstored.set(record.id, { record, options });
    else this.unstored.delete(record.id);
    this.changed();
    return outcome;
  }

  /** Saves under the record's id, or after a conflict as a new patch. Gives the id that it went under. */
  async saveOrFork(record: PatchRecord, options: SaveOptions): Promise<string> {
    if ((await this.save(record, options)) !== 'conflict') return record.id;
    const id = randomId();
    await this.save({ ...record, id }, options);
    return id;
  }

  /** Tries again to store what is only in memory, since there may be room now. */
  async storeAgain(): Promise<void> {
    for (const id of [...this.unstored.keys()]) {
      const held = this.unstored.get(id);
      if (held) await this.saveOrFork(held.record, { base: held.options.base });
    }
  }

  /** The latest first. */
  async listDeleted(): Promise<Deleted<PatchRecord>[]> {
    const all = await this.database.read((connection) => connection.getAll('deletedPatches'));
    return all?.sort((a, b) => b.deleted - a.deleted) ?? [];
  }

  /** Moves it among the deleted, and says whether there was room to. */
  async remove(id: string): Promise<boolean> {
    await this.storeAgain();
    if (this.unstored.has(id)) return false;
    return this.change((connection) => moveToDeleted(connection, 'patches', id));
  }

  async restore(id: string): Promise<void> {
    await this.change(async (connection) => {
      const change = connection.transaction(['patches', 'deletedPatches'], 'readwrite');
      const { deleted, ...record } = (await change.objectStore('deletedPatches').get(id)) ?? {};
      await Promise.all([
        change.done,
        deleted !== undefined && change.objectStore('patches').put(record as PatchRecord),
        change.objectStore('deletedPatches').delete(id),
      ]);
    });
  }

  /** Deletes it for good, with its versions, wherever it is. */
  async erase(id: string): Promise<void> {
    this.unstored.delete(id);
    await this.change((connection) => {
      const change = connection.transaction(['patches', 'deletedPatches', 'versions'], 'readwrite');
      return Promise.all([
        change.done,
        change.objectStore('patches').delete(id),
        change.objectStore('deletedPatches').delete(id),
        change.objectStore('versions').delete(keysOf(id)),
      ]);
    });
  }

  bookmark(): Promise<Bookmark | undefined> {
    return this.database.read((connection) => connection.get('bookmarks', 'last'));
  }

  async setBookmark(bookmark: Bookmark): Promise<void> {
    await this.database.write((connection) => connection.put('bookmarks', bookmark, 'last'));
  }

  private async change(action: (connection: Connection) => Promise<unknown>): Promise<boolean> {
    const written = await this.database.write(action);
    this.changed();
    return written;
  }
}

/** Among the older versions, the place of the one that lasted least long. So a busy hour does not push out last week. */
function briefest(times: readonly number[]): number {
  const spans = times.slice(0, -RECENT_VERSIONS).map((time, i) => times[i + 1] - time);
  return spans.indexOf(Math.min(...spans));
}

/** The check and the write are one transaction, so no other tab can come between them. */
async function store(
  connection: Connection,
  record: PatchRecord,
  options: SaveOptions,
): Promise<SaveOutcome> {
  const { id, text, writer } = record;
  const change = connection.transaction(['patches', 'deletedPatches', 'versions', 'bookmarks'], 'readwrite');
  const [patches, versions] = [change.objectStore('patches'), change.objectStore('versions')];

  async function keepVersions(old: PatchRecord): Promise<void> {
    const times = (await versions.getAllKeys(keysOf(id))).map(([, time]) => time);
    const latest = (): number => times.at(-1) ?? -Infinity;
    const isDue = old.writer !== writer || old.changed - latest() >= VERSION_INTERVAL_MS;
    for (const version of [...(isDue && old.text !== text ? [old] : []), ...(options.versions ?? [])]) {
      if (times.length > 0 && (await versions.get([id, latest()]))?.text === version.text) continue;
      times.push(Math.max(version.changed, latest() + 1));
      await versions.put({ id, text: version.text, changed: latest() });
    }
    while (times.length > MOST_VERSIONS) await versions.delete([id, times.splice(briefest(times), 1)[0]]);
  }

  async function write(): Promise<SaveOutcome> {
    const { base, bookmark } = options;
    // An edit brings back a patch that another tab has deleted.
    const deleted = change.objectStore('deletedPatches');
    const old = (await patches.get(id)) ?? (await deleted.get(id));
    if (old && old.writer !== writer && old.text !== base && old.text !== text) return 'conflict';
    await patches.put({ ...record, created: old?.created ?? old?.changed ?? record.changed });
    if (old && 'deleted' in old) await deleted.delete(id);
    if (bookmark) await change.objectStore('bookmarks').put({ id }, 'last');
    await keepVersions(old ?? { ...record, text: base ?? text, writer: '' });
    return 'stored';
  }
  const [outcome] = await Promise.all([write(), change.done]);
  return outcome;
}
