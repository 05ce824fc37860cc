// The library's patches, subpatches and files, all in one shape.
import {
  AudioWaveform,
  Boxes,
  ChartScatter,
  File as FileIcon,
  type IconNode,
  Music,
  Trash2,
  Workflow,
} from 'lucide';
import type { Deleted, FileRecord, PatchRecord } from '../../browser/storage/database.ts';
import { randomId } from '../../browser/storage/patch-storage.ts';
import { freeTitle } from '../../patch/edits.ts';
import { describeSize } from '../../patch/limits.ts';
import { EMPTY_PATCH, type Patch } from '../../patch/patch.ts';
import { contentIdOf } from '../../patch/references.ts';
import { parsePatch, printPatch } from '../../patch/text.ts';
import { autosave, patches } from '../autosave/autosave.ts';
import { storeAgain } from '../autosave/storage-guard.ts';
import { placeNode } from '../canvas/index.ts';
import { Destination, type Target } from '../files/placing.ts';
import { saveFile } from '../files/saving.ts';
import { assets, workspace } from '../state/app.ts';
import { daysLeft } from './expiry.ts';
import { distinguish } from './namesakes.ts';
import { describeNeeds, needsOf } from './needs.ts';
import { describeTime, showVersions } from './versions.ts';

export interface Entry {
  readonly key: string;
  readonly kind: string;
  readonly title: string;
  /** The title as it is listed, which tells it from its namesakes. */
  readonly label: string;
  /** A few words under the title. */
  readonly detail: string;
  /** What a click does, as one word. */
  readonly verb: 'Open' | 'Place' | 'Use' | 'Restore';
  readonly isOpen?: boolean;
  readonly isDeleted?: boolean;
  /** What else a search finds it by. */
  readonly words: string;
  /** What the user should know before deleting it. */
  caution(): Promise<string>;
  use(target: Target): unknown;
  rename(title: string): Promise<unknown>;
  duplicate(): Promise<unknown>;
  exportFile(): Promise<void>;
  /** Moves it among the deleted, and says whether the storage could. */
  remove(): Promise<boolean>;
  restore(): Promise<void>;
  erase(): Promise<void>;
  showVersions?(): Promise<void>;
}

export interface Section {
  readonly title: string;
  readonly icon: IconNode;
  /** Undefined for the sections that take several. */
  readonly kind?: string;
}

const OTHERS: Section = { title: 'Other files', icon: FileIcon };
const DELETED: Section = { title: 'Recently deleted', icon: Trash2 };

/** Recordings come by the folder, so they come last. */
export const SECTIONS: readonly Section[] = [
  { title: 'Patches', icon: Workflow, kind: 'patch' },
  { title: 'Models', icon: ChartScatter, kind: 'model' },
  { title: 'Subpatches', icon: Boxes, kind: 'subpatch' },
  { title: 'Scores', icon: Music, kind: 'score' },
  { title: 'Recordings', icon: AudioWaveform, kind: 'sound' },
  OTHERS,
  DELETED,
];

const sectionOfKind = (kind: string): Section => SECTIONS.find((section) => section.kind === kind) ?? OTHERS;

export const sectionOf = ({ kind, isDeleted }: Entry): Section => (isDeleted ? DELETED : sectionOfKind(kind));

export const iconOf = ({ kind }: Entry): IconNode => sectionOfKind(kind).icon;

export async function listEntries(): Promise<Entry[]> {
  const [kept, files, deletedPatches, deletedFiles] = await Promise.all([
    patches.list(),
    assets.files.list(),
    patches.listDeleted(),
    assets.files.listDeleted(),
  ]);
  files.sort((a, b) => b.changed - a.changed);
  const deleted = [...deletedPatches, ...deletedFiles].sort((a, b) => b.deleted - a.deleted);
  return [
    ...kept.map((record) => patchEntry(record, kept)),
    ...files.map((record) => fileEntry(record, files)),
    ...deleted.map((record) =>
      asDeleted('id' in record ? patchEntry(record, deletedPatches) : fileEntry(record, files), record),
    ),
  ];
}

function asDeleted(entry: Entry, record: Deleted<unknown>): Entry {
  const days = daysLeft(record);
  const detail = days > 0 ? `${days} ${days === 1 ? 'day' : 'days'} left` : 'Kept while a patch needs it';
  return { ...entry, detail, verb: 'Restore', isOpen: false, isDeleted: true, use: entry.restore };
}

function patchEntry(record: PatchRecord, all: readonly PatchRecord[]): Entry {
  const { id, kind, text } = record;
  const isOpen = autosave.draft.id === id;
  const { title: label, difference } = distinguish(record, all);
  const retitled = (patch: Patch, title: string): Patch => ({
    ...patch,
    title,
    ...(kind === 'subpatch' && { nodes: patch.nodes.map((node) => ({ ...node, label: title })) }),
  });
  function saveAs(newId: string, title: string): Promise<unknown> {
    const newText = printPatch(retitled(parsePatch(text), title));
    const saved = { id: newId, kind, title, text: newText, changed: Date.now(), writer: randomId() };
    return patches.saveOrFork(saved, newId === id ? { base: text } : {});
  }
  async function leave(): Promise<void> {
    if (autosave.draft.id === id) autosave.open(EMPTY_PATCH);
    await autosave.settled();
  }
  return {
    key: id,
    kind,
    title: record.title,
    label,
    detail: [describeTime(record.changed), difference].filter(Boolean).join(' · '),
    verb: kind === 'patch' ? 'Open' : 'Place',
    isOpen,
    words: text.match(/(?<="(?:about|type|label)": ")[^"]*/g)?.join(' ') ?? '',
    caution: async () =>
      kind === 'patch' ? 'Its earlier versions go with it.' : 'Patches keep their own copies.',
    use({ point }) {
      if (kind === 'patch') return isOpen ? workspace.comeBack() : autosave.openKept(id);
      const { id: _id, ...blank } = parsePatch(text).nodes[0];
      return placeNode(blank, point);
    },
    async rename(title) {
      if (!isOpen) return saveAs(id, title);
      workspace.comeBack();
      return workspace.editWhole((patch) => retitled(patch, title));
    },
    async duplicate() {
      const titles = (await patches.list()).map(({ title }) => title);
      const free = freeTitle(`${record.title} copy`, (title) => titles.includes(title));
      return saveAs(randomId(), free);
    },
    exportFile: () => saveFile(parsePatch(text), record.title),
    remove: () => leave().then(() => patches.remove(id)),
    restore: () => patches.restore(id),
    async erase() {
      await leave();
      await patches.erase(id);
      await storeAgain();
    },
    ...(kind === 'patch' && { showVersions: () => showVersions(id) }),
  };
}

function fileEntry(record: FileRecord, files: readonly FileRecord[]): Entry {
  const { reference, kind, title } = record;
  return {
    key: reference,
    kind,
    title,
    label: title,
    detail: `${describeSize(record.size)} · ${describeTime(record.changed)}`,
    verb: 'Use',
    words: `${kind} ${reference.split('/').at(-1)}`,
    async caution() {
      const id = contentIdOf(reference);
      const twin = files.find((other) => other !== record && contentIdOf(other.reference) === id);
      if (twin) return `"${twin.title}" has the same content, so no patch loses it.`;
      await autosave.settled();
      return describeNeeds(await needsOf(reference, patches, autosave.own));
    },
    use: (target) => new Destination(target).place([record]),
    rename: (newTitle) => assets.rename(record, newTitle),
    duplicate: () => assets.duplicate(record, `${title} copy`),
    exportFile: () => assets.exportFile(reference, kind),
    remove: () => assets.files.remove(reference).finally(() => assets.changed()),
    restore: () => assets.restore(record),
    erase: () => assets.files.erase(reference).then(storeAgain),
  };
}
