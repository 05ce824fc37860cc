// The shipped lessons, in their order.
import { autosave } from '../autosave/autosave.ts';
import { loadShipped, shippedNames } from '../state/shipped.ts';

export const COURSE = shippedNames.filter((name) => name.startsWith('lessons/')).sort();

export const lessonAfter = (id: string): string | undefined =>
  COURSE.includes(id) ? COURSE[COURSE.indexOf(id) + 1] : undefined;

export const openLesson = async (name: string): Promise<void> => autosave.open(await loadShipped(name));
