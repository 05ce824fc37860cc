import { library } from '../../../nodes/index.ts';
import { Store } from '../../browser/store.ts';
import { contentHash } from '../../patch/content-hash.ts';
import type { Lesson, Step } from '../../patch/lesson.ts';
import type { Patch } from '../../patch/patch.ts';
import { parsePatch, printPatch } from '../../patch/text.ts';
import { autosave, patches } from '../autosave/autosave.ts';
import { performMode } from '../perform/mode.ts';
import { panels } from '../shell/panels.ts';
import { notices, player, workspace } from '../state/app.ts';
import { loadShipped } from '../state/shipped.ts';
import { type UserAction, userActions } from '../state/user-actions.ts';
import { type Attempt, freshAttempt, holds, type Situation } from './conditions.ts';
import { COURSE } from './course.ts';
import { rewound } from './edits.ts';
import { progressBook } from './progress.ts';

const marks = new WeakMap<Lesson, string[]>();

/** A step is known by what it asks, so that it stays done when it is moved or its text is mended. */
function marksOf(lesson: Lesson): string[] {
  const known = marks.get(lesson);
  if (known) return known;
  const asks = lesson.steps.map(({ title, doneWhen = [] }) =>
    JSON.stringify([title, doneWhen.map((condition) => Object.entries(condition).sort())]),
  );
  const twinsBefore = (ask: string, i: number): number =>
    asks.slice(0, i).filter((other) => other === ask).length;
  const made = asks.map((ask, i) => contentHash(ask + twinsBefore(ask, i)).slice(0, 8));
  marks.set(lesson, made);
  return made;
}

/** Follows the open patch's lesson, whichever panel is in view, and notices when its open step is done. */
class Tutor extends Store {
  /** While a teacher writes, no step is judged. */
  isEditing = false;
  attempt: Attempt = freshAttempt(workspace.patch);
  private place = 0;
  private done = new Set<string>();
  private opened = 0;
  /** A slider that is dragged through a range has not been set to it. */
  private isDragging = false;

  start(): void {
    workspace.subscribe(() => {
      // A visit to a help patch leaves the lesson as it stands.
      if (workspace.home) this.changed();
      else if (workspace.opened === this.opened) this.judge();
      else this.arrive();
    });
    for (const store of [player, panels]) store.subscribe(() => this.judge());
    userActions.subscribe((action) => this.hear(action));
    const follow = (event: Event): void => {
      const [target] = event.composedPath();
      this.isDragging =
        event.type === 'pointerdown' && Boolean((target as Element).closest?.('[role=slider]'));
      this.judge();
    };
    for (const type of ['pointerdown', 'pointerup', 'pointercancel'])
      addEventListener(type, follow, { capture: true });
  }

  get lesson(): Lesson | undefined {
    return workspace.patch.lesson;
  }

  get steps(): readonly Step[] {
    return this.lesson?.steps ?? [];
  }

  /** The open step's place, from 0. */
  get at(): number {
    return Math.max(0, Math.min(this.place, this.steps.length - 1));
  }

  get step(): Step | undefined {
    return this.steps[this.at];
  }

  get isComplete(): boolean {
    return this.steps.length > 0 && this.steps.every((_, i) => this.isDone(i));
  }

  /** Whether each condition of the open step holds now. */
  get verdicts(): boolean[] {
    const { selectedNode, path, patch } = workspace;
    const inspected = panels.showsInspector && path.length === 0 ? selectedNode?.id : undefined;
    const now: Situation = { ...this.attempt, patch, isPlaying: player.isPlaying, inspected };
    return (this.step?.doneWhen ?? []).map((condition, i) => holds(condition, i, now, library));
  }

  isDone(place: number): boolean {
    return this.lesson !== undefined && this.done.has(marksOf(this.lesson)[place]);
  }

  goTo(place: number): void {
    this.place = place;
    this.attempt = freshAttempt(workspace.patch);
    this.save();
    this.judge();
  }

  /** A step that asks for nothing is done when the student goes on from it. */
  goOn(): void {
    if (!this.step?.doneWhen?.length) this.pass();
    this.goTo(this.at + 1);
  }

  answer(question: number, choice: number): void {
    this.note({ answers: { ...this.attempt.answers, [question]: choice } });
  }

  /** The patch as it was when the lesson began, with today's steps. */
  async beginning(): Promise<Patch> {
    const id = this.lesson?.id ?? '';
    const text = progressBook.startOf(id);
    const start = COURSE.includes(id) ? await loadShipped(id) : text ? parsePatch(text) : undefined;
    return start ? rewound(workspace.patch, start) : workspace.patch;
  }

  /** Forgets what was done, and puts the patch back as one step of undo. */
  async restart(): Promise<void> {
    const { opened } = workspace;
    const beginning = await this.beginning();
    if (opened !== workspace.opened) return;
    player.stop();
    workspace.goTo([]);
    if (printPatch(beginning) !== printPatch(workspace.patch)) workspace.editWhole(() => beginning);
    this.done.clear();
    this.goTo(0);
  }

  /** The patch as the teacher leaves it is the one that students begin with. */
  setEditing(isEditing: boolean): void {
    const { lesson } = this;
    if (!isEditing && lesson) progressBook.setStart(lesson.id, printPatch(workspace.patch));
    this.isEditing = isEditing;
    this.goTo(this.at);
  }

  private arrive(): void {
    const { patch, opened } = workspace;
    const progress = patch.lesson && progressBook.of(patch.lesson.id);
    this.opened = opened;
    this.isEditing = false;
    this.place = progress?.at ?? 0;
    this.done = new Set(progress?.done);
    this.attempt = freshAttempt(patch);
    this.changed();
    if (!patch.lesson || progress?.copy === autosave.draft.id) return;
    const { id } = patch.lesson;
    const text = printPatch(patch);
    const copy = text === progressBook.startOf(id) ? progress?.copy : undefined;
    progressBook.setStart(id, text);
    if (copy && this.done.size > 0 && !performMode.isEmbedded) void notices.attempt(() => this.resume(copy));
    else this.save();
  }

  /** Later steps build on what the earlier ones did, so a lesson goes on in the student's own copy. */
  private async resume(copy: string): Promise<void> {
    const { opened } = workspace;
    await autosave.settled();
    const record = await patches.find(copy);
    if (opened !== workspace.opened) return;
    const patch = record && parsePatch(record.text);
    if (patch && patch.lesson?.id === this.lesson?.id) autosave.open(patch, { record });
    else this.save();
  }

  private hear(action: UserAction): void {
    if (workspace.home) return;
    const { notes, frozen } = this.attempt;
    this.note(action.kind === 'note' ? { notes: notes + 1 } : { frozen: [...frozen, action.node] });
  }

  private note(news: Partial<Attempt>): void {
    this.attempt = { ...this.attempt, ...news };
    this.judge();
  }

  private judge(): void {
    // The player hears of a new patch before this does.
    if (workspace.opened !== this.opened) return;
    const verdicts = this.isEditing || this.isDragging || this.isDone(this.at) ? [] : this.verdicts;
    if (verdicts.length > 0 && verdicts.every(Boolean)) this.pass();
    this.changed();
  }

  private pass(): void {
    if (this.lesson && this.step) this.done.add(marksOf(this.lesson)[this.at]);
    this.save();
  }

  private save(): void {
    const { lesson, at } = this;
    if (!lesson) return;
    const done = marksOf(lesson).filter((mark) => this.done.has(mark));
    progressBook.set(lesson.id, { done, total: lesson.steps.length, at, copy: autosave.draft.id });
  }
}

export const tutor = new Tutor();
