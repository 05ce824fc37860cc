import { contentIdOf } from '../../patch/references.ts';
import { type Connection, type Database, type Deleted, type FileRecord, moveToDeleted } from './database.ts';
import { folderOf } from './file-titles.ts';

/** The user's files. One copy of the bytes serves every name. What cannot be stored is held in memory. */
export class FileStorage {
  private readonly unstored = new Map<string, { record: FileRecord; bytes: Uint8Array }>();

  constructor(private readonly database: Database) {}

  /** Whether closing the tab would lose a file. */
  get hasUnstored(): boolean {
    return this.unstored.size > 0;
  }

  async list(): Promise<FileRecord[]> {
    const stored = (await this.database.read((connection) => connection.getAll('files'))) ?? [];
    return [
      ...stored.filter(({ reference }) => !this.unstored.has(reference)),
      ...[...this.unstored.values()].map(({ record }) => record),
    ];
  }

  async find(reference: string): Promise<FileRecord | undefined> {
    return (
      this.unstored.get(reference)?.record ??
      this.database.read((connection) => connection.get('files', reference))
    );
  }

  /** The files with the same content as this reference. */
  async twinsOf(reference: string): Promise<FileRecord[]> {
    const folder = folderOf(reference);
    const read = (connection: Connection): Promise<FileRecord[]> =>
      connection.getAll('files', IDBKeyRange.bound(folder, `${folder}\uffff`));
    const held = [...this.unstored.values()].map(({ record }) => record);
    return [
      ...held.filter((record) => record.reference.startsWith(folder)),
      ...((await this.database.read(read)) ?? []),
    ];
  }

  /** Finds the content under any name. */
  async bytesOf(reference: string): Promise<Uint8Array | undefined> {
    const id = contentIdOf(reference);
    if (!id) return undefined;
    const held = [...this.unstored.values()].find(({ record }) => contentIdOf(record.reference) === id);
    return held?.bytes ?? this.database.read((connection) => connection.get('contents', id));
  }

  async put(record: FileRecord, bytes: Uint8Array): Promise<void> {
    const id = contentIdOf(record.reference) as string;
    // A view is stored with the whole buffer behind it, which may be a bundle.
    const own = bytes.byteLength < bytes.buffer.byteLength ? bytes.slice() : bytes;
    this.unstored.set(record.reference, { record, bytes: own });
    const stored = await this.database.write(async (connection) => {
      const isNew = (await connection.getKey('contents', id)) === undefined;
      const change = connection.transaction(['files', 'deletedFiles', 'contents'], 'readwrite');
      await Promise.all([
        change.done,
        change.objectStore('files').put(record),
        change.objectStore('deletedFiles').delete(record.reference),
        isNew && change.objectStore('contents').put(own, id),
      ]);
    });
    if (stored) this.unstored.delete(record.reference);
  }

  /** Tries again to store what is only in memory, since there may be room now. */
  async storeAgain(): Promise<void> {
    for (const { record, bytes } of [...this.unstored.values()]) await this.put(record, bytes);
  }

  async listDeleted(): Promise<Deleted<FileRecord>[]> {
    return (await this.database.read((connection) => connection.getAll('deletedFiles'))) ?? [];
  }

  /** Moves it among the deleted, where patches still find its bytes. Says whether there was room to. */
  async remove(reference: string): Promise<boolean> {
    await this.storeAgain();
    if (this.unstored.has(reference)) return false;
    return this.database.write((connection) => moveToDeleted(connection, 'files', reference));
  }

  /** Deletes it for good, wherever it is. Its bytes go with their last name. */
  async erase(reference: string): Promise<void> {
    const id = contentIdOf(reference) as string;
    this.unstored.delete(reference);
    await this.database.write(async (connection) => {
      const change = connection.transaction(['files', 'deletedFiles', 'contents'], 'readwrite');
      const lists = [change.objectStore('files'), change.objectStore('deletedFiles')];
      async function erase(): Promise<void> {
        await Promise.all(lists.map((list) => list.delete(reference)));
        const others = (await Promise.all(lists.map((list) => list.getAllKeys()))).flat();
        if (!others.some((other) => contentIdOf(other) === id))
          await change.objectStore('contents').delete(id);
      }
      await Promise.all([change.done, erase()]);
    });
  }
}
