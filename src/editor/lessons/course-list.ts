import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { CircleCheck } from 'lucide';
import { icon } from '../icon.ts';
import { notices } from '../state/app.ts';
import { loadShipped } from '../state/shipped.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { COURSE, openLesson } from './course.ts';
import { lessonProgress, progressBook } from './progress.ts';
import { lessonStyles } from './styles.ts';

/** The shipped lessons, and how far the user has got in each. */
@customElement('tb-course')
@watches(progressBook)
export class CourseList extends Component {
  static override styles = [
    lessonStyles,
    css`
      ol {
        margin: 0 -8px;
      }
      button.entry {
        min-height: 34px;
      }
    `,
  ];

  @state() private titles: readonly string[] = [];

  constructor() {
    super();
    void notices.attempt(async () => {
      this.titles = await Promise.all(COURSE.map(async (name) => (await loadShipped(name)).title ?? name));
    });
  }

  override render(): TemplateResult {
    return html`<ol aria-label="The course">${this.titles.map((title, i) => this.entry(COURSE[i], title))}</ol>`;
  }

  private entry(name: string, title: string): TemplateResult {
    const progress = lessonProgress(name);
    const mark =
      progress?.done === progress?.total
        ? html`<span class="good row" role="img" aria-label="finished">${icon(CircleCheck)}</span>`
        : html`<span class="hint">${progress?.done} of ${progress?.total}</span>`;
    return html`<li><button class="quiet entry" @click=${() => notices.attempt(() => openLesson(name))}>
      <span class="grow">${title}</span>${progress ? mark : nothing}
    </button></li>`;
  }
}
