// Which of the user's work would be broken without a file.

import type { PatchRecord } from '../../browser/storage/database.ts';
import type { PatchStorage } from '../../browser/storage/patch-storage.ts';
import type { Patch } from '../../patch/patch.ts';
import { contentIdOf, libraryReferencesIn } from '../../patch/references.ts';
import { parsePatch } from '../../patch/text.ts';
import { listSome } from '../widgets/format.ts';

const MOST_NAMED = 4;

/** The patch on the screen, which the library may not have. */
export interface OpenPatch {
  readonly id: string;
  readonly title: string;
  readonly patch: Patch;
}

const presetsIn = ({ presets = [], nodes }: Patch): NonNullable<Patch['presets']> => [
  ...presets,
  ...nodes.flatMap(({ patch }) => (patch ? presetsIn(patch) : [])),
];

const withoutPresets = ({ nodes, cables }: Patch): Patch => ({
  cables,
  nodes: nodes.map((node) => (node.patch ? { ...node, patch: withoutPresets(node.patch) } : node)),
});

function needsIn(patch: Patch, name: string, content: string): string[] {
  const uses = (part: Patch): boolean => libraryReferencesIn(part).map(contentIdOf).includes(content);
  const presets = presetsIn(patch).filter((preset) => uses({ nodes: [], cables: [], presets: [preset] }));
  return [
    ...(uses(withoutPresets(patch)) ? [name] : []),
    ...presets.map((preset) => `the preset "${preset.name}" of ${name}`),
  ];
}

/**
 * Names the patches, presets and earlier versions that use a file's content, those of deleted patches too.
 * Undefined if the storage fails, since nothing is known then.
 */
export async function needsOf(
  reference: string,
  storage: PatchStorage,
  open?: OpenPatch,
): Promise<string[] | undefined> {
  const content = contentIdOf(reference) as string;
  const mentions = ({ text }: Pick<PatchRecord, 'text'>): boolean => text.includes(`"library/${content}/`);
  const versions = new Map<string, number>();
  const [kept, deleted, isRead] = await Promise.all([
    storage.list(),
    storage.listDeleted(),
    storage.eachVersion((version) => {
      if (mentions(version)) versions.set(version.id, (versions.get(version.id) ?? 0) + 1);
    }),
  ]);
  if (!isRead) return undefined;
  const records = [...kept, ...deleted];
  const nameOf = (record: PatchRecord): string =>
    kept.includes(record) ? `"${record.title}"` : `the deleted "${record.title}"`;
  return [
    ...(open ? needsIn(open.patch, `"${open.title}"`, content) : []),
    ...records
      .filter((record) => record.id !== open?.id && mentions(record))
      .flatMap((record) => needsIn(parsePatch(record.text), nameOf(record), content)),
    ...records.flatMap((record) => {
      const count = versions.get(record.id);
      if (!count) return [];
      return `${count === 1 ? 'an earlier version' : `${count} earlier versions`} of ${nameOf(record)}`;
    }),
  ];
}

/** Such as `"Song" and 2 earlier versions of "Song" need it.` */
export function describeNeeds(needs: readonly string[] | undefined): string {
  if (!needs) return 'The storage failed, so it is not known which patches need it.';
  if (needs.length === 0) return 'No patch, preset or earlier version needs it.';
  const list = listSome(needs, MOST_NAMED);
  const isOne = needs.length === 1 && !/^\d/.test(list);
  return `${list[0].toUpperCase()}${list.slice(1)} ${isOne ? 'needs' : 'need'} it.`;
}
