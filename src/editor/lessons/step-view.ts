import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Circle, CircleCheck } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { stepProblems } from '../../engine/compile/check-lesson.ts';
import { type Address, splitAddress } from '../../patch/address.ts';
import type { Condition, ConditionOf, Step } from '../../patch/lesson.ts';
import { findNode } from '../../patch/patch.ts';
import { icon } from '../icon.ts';
import { displayOf, headingOf } from '../plots/displays.ts';
import '../plots/live-plot.ts';
import { workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import '../widgets/node-status.ts';
import './prose.ts';
import { Component } from '../widgets/component.ts';
import { setting } from './setting.ts';
import { lessonStyles } from './styles.ts';
import { tutor } from './tutor.ts';
import { describeCondition } from './wording.ts';

/** The open step, as the student meets it. */
@customElement('tb-step')
@watches(tutor)
export class StepView extends Component {
  static override styles = [
    lessonStyles,
    css`
      :host {
        display: flex;
        flex-direction: column;
        gap: 12px;
      }
      h2 {
        outline: none !important;
        overflow-wrap: anywhere;
      }
      .ask {
        align-items: flex-start;
        font-weight: 560;
        overflow-wrap: anywhere;
      }
      .ask > [role='img'] {
        display: flex;
        padding-top: 2px;
        color: var(--accent);
      }
      .ask > .good {
        color: var(--good);
      }
      .choices {
        gap: 4px;
      }
      .choices button {
        font-weight: 400;
      }
      button.stepper {
        flex: none;
        width: 26px;
        min-height: 24px;
        padding: 0;
      }
      figure {
        margin: 0;
      }
      tb-live-plot {
        height: clamp(130px, 20vh, 190px);
        margin-top: 4px;
      }
      .after {
        padding: 10px 12px;
        border-radius: var(--radius);
        background: color-mix(in srgb, var(--good) 11%, transparent);
        scroll-margin: 12px;
      }
    `,
  ];

  private wasDone = tutor.isDone(tutor.at);
  private owesScroll = false;

  override focus(): void {
    void this.focusPart('h2', { preventScroll: true });
  }

  override render(): unknown {
    const { step, at } = tutor;
    if (!step) return nothing;
    const problems = stepProblems(step, workspace.patch, library);
    return html`<h2 tabindex="-1">${step.title}</h2>
      <tb-prose .text=${step.text}></tb-prose>
      ${step.plot ? this.plot(step.plot) : nothing}
      ${problems.length > 0 ? html`<p class="problem" role="alert">This step no longer fits the patch. ${problems.join(' ')} Undo your last change, or restart the lesson.</p>` : nothing}
      ${this.tasks(step)}
      ${step.after && tutor.isDone(at) ? html`<tb-prose class="after" .text=${step.after}></tb-prose>` : nothing}`;
  }

  override updated(): void {
    const isDone = tutor.isDone(tutor.at);
    if (isDone && !this.wasDone) {
      this.owesScroll = true;
      requestAnimationFrame(() => this.revealAfter());
    }
    this.wasDone = isDone;
  }

  /** It waits for the pointer to leave, so that no control slides from under a hand that is still using it. */
  private revealAfter(): void {
    const isInUse =
      matchMedia('(hover: hover)').matches && this.renderRoot.querySelector('[data-param]:hover');
    if (!this.owesScroll || isInUse) return;
    this.owesScroll = false;
    this.renderRoot.querySelector('.after')?.scrollIntoView({ block: 'nearest' });
  }

  private plot(address: Address): unknown {
    const [id, display] = splitAddress(address);
    const node = findNode(workspace.patch, id);
    if (!node || !displayOf({ node: id, display })) return nothing;
    return html`<figure>
      <figcaption class="hint clip">${headingOf(node, display)}</figcaption>
      <tb-live-plot tabbable .node=${id} .display=${display}></tb-live-plot>
    </figure>`;
  }

  private tasks({ doneWhen = [], params = [] }: Step): unknown {
    const { verdicts } = tutor;
    const asked = doneWhen.map((condition) => ('param' in condition ? condition.param : undefined));
    const others = params.filter((param) => !asked.includes(param));
    if (doneWhen.length + others.length === 0) return nothing;
    const task = (condition: Condition, i: number): unknown => {
      const param = asked[i];
      return html`${this.ask(condition, verdicts[i] || tutor.isDone(tutor.at))}
        ${condition.kind === 'answer' ? this.choices(condition, i) : nothing}
        ${param && asked.lastIndexOf(param) === i ? setting(param) : nothing}`;
    };
    // A closing question is answered by using the controls, so it comes after them.
    const rows = doneWhen.map(task);
    rows.splice(rows.length - Number(doneWhen.at(-1)?.kind === 'answer'), 0, others.map(setting));
    return html`<div class="card" @pointerleave=${this.revealAfter}>${rows}</div>`;
  }

  private ask(condition: Condition, isMet: boolean): TemplateResult {
    return html`<p class="ask row">
      <span role="img" class=${isMet ? 'good' : ''} aria-label=${isMet ? 'Done:' : 'To do:'}>${icon(isMet ? CircleCheck : Circle)}</span>
      ${describeCondition(condition, workspace.patch, library)}
    </p>`;
  }

  private choices(question: ConditionOf<'answer'>, place: number): TemplateResult {
    const { correct, choices, label } = question;
    const given = tutor.attempt.answers[place] ?? (tutor.isDone(tutor.at) ? correct : undefined);
    const isWrong = given !== undefined && given !== (correct ?? given);
    const remark = given !== undefined && correct === undefined ? 'Noted. Any answer counts here.' : '';
    const button = (choice: string, i: number): unknown =>
      choice.trim() &&
      html`<button class="entry" aria-pressed=${given === i + 1} @click=${() => tutor.answer(place, i + 1)}>${choice}</button>`;
    return html`<div class="stack choices" role="group" aria-label=${label ?? 'Answers'}>
      ${choices.map(button)}
      <p class=${isWrong ? 'problem' : 'hint'} role="status">${isWrong ? 'Not that one. Listen and look, then choose again.' : remark}</p>
    </div>`;
  }
}
