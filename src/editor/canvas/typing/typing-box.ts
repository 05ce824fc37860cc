import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { library } from '../../../../nodes/index.ts';
import { assets, notices } from '../../state/app.ts';
import { answer, withdraw } from '../actions/questions.ts';
import { sideName } from '../layout/ports.ts';
import { CanvasPart } from '../parts/part.ts';
import { socket } from '../parts/socket.ts';
import { type Question, view } from '../view.ts';
import type { KnownAssets } from './arguments.ts';
import { type Suggestion, suggest } from './suggestions.ts';

async function knownAssets(): Promise<KnownAssets> {
  const specs = [...library.values()].flatMap((shape) => Object.values(shape.params));
  const kinds = new Set(specs.flatMap((spec) => (spec.kind === 'asset' ? spec.carries : [])));
  const known = new Map<string, string[]>();
  for (const kind of kinds)
    known.set(
      kind,
      (await assets.choices(kind)).map((choice) => choice.reference),
    );
  return known;
}

function promptOf({ anchor, cable, replaces }: Question): string {
  if (anchor) return `Wire the ${sideName(anchor.side)} ${anchor.address} to…`;
  if (cable) return 'Put into this cable…';
  return replaces ? `Change ${replaces} into…` : 'Type a node, such as osc~ 440';
}

/** Max's object box: type a node and its arguments, and choose from what that could mean. */
@customElement('tb-typing-box')
export class TypingBox extends CanvasPart {
  @property({ attribute: false }) question!: Question;
  @state() private text = '';
  @state() private chosen = 0;
  @state() private assets: KnownAssets = new Map();
  @query('input') private field!: HTMLInputElement;
  private suggestions: Suggestion[] = [];

  protected override willUpdate(changed: PropertyValues): void {
    if (!this.hasUpdated) this.text = view.scene.boxes.get(this.question.replaces ?? '')?.node.type ?? '';
    if (changed.size === 1 && changed.has('chosen')) return;
    this.suggestions = suggest(this.text, this.question, { scene: view.scene, library, assets: this.assets });
  }

  protected override firstUpdated(): void {
    this.field.value = this.text;
    this.field.focus({ preventScroll: true });
    this.field.select();
    void notices.attempt(async () => {
      this.assets = await knownAssets();
    });
  }

  protected override updated(): void {
    const [list, row] = ['ul', '[aria-selected="true"]'].map((part) => this.querySelector<HTMLElement>(part));
    if (!list || !row) return;
    const least = row.offsetTop + row.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(row.offsetTop, Math.max(list.scrollTop, least));
  }

  override render(): TemplateResult {
    const current = this.suggestions.at(this.chosen);
    const nothingFound =
      this.question.anchor || this.question.cable
        ? 'Nothing like that fits here.'
        : 'There is no node like that.';
    return html`<input
        role="combobox"
        aria-label=${promptOf(this.question)}
        aria-expanded=${Boolean(current)}
        aria-controls="suggestions"
        aria-autocomplete="list"
        aria-activedescendant=${current ? `suggestion-${this.chosen}` : nothing}
        placeholder=${promptOf(this.question)}
        autocomplete="off"
        autocapitalize="off"
        spellcheck="false"
        @input=${this.onInput}
        @keydown=${this.onKey}
        @blur=${this.onBlur}
      />
      <ul id="suggestions" role="listbox" aria-label="Suggestions" ?hidden=${!current}
        @mousedown=${(event: Event) => event.preventDefault()}>
        ${this.suggestions.map((suggestion, index) => this.row(suggestion, index))}
      </ul>
      <p role="status" class=${current?.problem ? 'problem' : ''}>
        ${current ? (current.problem ?? current.about) : nothingFound}
      </p>`;
  }

  private row(suggestion: Suggestion, index: number): TemplateResult {
    return html`<li
      id="suggestion-${index}"
      role="option"
      aria-selected=${index === this.chosen}
      @pointermove=${(event: PointerEvent) => this.point(event, index)}
      @click=${() => this.accept(index)}
    >
      ${suggestion.kind ? socket(suggestion.kind) : html`<i class="socket"></i>`}
      <b>${suggestion.title}</b> <small>${suggestion.detail}</small>
    </li>`;
  }

  /** A list that changes under a resting pointer must not change the choice. */
  private point({ movementX, movementY }: PointerEvent, index: number): void {
    if (movementX || movementY) this.chosen = index;
  }

  private onInput(): void {
    this.text = this.field.value;
    this.chosen = 0;
  }

  private onBlur(): void {
    if (view.question === this.question) view.set({ question: undefined, loose: undefined });
  }

  private onKey(event: KeyboardEvent): void {
    event.stopPropagation();
    const count = this.suggestions.length || 1;
    if (event.isComposing) return;
    if (event.key === 'ArrowDown') this.chosen = (this.chosen + 1) % count;
    else if (event.key === 'ArrowUp') this.chosen = (this.chosen + count - 1) % count;
    else if (event.key === 'Enter') this.accept(this.chosen);
    else if (event.key === 'Tab') this.complete();
    else if (event.key === 'Escape') withdraw();
    else return;
    event.preventDefault();
  }

  private complete(): void {
    const suggestion = this.suggestions.at(this.chosen);
    if (!suggestion) return;
    const rest = suggestion.port ? '' : this.text.trim().replace(/^\S*\s*/, ' ');
    this.field.value = suggestion.title + rest;
    this.onInput();
  }

  private accept(index: number): void {
    const suggestion = this.suggestions.at(index);
    this.chosen = index;
    if (suggestion && !suggestion.problem) answer(this.question, suggestion);
  }
}
