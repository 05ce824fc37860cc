// A reference never changes, so that patches keep finding their files. What the user calls a file is looked up here.
import { contentIdOf, lastPartOf, safeFileName } from '../../patch/references.ts';
import { Store } from '../store.ts';
import type { FileRecord } from './database.ts';

export const endingOf = (name: string): string => /(\.[a-z]+\.json|\.[a-z]\w{0,11})$/i.exec(name)?.[0] ?? '';

const stemOf = (name: string): string => name.slice(0, name.length - endingOf(name).length) || name;

/** All of a reference but the name. */
export const folderOf = (reference: string): string => reference.slice(0, reference.lastIndexOf('/') + 1);

/** The reference that a file has in links and bundles. */
export const travellingReference = ({ reference, name }: FileRecord): string =>
  name === undefined ? reference : folderOf(reference) + name;

/** It changes when a title does. */
class FileTitles extends Store {
  private readonly titles = new Map<string, string>();

  of(reference: string): string {
    return this.titles.get(reference) ?? this.defaultOf(reference);
  }

  defaultOf(reference: string): string {
    return contentIdOf(reference) ? stemOf(lastPartOf(reference)) : lastPartOf(reference);
  }

  /** The title as the name of a file. */
  fileName(reference: string): string {
    const [title, name] = [this.titles.get(reference), lastPartOf(reference)];
    return title === undefined ? name : safeFileName(title + endingOf(name));
  }

  learn(records: readonly FileRecord[]): void {
    const news = records.filter(({ reference, title }) => title !== this.of(reference));
    for (const { reference, title } of news) this.titles.set(reference, title);
    if (news.length > 0) this.changed();
  }
}

export const fileTitles = new FileTitles();
