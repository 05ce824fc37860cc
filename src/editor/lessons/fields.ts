// The fields of the teacher's forms. What is typed is kept at once.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { LONGEST_STEP_TEXT } from '../../patch/lesson.ts';
import { typing, workspace } from '../state/app.ts';

type Setter = (text: string) => void;

const typedIn = ({ target }: Event): string => (target as HTMLInputElement).value;
const endTyping = (): void => workspace.endGesture();

export const lineField = (label: string, value: string, set: Setter, placeholder = ''): TemplateResult =>
  html`<label class="field"><span class="hint">${label}</span>
    <input .value=${live(value)} placeholder=${placeholder} @input=${(event: Event) => set(typedIn(event))} @blur=${endTyping} />
  </label>`;

export const textField = (label: string, value: string, set: Setter, placeholder = ''): TemplateResult =>
  html`<label class="field"><span class="hint">${label}</span>
    <textarea rows="4" maxlength=${LONGEST_STEP_TEXT} .value=${live(value)} placeholder=${placeholder}
      @input=${(event: Event) => set(typedIn(event).slice(0, LONGEST_STEP_TEXT))} @blur=${endTyping}></textarea>
  </label>`;

/** For text that has to be read as a whole. `read` gives the cause when it refuses the text. */
export function checkedField(
  label: string,
  value: string,
  read: (text: string) => string | undefined,
): TemplateResult {
  const change = (event: Event): void => {
    const field = event.target as HTMLInputElement;
    const cause = read(field.value.trim());
    if (!cause) typing.end();
    endTyping();
    field.setCustomValidity(cause ?? '');
    field.setAttribute('aria-invalid', String(!field.reportValidity()));
  };
  const note = (event: Event): void => typing.note(event, (text) => read(text.trim()));
  return html`<label class="field grow"><span class="hint">${label}</span>
    <input autocomplete="off" .value=${value} data-edits-patch @input=${note} @change=${change} />
  </label>`;
}

export type Option = readonly [value: string, title: string];

export const plainOptions = (values: readonly string[]): Option[] => values.map((value) => [value, value]);

/** A value that is not among the options is still shown, since the patch may have lost what it names. */
export function choiceField(
  label: string,
  value: string,
  options: readonly Option[],
  set: Setter,
): TemplateResult {
  const change = (event: Event): void => {
    set(typedIn(event));
    endTyping();
  };
  return html`<label class="field"><span class="hint">${label}</span><select aria-label=${label} @change=${change}>
    ${options.some(([option]) => option === value) ? nothing : html`<option value=${value} .selected=${live(true)}>${value} (missing)</option>`}
    ${options.map(([option, title]) => html`<option value=${option} .selected=${live(option === value)}>${title}</option>`)}
  </select></label>`;
}

/** A list to pick from, which goes back to its invitation. */
export function adder(invitation: string, options: readonly Option[], add: Setter): TemplateResult {
  const change = (event: Event): void => {
    add(typedIn(event));
    endTyping();
    (event.target as HTMLSelectElement).value = '';
  };
  return html`<select aria-label=${invitation} ?disabled=${options.length === 0} @change=${change}>
    <option value="">${invitation}…</option>
    ${options.map(([option, title]) => html`<option value=${option}>${title}</option>`)}
  </select>`;
}
