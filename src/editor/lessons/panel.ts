import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { Check, ChevronLeft, ChevronRight, type IconNode, List, Pencil, Play, Plus, RotateCcw } from 'lucide';
import { icon } from '../icon.ts';
import { runCommand } from '../shell/dispatch.ts';
import { notices, player, workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { lessonAfter, openLesson } from './course.ts';
import './course-list.ts';
import { addLesson } from './lesson-editor.ts';
import './step-view.ts';
import { Component } from '../widgets/component.ts';
import { frameStyles, lessonStyles } from './styles.ts';
import { tutor } from './tutor.ts';

/** The open patch's lesson, or else the course. */
@customElement('tb-lesson-panel')
@watches(tutor)
export class LessonPanel extends Component {
  static override styles = [
    lessonStyles,
    frameStyles,
    css`
      .top {
        padding: 0 8px 6px 16px;
        border-bottom: 1px solid var(--line);
      }
      .top .row {
        gap: 0;
      }
      .name {
        font-weight: 560;
      }
      .steps {
        display: flex;
        flex-wrap: wrap;
        gap: 2px;
        margin: 2px 8px 2px -2px;
      }
      .steps button {
        width: 26px;
        min-height: 26px;
        padding: 0;
        border-radius: 50%;
        border-color: transparent;
        background: none;
        color: var(--text-soft);
        font-size: var(--text-s);
      }
      .steps button.done {
        color: var(--good);
      }
      .steps button[aria-current='step'] {
        border-color: var(--accent);
        background: var(--accent-wash);
        color: var(--accent);
      }
      .body {
        padding: 14px 16px;
        outline-offset: -2px;
      }
      .foot [role='status'] {
        justify-content: center;
        gap: 4px;
      }
    `,
  ];

  /** The number of the patch that was open when the course was listed, so that opening another ends the listing. */
  @state() private listedAt: number | undefined;

  override render(): unknown {
    const { lesson, isEditing, steps, at } = tutor;
    if (workspace.home?.patch.lesson) return this.waiting();
    if (!lesson || this.listedAt === workspace.opened) return this.course();
    if (isEditing || steps.length === 0) return html`<tb-lesson-editor></tb-lesson-editor>`;
    const list = (): void => {
      this.listedAt = workspace.opened;
    };
    return html`<div class="top">
        <div class="row">
          <p class="name grow clip" title=${workspace.patch.title ?? nothing}>${workspace.patch.title ?? 'Untitled'}</p>
          ${this.tool('All lessons', List, list)}
          ${this.tool('Restart the lesson', RotateCcw, () => this.restart())}
          ${this.tool('Edit the lesson', Pencil, () => tutor.setEditing(true))}
        </div>
        <ol class="steps" aria-label="Steps">${steps.map(({ title }, i) => this.dot(title, i))}</ol>
      </div>
      ${keyed(`${workspace.opened} ${at}`, html`<div class="body" tabindex="0" role="region" aria-label="Step ${at + 1}"><tb-step></tb-step></div>`)}
      <div class="foot row">
        <button class="quiet" ?disabled=${at === 0} @click=${() => this.turn(() => tutor.goTo(at - 1))}>${icon(ChevronLeft)}Back</button>
        <div class="grow row" role="status">${this.standing()}</div>
        ${this.onward()}
      </div>`;
  }

  private waiting(): TemplateResult {
    return html`<div class="body stack">
      <p class="soft">This is a help patch. The lesson waits as you left it.</p>
      <button @click=${() => workspace.comeBack()}>${icon(ChevronLeft)}Back to the lesson</button>
    </div>`;
  }

  private course(): TemplateResult {
    const back = (): void => {
      this.listedAt = undefined;
    };
    return html`<div class="body stack">
      <p class="soft">A course in sound analysis and synthesis. Each lesson is a patch to play, with steps that notice when you have done them.</p>
      <tb-course></tb-course>
      ${
        tutor.lesson
          ? html`<button @click=${back}>${icon(ChevronLeft)}Back to the open lesson</button>`
          : html`<h3>For teachers</h3><button ?disabled=${Boolean(workspace.home)} @click=${addLesson}>${icon(Plus)}Add a lesson to this patch</button>`
      }
    </div>`;
  }

  private tool(name: string, shape: IconNode, run: () => unknown): TemplateResult {
    return html`<button class="quiet icon-only" aria-label=${name} title=${name} @click=${() => notices.attempt(run)}>${icon(shape)}</button>`;
  }

  private dot(title: string, place: number): TemplateResult {
    const [isDone, isOpen] = [tutor.isDone(place), place === tutor.at];
    return html`<li><button class=${isDone ? 'done' : ''} aria-current=${isOpen ? 'step' : 'false'} title=${title}
      aria-label="Step ${place + 1}: ${title}${isDone ? ', done' : ''}" @click=${() => tutor.goTo(place)}>
      ${isDone && !isOpen ? icon(Check) : place + 1}
    </button></li>`;
  }

  private standing(): unknown {
    const { at, step, isComplete, steps } = tutor;
    if (isComplete && at === steps.length - 1) return html`<span class="good">Lesson finished</span>`;
    if (tutor.isDone(at)) return html`<span class="good row">${icon(Check)}Done</span>`;
    const asksForSound = step?.doneWhen?.some(({ kind }) => kind === 'playing');
    if (player.isPlaying || asksForSound || at === 0) return nothing;
    return html`<button class="quiet" @click=${() => runCommand('sound.play')}>${icon(Play)}Start sound</button>`;
  }

  private onward(): unknown {
    const { at, step, steps, lesson } = tutor;
    const isFree = tutor.isDone(at) || !step?.doneWhen?.length;
    const button = (name: string, run: () => unknown, variant = 'primary'): TemplateResult =>
      html`<button class=${variant} @click=${() => this.turn(run)}>${name}${icon(ChevronRight)}</button>`;
    if (at < steps.length - 1)
      return button(isFree ? 'Next' : 'Skip', () => tutor.goOn(), isFree ? 'primary' : 'quiet');
    if (!tutor.isDone(at)) return isFree ? button('Finish', () => tutor.goOn()) : nothing;
    const skipped = steps.findIndex((_, i) => !tutor.isDone(i));
    if (skipped >= 0) return button(`Go to step ${skipped + 1}`, () => tutor.goTo(skipped));
    const next = lesson && lessonAfter(lesson.id);
    return next ? button('Next lesson', () => openLesson(next)) : nothing;
  }

  /** The focus goes to the new step, so that it is read out, and so that a second Enter cannot skip it. */
  private async turn(go: () => unknown): Promise<void> {
    await notices.attempt(go);
    await this.focusPart('tb-step');
  }

  private async restart(): Promise<void> {
    const before = workspace.patch;
    await tutor.restart();
    if (workspace.patch !== before)
      notices.inform('The patch is as the lesson began. Undo brings your changes back.');
  }
}
