import type { PatchRecord } from '../../browser/storage/database.ts';
import { describeChanges } from '../../patch/changes.ts';
import { parsePatch } from '../../patch/text.ts';

export interface Distinction {
  /** The title, with a number for all but the oldest. */
  readonly title: string;
  /** How it differs from the oldest. */
  readonly difference?: string;
}

const ageOrder = (a: PatchRecord, b: PatchRecord): number =>
  (a.created ?? a.changed) - (b.created ?? b.changed) || a.id.localeCompare(b.id);

/** Tells a patch from the others of its title. An edit does not change the numbers. */
export function distinguish(record: PatchRecord, all: readonly PatchRecord[]): Distinction {
  const namesakes = all.filter(({ kind, title }) => kind === record.kind && title === record.title);
  const place = namesakes.sort(ageOrder).indexOf(record);
  if (place <= 0) return { title: record.title };
  const [oldest] = namesakes;
  return {
    title: `${record.title} (${place + 1})`,
    difference:
      oldest.text === record.text
        ? 'The same as the first'
        : describeChanges(parsePatch(oldest.text), parsePatch(record.text)),
  };
}
