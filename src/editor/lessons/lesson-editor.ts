import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { ArrowDown, ArrowUp, type IconNode, Plus, Trash2, TriangleAlert } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { randomId } from '../../browser/storage/patch-storage.ts';
import { stepProblems } from '../../engine/compile/check-lesson.ts';
import { withField } from '../../patch/edits.ts';
import { MOST_STEPS, type Step } from '../../patch/lesson.ts';
import type { Patch } from '../../patch/patch.ts';
import { printPatch } from '../../patch/text.ts';
import { icon } from '../icon.ts';
import { notices, workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { COURSE } from './course.ts';
import { moved, NEW_STEP, rewound } from './edits.ts';
import { lineField } from './fields.ts';
import { progressBook } from './progress.ts';
import { stepForm } from './step-form.ts';
import { frameStyles, lessonStyles } from './styles.ts';
import { tutor } from './tutor.ts';

export function addLesson(): void {
  workspace.editWhole((patch) => ({ ...patch, lesson: { id: randomId(), steps: [NEW_STEP] } }));
  tutor.setEditing(true);
}

/** Where a teacher writes, orders and deletes steps. Every change is an edit of the patch, and can be undone. */
@customElement('tb-lesson-editor')
@watches(tutor)
export class LessonEditor extends Component {
  static override styles = [
    lessonStyles,
    frameStyles,
    css`
      .body {
        gap: 8px;
        padding: 4px 16px 16px;
      }
      h3 {
        margin-top: 10px;
      }
      li.row {
        gap: 0;
      }
      li > button.entry {
        flex: 1;
        min-width: 0;
        margin-right: 4px;
      }
      b {
        font-weight: 560;
      }
      textarea {
        min-height: 64px;
      }
      button.chip {
        max-width: 100%;
        min-height: 24px;
        padding: 0 6px 0 9px;
        border-radius: 12px;
        font-size: var(--text-s);
      }
      .preview {
        padding-left: 10px;
        border-left: 2px solid var(--line);
      }
      .foot {
        justify-content: space-between;
      }
    `,
  ];

  /** The patch as the lesson began, if trying the steps had changed it before this was opened. */
  @state() private beginning: Patch | undefined;
  /** An edited lesson is another lesson: a student's progress in the old one must not count for it. */
  private readonly edition = randomId();

  constructor() {
    super();
    void notices.attempt(async () => {
      const beginning = await tutor.beginning();
      if (printPatch(beginning) !== printPatch(workspace.patch)) this.beginning = beginning;
    });
  }

  override render(): TemplateResult {
    const { steps, step, at } = tutor;
    const retitle = (title: string): void =>
      workspace.editWhole((patch) => withField(patch, 'title', title), { gesture: 'lesson title' });
    const add = (): void => this.change(steps.toSpliced(at + 1, 0, NEW_STEP), at + 1);
    return html`<div class="body stack">
        ${this.beginning ? this.offerRewind(this.beginning) : nothing}
        ${lineField('Lesson title', workspace.patch.title ?? '', retitle)}
        <h3>Steps</h3>
        <ol aria-label="Steps">${steps.map((each, i) => this.entry(each, i))}</ol>
        <button ?disabled=${steps.length >= MOST_STEPS} @click=${add}>${icon(Plus)}Add a step</button>
        ${step ? keyed(at, html`<h3>Step ${at + 1}</h3>${stepForm(step, (changed) => this.write(steps.with(at, changed), `step ${at}`))}`) : nothing}
      </div>
      <div class="foot row">
        <button class="quiet danger" @click=${this.removeLesson}>Remove the lesson</button>
        <button class="primary" ?disabled=${steps.length === 0} @click=${this.finish}>Done editing</button>
      </div>`;
  }

  private offerRewind(beginning: Patch): TemplateResult {
    const rewind = (): void => {
      workspace.editWhole((patch) => rewound(patch, beginning));
      this.beginning = undefined;
    };
    return html`<div class="card">
      <p class="hint warning">The patch has changed since the lesson began. Students will start from it as you leave it.</p>
      <button @click=${rewind}>Put the patch back</button>
    </div>`;
  }

  private entry(step: Step, place: number): TemplateResult {
    const { steps, at } = tutor;
    const isFaulty = stepProblems(step, workspace.patch, library).length > 0;
    const tool = (name: string, shape: IconNode, isOff: boolean, run: () => void): TemplateResult =>
      html`<button class="tool" aria-label=${name} title=${name} ?disabled=${isOff} @click=${run}>${icon(shape)}</button>`;
    const move = (to: number) => (): void => this.change(moved(steps, place, to), to);
    const remove = (): void => this.change(steps.toSpliced(place, 1), place < at ? at - 1 : at);
    return html`<li class="row">
      <button class="quiet entry" aria-pressed=${place === at} @click=${() => tutor.goTo(place)}>
        <span class="grow clip">${place + 1}. ${step.title}</span>
        ${isFaulty ? html`<span class="problem row" role="img" aria-label="has a fault">${icon(TriangleAlert)}</span>` : nothing}
      </button>
      ${tool(`Move step ${place + 1} up`, ArrowUp, place === 0, move(place - 1))}
      ${tool(`Move step ${place + 1} down`, ArrowDown, place === steps.length - 1, move(place + 1))}
      ${tool(`Delete step ${place + 1}`, Trash2, false, remove)}
    </li>`;
  }

  private write(steps: readonly Step[], gesture?: string): void {
    if (!tutor.isEditing) tutor.setEditing(true);
    const old = tutor.lesson?.id;
    if (old && old !== this.edition && !COURSE.includes(old)) progressBook.forget(old);
    workspace.editWhole((patch) => ({ ...patch, lesson: { id: this.edition, steps } }), { gesture });
  }

  private change(steps: readonly Step[], open: number): void {
    this.write(steps);
    tutor.goTo(open);
  }

  private finish(): void {
    tutor.setEditing(false);
    notices.inform('Trying the steps changes the patch. Restart the lesson before you share it.');
  }

  private removeLesson(): void {
    workspace.editWhole((patch) => withField(patch, 'lesson', undefined));
    notices.inform('The lesson was removed from this patch. Undo brings it back.');
  }
}
