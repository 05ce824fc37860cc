import { html, type TemplateResult } from 'lit';
import { typing } from '../state/app.ts';
import { rowsFor } from '../widgets/format.ts';

interface TextField {
  readonly label: string;
  readonly value: string | undefined;
  readonly placeholder: string;
  readonly classes?: string;
  /** Whether `set` may refuse the text, with a message. It is then not given text that is still being typed. */
  readonly refuses?: boolean;
  set(text: string): void;
}

const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** One line of text, which wraps. Enter or leaving it keeps the change, and Escape drops it. */
export function textField({
  label,
  value = '',
  placeholder,
  classes = '',
  refuses,
  set,
}: TextField): TemplateResult {
  const note = (event: Event): void => typing.note(event, (text) => refuses || set(oneLine(text)));
  const commit = ({ target }: Event): void => {
    const field = target as HTMLTextAreaElement;
    const text = oneLine(field.value);
    // If `set` takes the text, the next drawing puts it back.
    field.value = value;
    if (text !== value) set(text);
  };
  const key = (event: KeyboardEvent): void => {
    const field = event.target as HTMLTextAreaElement;
    if (event.key === 'Escape') field.value = value;
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    field.blur();
  };
  return html`<textarea class=${classes} rows=${rowsFor(value)} spellcheck="false" aria-label=${label} placeholder=${placeholder}
    .value=${value} data-edits-patch @input=${note} @change=${commit} @keydown=${key}></textarea>`;
}

/** A line of a node's own description, where backticks mark names. */
export const marked = (text: string): unknown[] =>
  text.split('`').map((part, i) => (i % 2 ? html`<code>${part}</code>` : part));

export const prose = (text: string): TemplateResult[] =>
  text.split(/\n\n+/).map((paragraph) => html`<p class="soft">${marked(paragraph)}</p>`);
