import type { Keyed } from '../../engine/assets/asset-resolver.ts';
import type { Asset } from '../../engine/nodes/ports.ts';
import { kindOfFile, writeAsset } from '../../formats/assets.ts';
import { FACTORY_INDEX, type FactoryEntry, findFactoryEntry } from '../../formats/factory.ts';
import { contentHash } from '../../patch/content-hash.ts';
import { freeTitle } from '../../patch/edits.ts';
import { checkSize, FILE_LIMIT } from '../../patch/limits.ts';
import { contentIdOf, lastPartOf, libraryReference, safeFileName } from '../../patch/references.ts';
import { UserError } from '../../patch/user-error.ts';
import { Store } from '../store.ts';
import { AssetReader } from '../workers/asset-reader.ts';
import { Database, type FileRecord } from './database.ts';
import { download, type NamedFile } from './download.ts';
import { FileStorage } from './file-storage.ts';
import { endingOf, fileTitles, folderOf, travellingReference } from './file-titles.ts';

/** An asset that a parameter can be set to. */
export interface AssetChoice {
  readonly reference: string;
  readonly kind: string;
  readonly title: string;
  readonly origin: 'factory' | 'library';
  readonly credit?: string;
}

async function fetchFactoryFile(file: string): Promise<Response> {
  const response = await fetch(`factory/${file}`).catch(() => undefined);
  if (!response?.ok) throw new UserError(`The factory file "${file}" did not load. Check the connection.`);
  return response;
}

/** The bytes of a file that the user chose or dropped. */
export async function bytesOfFile(file: File): Promise<Uint8Array> {
  checkSize(`"${file.name}"`, file.size, FILE_LIMIT);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new UserError(`"${file.name}" could not be read. It may have been moved, or be a folder.`);
  }
}

/** A renamed file is read again, since a sound carries its name into warnings. */
const idOf = (reference: string, kind: string): string =>
  `${kind}:${reference}:${fileTitles.fileName(reference)}`;

/** The assets of the factory and of the user's library, by reference. It changes when the library does. */
export class BrowserAssets extends Store {
  readonly database = new Database();
  readonly files = new FileStorage(this.database);
  /** Hears what is odd about a file that was still usable. */
  onWarning: (warning: string) => void = () => {};
  private readonly loaded = new Map<string, Promise<Keyed>>();
  private readonly reader = new AssetReader();
  private index: Promise<FactoryEntry[]> | undefined;
  private titled: Promise<void> | undefined;
  /** One at a time, so that no two take the same free name. */
  private naming: Promise<unknown> = Promise.resolve();

  constructor() {
    super();
    this.database.subscribe(() => {
      this.titled = this.readTitles();
      this.changed();
    });
  }

  factoryIndex(): Promise<FactoryEntry[]> {
    this.index ??= fetchFactoryFile(FACTORY_INDEX).then((response) => response.json());
    this.index.catch(() => {
      this.index = undefined;
    });
    return this.index;
  }

  /** The factory's assets of a kind, and then the user's in the order of their titles. */
  async choices(kind: string): Promise<AssetChoice[]> {
    const [factory, own] = await Promise.all([this.factoryIndex(), this.files.list()]);
    own.sort((a, b) => a.title.localeCompare(b.title, undefined, { numeric: true }));
    return [
      ...factory.map((entry) => ({ ...entry, reference: entry.name, origin: 'factory' as const })),
      ...own.map((record) => ({ ...record, origin: 'library' as const })),
    ].filter((choice) => choice.kind === kind);
  }

  async load(reference: string, kind: string): Promise<Keyed> {
    if (contentIdOf(reference)) {
      this.titled ??= this.readTitles();
      await this.titled;
    }
    const id = idOf(reference, kind);
    const keyed = this.loaded.get(id) ?? this.read(reference, kind);
    this.loaded.set(id, keyed);
    keyed.catch(() => this.loaded.delete(id));
    return keyed;
  }

  /** Frees the other decoded assets. Any that is needed again is read again. */
  keepOnly(wanted: readonly { reference: string; kind: string }[]): void {
    const ids = new Set(wanted.map(({ reference, kind }) => idOf(reference, kind)));
    for (const id of this.loaded.keys()) if (!ids.has(id)) this.loaded.delete(id);
  }

  /** Stores a file that the user chose, if it holds an asset of that kind, and gives its reference. */
  async importFile(file: File, kind?: string): Promise<string> {
    return this.addFile(file.name, await bytesOfFile(file), kind);
  }

  /** The same for bytes. With no kind, the content decides. */
  async addFile(name: string, bytes: Uint8Array, kind = kindOfFile(bytes) ?? 'sound'): Promise<string> {
    await this.reader.read(bytes, kind, name, this.onWarning);
    return this.addUnread(name, bytes, kind);
  }

  /** Stores bytes without decoding them, as suits those that came with a patch. */
  async addUnread(name: string, bytes: Uint8Array, kind = kindOfFile(bytes) ?? 'file'): Promise<string> {
    const named = libraryReference(name, bytes);
    // A link or bundle that was made here calls a renamed file by its new name.
    const known = (await this.files.twinsOf(named)).find(
      (twin) => twin.reference === named || travellingReference(twin) === named,
    );
    const record = known ?? { reference: named, title: fileTitles.defaultOf(named) };
    await this.put({ ...record, kind, size: bytes.length, changed: Date.now() }, bytes);
    return record.reference;
  }

  /** Stores an asset that was made here, and gives its reference. Its title gets a number if another file has it. */
  async addAsset(title: string, asset: Asset): Promise<string> {
    const { bytes, extension } = writeAsset(asset);
    return this.addTitled(title, extension, bytes, asset.kind, 'once');
  }

  /** Saves an asset of the factory or the library as a file, byte for byte as it came. */
  async exportFile(reference: string, kind: string): Promise<void> {
    const { name, bytes } = await this.fileOf(reference, kind);
    download(name, bytes);
  }

  /** The reference stays as it is, so the patches that use the file still find it. */
  async rename(record: FileRecord, title: string): Promise<void> {
    const { name, bytes } = await this.fileOf(record.reference, record.kind);
    await this.put({ ...record, title, name: safeFileName(title + endingOf(name)) }, bytes);
  }

  async duplicate({ reference, kind }: FileRecord, title: string): Promise<void> {
    const { name, bytes } = await this.fileOf(reference, kind);
    await this.addTitled(title, endingOf(name), bytes, kind, 'again');
  }

  async restore({ deleted: _, ...record }: FileRecord & { deleted?: number }): Promise<void> {
    await this.put(record, (await this.fileOf(record.reference, record.kind)).bytes);
  }

  /** `times` says what happens if the library has these very bytes under this title. */
  private addTitled(
    wanted: string,
    ending: string,
    bytes: Uint8Array,
    kind: string,
    times: 'once' | 'again',
  ): Promise<string> {
    const folder = folderOf(libraryReference(wanted, bytes));
    const referenceOf = (stem: string): string => folder + safeFileName(stem + ending);
    const add = async (): Promise<string> => {
      const [files, deleted] = await Promise.all([this.files.list(), this.files.listDeleted()]);
      const same = files.find((file) => file.title === wanted && file.reference.startsWith(folder));
      if (same && times === 'once') return same.reference;
      const references = [...files, ...deleted].map(({ reference }) => reference);
      const title = freeTitle(wanted, (other) =>
        files.some((file) => file.kind === kind && file.title === other),
      );
      const stem = freeTitle(title, (other) => references.includes(referenceOf(other)));
      const name = stem === title ? {} : { name: safeFileName(title + ending) };
      const reference = referenceOf(stem);
      await this.put({ reference, kind, title, ...name, size: bytes.length, changed: Date.now() }, bytes);
      return reference;
    };
    const added = this.naming.then(add);
    this.naming = added.catch(() => {});
    return added;
  }

  private async put(record: FileRecord, bytes: Uint8Array): Promise<void> {
    await this.files.put(record, bytes);
    fileTitles.learn([record]);
    this.changed();
  }

  private async readTitles(): Promise<void> {
    fileTitles.learn((await Promise.all([this.files.listDeleted(), this.files.list()])).flat());
  }

  private async fileOf(reference: string, kind: string): Promise<NamedFile & { hash?: string }> {
    const own = await this.files.bytesOf(reference);
    if (own) return { name: fileTitles.fileName(reference), bytes: own };
    const entry = findFactoryEntry(await this.factoryIndex(), reference, kind);
    if (!entry) {
      throw new UserError(
        `The ${kind} "${fileTitles.fileName(reference)}" is not in this browser. Drop its file on the node.`,
      );
    }
    const bytes = new Uint8Array(await (await fetchFactoryFile(entry.file)).arrayBuffer());
    return { name: lastPartOf(entry.file), bytes, hash: entry.hash };
  }

  private async read(reference: string, kind: string): Promise<Keyed> {
    const { bytes, hash } = await this.fileOf(reference, kind);
    const name = fileTitles.fileName(reference);
    return {
      key: hash ?? contentHash(bytes) + (kind === 'sound' ? name : ''),
      asset: await this.reader.read(bytes, kind, name),
    };
  }
}
