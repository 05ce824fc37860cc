import type { PatchRecord } from '../../browser/storage/database.ts';
import { type PatchStorage, randomId, type Version } from '../../browser/storage/patch-storage.ts';
import type { Patch } from '../../patch/patch.ts';
import { printPatch } from '../../patch/text.ts';
import { Checkpoints } from './checkpoints.ts';

/** The first edit is written at once. In a drag, those after it wait this long for each other. */
const PAUSE_MS = 100;

export const UNTITLED = 'Untitled';

export interface DraftEvents {
  /** Another tab had changed the patch with this id, so the draft has become a patch of its own. */
  forked(draft: Draft, id: string): void;
  written(draft: Draft, record: PatchRecord): void;
}

/** All that a write needs. */
export interface Unwritten {
  readonly record: PatchRecord;
  /** The text that the draft started from. */
  readonly base: string;
  readonly versions?: readonly Version[];
}

/** One editing session of one patch. It goes on writing its last edit even after another patch is opened. */
export class Draft {
  id: string;
  /** Whether the library has it. A shipped patch goes there only once it is edited. */
  isKept: boolean;
  /** Whether another tab has deleted it. The next write brings it back. */
  isDeleted = false;
  /** Whether it is the one that the user has open. */
  isOpen = true;
  private readonly writer = randomId();
  private readonly kind: PatchRecord['kind'];
  /** For a patch with no title of its own. */
  private name: string;
  private readonly first: Patch;
  private origin: string | undefined;
  private latest: Patch;
  private written: Patch | undefined;
  private readonly checkpoints: Checkpoints;
  private writing: Promise<void> | undefined;

  constructor(
    private readonly storage: PatchStorage,
    private readonly events: DraftEvents,
    patch: Patch,
    record?: PatchRecord,
  ) {
    this.id = record?.id ?? randomId();
    this.isKept = record !== undefined;
    this.kind = record?.kind ?? 'patch';
    this.name = record?.title ?? UNTITLED;
    this.origin = record?.text;
    this.first = patch;
    this.latest = patch;
    this.written = patch;
    this.checkpoints = new Checkpoints(patch);
  }

  get title(): string {
    return this.latest.title || this.name;
  }

  get isBehind(): boolean {
    return this.latest !== this.written;
  }

  /** The text that it started from. */
  get base(): string {
    this.origin ??= printPatch(this.first);
    return this.origin;
  }

  unwritten(): Required<Unwritten> {
    const { id, kind, title, writer, base } = this;
    const record = { id, kind, title, writer, text: printPatch(this.latest), changed: Date.now() };
    return { record, base, versions: this.checkpoints.owed };
  }

  /** Starts to write the patch, and says whether it was news. */
  follow(patch: Patch): boolean {
    if (patch === this.latest) return false;
    this.latest = patch;
    this.checkpoints.follow(patch);
    this.writing ??= this.catchUp();
    return true;
  }

  /** Starts to write the patch although it has not changed. */
  keep(): void {
    this.written = undefined;
    this.writing ??= this.catchUp();
  }

  async settled(): Promise<void> {
    await this.writing;
  }

  private async catchUp(): Promise<void> {
    try {
      // Yields, so that `follow` has noted this promise before it can end.
      await Promise.resolve();
      while (this.isBehind) {
        await this.write();
        await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      }
    } finally {
      this.writing = undefined;
    }
  }

  private async write(): Promise<void> {
    const { latest, id } = this;
    const { record, base, versions } = this.unwritten();
    this.id = await this.storage.saveOrFork(record, { base, versions, bookmark: this.isOpen });
    this.checkpoints.settle(versions.length);
    this.isKept = true;
    this.isDeleted = false;
    this.written = latest;
    this.name = this.title;
    if (this.id !== id) this.events.forked(this, id);
    this.events.written(this, { ...record, id: this.id });
  }
}
