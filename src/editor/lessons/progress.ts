// How far the user has got in each lesson. It stays in this browser.
import * as v from 'valibot';
import { Store } from '../../browser/store.ts';
import { quietly, recall, remember } from '../shell/preferences.ts';

const progressSchema = v.object({
  version: v.literal(1),
  /** The marks of the steps that are done. */
  done: v.array(v.string()),
  total: v.number(),
  /** The step that was open, from 0. */
  at: v.pipe(v.number(), v.integer(), v.minValue(0)),
  /** The library's entry for the patch as the user has changed it. */
  copy: v.optional(v.string()),
});

export type Progress = Omit<v.InferOutput<typeof progressSchema>, 'version'>;

class ProgressBook extends Store {
  /** For a page whose storage is blocked. */
  private readonly unstored = new Map<string, string>();

  of(lesson: string): Progress | undefined {
    const stored = quietly(() => v.parse(progressSchema, JSON.parse(this.read(`lesson.${lesson}`) ?? '')));
    if (!stored) return undefined;
    const { version: _, ...progress } = stored;
    return progress;
  }

  set(lesson: string, progress: Progress): void {
    this.write(`lesson.${lesson}`, JSON.stringify({ version: 1, ...progress }));
    this.changed();
  }

  /** The text of the patch as it was when the lesson began. */
  startOf(lesson: string): string | undefined {
    return this.read(`lesson-start.${lesson}`);
  }

  setStart(lesson: string, text: string): void {
    this.write(`lesson-start.${lesson}`, text);
  }

  forget(lesson: string): void {
    for (const name of [`lesson.${lesson}`, `lesson-start.${lesson}`]) this.write(name, '');
    this.changed();
  }

  private read(name: string): string | undefined {
    return this.unstored.get(name) ?? recall(name);
  }

  private write(name: string, text: string): void {
    remember(name, text);
    if (recall(name) === text) this.unstored.delete(name);
    else this.unstored.set(name, text);
  }
}

/** It tells its listeners whenever any progress changes. */
export const progressBook = new ProgressBook();

/** Counts the steps of a shipped lesson, such as `lessons/02-harmonics`. Undefined until one of them is done. */
export function lessonProgress(name: string): { done: number; total: number } | undefined {
  const progress = progressBook.of(name);
  return progress?.done.length ? { done: progress.done.length, total: progress.total } : undefined;
}
