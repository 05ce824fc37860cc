// The form in which a teacher writes one step.
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { X } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { addressesIn, stepProblems } from '../../engine/compile/check-lesson.ts';
import { withField } from '../../patch/edits.ts';
import type { Condition, Step } from '../../patch/lesson.ts';
import { icon } from '../icon.ts';
import { workspace } from '../state/app.ts';
import { conditionForm, KIND_TITLES } from './condition-form.ts';
import { newCondition } from './edits.ts';
import { adder, choiceField, lineField, type Option, plainOptions, textField } from './fields.ts';
import './prose.ts';
import { tutor } from './tutor.ts';
import { boxName } from './wording.ts';

type Setter = (step: Step) => void;

/** A click is one step of undo, where typing is not. */
function setAtOnce(set: Setter, step: Step): void {
  workspace.endGesture();
  set(step);
  workspace.endGesture();
}

/** The ones that the step names, each with a cross, and a list of the rest. */
function chips(
  step: Step,
  key: 'nodes' | 'params',
  invitation: string,
  options: readonly Option[],
  set: Setter,
): TemplateResult {
  const chosen = step[key] ?? [];
  const rest = options.filter(([value]) => !chosen.includes(value));
  const change = (next: readonly string[]): void => setAtOnce(set, withField(step, key, next));
  const chip = (name: string, i: number): TemplateResult =>
    html`<button class="chip" aria-label="Remove ${name}" @click=${() => change(chosen.toSpliced(i, 1))}><span class="clip">${name}</span>${icon(X)}</button>`;
  return html`<div class="row wrap" ?hidden=${chosen.length === 0}>${chosen.map(chip)}</div>
    ${adder(invitation, rest, (name) => change([...chosen, name]))}`;
}

function conditions(step: Step, set: Setter): TemplateResult {
  const { patch } = workspace;
  const { doneWhen = [] } = step;
  const withConditions = (next: readonly Condition[]): Step => withField(step, 'doneWhen', next);
  const card = (condition: Condition, i: number): unknown =>
    // Keyed, so that text that one field refused never shows in another's place.
    keyed(
      `${doneWhen.length} ${'param' in condition && condition.param}`,
      html`<div class="card" role="group" aria-label="Condition ${i + 1}">
        <div class="row">
          <b class="grow">${KIND_TITLES[condition.kind]}</b>
          <button class="tool" aria-label="Remove the condition" title="Remove" @click=${() => setAtOnce(set, withConditions(doneWhen.toSpliced(i, 1)))}>${icon(X)}</button>
        </div>
        ${conditionForm(condition, (changed) => set(withConditions(doneWhen.with(i, changed))))}
      </div>`,
    );
  const draft = (kind: string): Condition[] =>
    [newCondition(kind as Condition['kind'], step, patch, library) ?? []].flat();
  const kinds = Object.entries(KIND_TITLES).filter(([kind]) => draft(kind).length > 0);
  const { verdicts } = tutor;
  const isMet = verdicts.length > 0 && verdicts.every(Boolean);
  return html`${doneWhen.map(card)}
    ${adder('Add a condition', kinds, (kind) => setAtOnce(set, withConditions([...doneWhen, ...draft(kind)])))}
    <p class="hint" ?hidden=${doneWhen.length > 0}>With no condition, the student says when the step is done.</p>
    <p class="hint warning" ?hidden=${!isMet}>This holds already. A student who finds the patch like this has nothing to do.</p>`;
}

export function stepForm(step: Step, set: Setter): TemplateResult {
  const { patch, selection, path } = workspace;
  const nodes = patch.nodes.map(({ id }): Option => [id, `${id} (${boxName(patch, id)})`]);
  const plots: Option[] = [['', 'None'], ...plainOptions(addressesIn(patch, library, 'display'))];
  const preview = (text = ''): unknown =>
    text.trim() ? html`<tb-prose class="preview" .text=${text}></tb-prose>` : nothing;
  return html`${stepProblems(step, patch, library).map((problem) => html`<p class="problem" role="alert">${problem}</p>`)}
    ${lineField('Step title', step.title, (title) => set({ ...step, title }))}
    ${textField('Text', step.text, (text) => set({ ...step, text }), 'Markdown. Put a formula between dollar signs, as in $f = 1/T$.')}
    ${preview(step.text)}
    <h3>Points at</h3>
    ${chips(step, 'nodes', 'Point at a node', nodes, set)}
    <button ?disabled=${selection.size === 0 || path.length > 0} @click=${() => setAtOnce(set, { ...step, nodes: [...selection] })}>Point at the selected boxes</button>
    <h3>Done when</h3>
    ${conditions(step, set)}
    ${textField('Text once it is done', step.after ?? '', (after) => set(withField(step, 'after', after)), 'The explanation, or the equation.')}
    ${preview(step.after)}
    <h3>In the panel</h3>
    ${choiceField('Plot', step.plot ?? '', plots, (plot) => set(withField(step, 'plot', plot)))}
    ${chips(step, 'params', 'Show a parameter', plainOptions(addressesIn(patch, library, 'parameter')), set)}`;
}
