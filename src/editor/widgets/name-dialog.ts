import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, query } from 'lit/decorators.js';
import { Component } from './component.ts';
import { type Dialog, showDialog } from './dialog.ts';

export interface NameQuestion {
  readonly heading: string;
  readonly suggestion: string;
  /** The word on the button. */
  readonly verb: string;
  readonly note?: string;
}

/** Undefined if the user thinks better of it. */
export function askName(question: NameQuestion): Promise<string | undefined> {
  return new Promise((resolve) => {
    const form = html`<tb-name-form .question=${question} .answer=${resolve}></tb-name-form>`;
    showDialog(question.heading, form).addEventListener('close', () => resolve(undefined));
  });
}

@customElement('tb-name-form')
export class NameForm extends Component {
  @property({ attribute: false }) question!: NameQuestion;
  @property({ attribute: false }) answer!: (name: string) => void;
  @query('input') private field!: HTMLInputElement;

  private get dialog(): Dialog {
    return this.parentElement as Dialog;
  }

  override async firstUpdated(): Promise<void> {
    await this.dialog.updateComplete;
    this.field.focus();
    this.field.select();
  }

  override render(): TemplateResult {
    const { suggestion, verb, note } = this.question;
    return html`<form class="stack" @submit=${this.submit}>
      ${note ? html`<p class="warning">${note}</p>` : nothing}
      <div class="row">
        <label for="name">Name</label>
        <input id="name" class="grow" maxlength="100" autocomplete="off" placeholder=${suggestion} .value=${suggestion} />
        <button class="primary">${verb}</button>
      </div>
    </form>`;
  }

  private submit(event: SubmitEvent): void {
    event.preventDefault();
    this.answer(this.field.value.trim() || this.question.suggestion);
    this.dialog.open = false;
  }
}
