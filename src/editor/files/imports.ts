import { Store } from '../../browser/store.ts';
import { messageOf, UserError } from '../../patch/user-error.ts';
import { notices } from '../state/app.ts';

const MOST_FAILURES_SHOWN = 3;

export interface ImportProgress {
  /** Of the file that is being read. Undefined while a folder is being listed. */
  name?: string;
  done: number;
  total: number;
}

function report(failures: readonly string[], total: number): void {
  if (failures.length === 0) return;
  const more = failures.length - MOST_FAILURES_SHOWN;
  const isPartial = failures.length < total;
  const lines = [
    ...(isPartial
      ? [`${failures.length} of ${total} files ${failures.length === 1 ? 'was' : 'were'} left out.`]
      : []),
    ...failures.slice(0, MOST_FAILURES_SHOWN),
    ...(more > 0 ? [`${more} more could not be read.`] : []),
  ];
  notices.post({ tone: isPartial ? 'warning' : 'error', text: lines.join('\n') });
}

/** The files that have been dropped, pasted or chosen, and have not yet reached the patch. */
class Imports extends Store {
  private readonly batches = new Set<ImportProgress>();

  /** That of the oldest batch, if there is one. */
  get progress(): Readonly<ImportProgress> | undefined {
    return [...this.batches][0];
  }

  cancel(): void {
    this.batches.clear();
    this.changed();
  }

  /** Reads the files one by one, and hands on what they gave. One that fails is reported, and spoils no other. */
  async run<T>(
    listed: readonly File[] | Promise<readonly File[]>,
    read: (file: File) => Promise<T>,
    use: (results: T[]) => unknown,
  ): Promise<void> {
    const batch: ImportProgress = { done: 0, total: 0 };
    const results: T[] = [];
    const failures: string[] = [];
    this.batches.add(batch);
    this.changed();
    try {
      const files = await listed;
      for (const [done, file] of files.entries()) {
        if (!this.batches.has(batch)) break;
        Object.assign(batch, { name: file.name, done, total: files.length });
        this.changed();
        try {
          results.push(await read(file));
        } catch (error) {
          failures.push(error instanceof UserError ? error.message : `"${file.name}": ${messageOf(error)}`);
        }
      }
      if (this.batches.has(batch)) {
        report(failures, files.length);
        await use(results);
      } else if (results.length > 0) {
        notices.inform('Cancelled. What had been read is in the library, and not in the patch.');
      }
    } finally {
      this.batches.delete(batch);
      this.changed();
    }
  }
}

export const imports = new Imports();
