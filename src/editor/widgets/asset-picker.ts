import { css, html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { FolderOpen, X } from 'lucide';
import type { AssetChoice } from '../../browser/storage/assets.ts';
import { fileTitles } from '../../browser/storage/file-titles.ts';
import { type AssetParam, referencesIn } from '../../engine/nodes/params.ts';
import type { ParamValue } from '../../patch/patch.ts';
import { imports } from '../files/imports.ts';
import { announceKept } from '../files/saving.ts';
import { unmuteStandIns } from '../files/stand-ins.ts';
import { icon } from '../icon.ts';
import { assets, notices, workspace } from '../state/app.ts';
import { Component, type Unsubscribe } from './component.ts';

/** Chooses a recording, a model or another asset: from the factory, from the library, or from a file. */
@customElement('tb-asset-picker')
export class AssetPicker extends Component {
  static override styles = css`
    :host {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 4px;
    }
    .members {
      max-height: calc(3.5 * var(--control-height));
      overflow-y: auto;
    }
    .row {
      gap: 4px;
    }
  `;

  @property() label = '';
  @property({ attribute: false }) spec!: AssetParam;
  @property({ attribute: false }) value: ParamValue = '';
  @property({ attribute: false }) set: (value: ParamValue) => void = () => {};
  @state() private choices: readonly AssetChoice[] = [];
  @query('input') private chooser!: HTMLInputElement;

  protected override subscribe(): Unsubscribe[] {
    return [assets.subscribe(() => this.list())];
  }

  override willUpdate(changed: PropertyValues): void {
    if (changed.has('spec') && changed.get('spec')?.carries !== this.spec.carries) this.list();
  }

  override render(): TemplateResult {
    const { many, optional, carries } = this.spec;
    const chosen = referencesIn(this.value);
    const current = many ? '' : (chosen[0] ?? '');
    const known = this.choices.find(({ reference }) => reference === current);
    const option = ({ reference, title }: Pick<AssetChoice, 'reference' | 'title'>): TemplateResult =>
      html`<option value=${reference} .selected=${live(reference === current)}>${title}</option>`;
    const group = (label: string, isOwn: boolean): unknown => {
      const members = this.choices.filter(({ origin }) => (origin === 'library') === isOwn);
      return members.length > 0 ? html`<optgroup label=${label}>${members.map(option)}</optgroup>` : nothing;
    };
    const members = (): TemplateResult[] =>
      chosen.map((reference, i) => this.member(reference, chosen.toSpliced(i, 1)));
    return html`${many && chosen.length > 0 ? html`<div class="members">${members()}</div>` : nothing}
      <div class="row">
        <select class="grow" aria-label=${this.label} title=${known?.credit ?? nothing} @change=${this.picked}>
          ${optional || !current ? option({ reference: '', title: many ? `Add a ${carries}…` : 'None' }) : nothing}
          ${current && !known ? option({ reference: current, title: this.titleOf(current) }) : nothing}
          ${group('Factory', false)}
          ${group('Your library', true)}
        </select>
        <button class="icon-only" aria-label="Choose a file…" title="Choose a file…"
          @click=${() => this.chooser.click()}>${icon(FolderOpen)}</button>
      </div>
      <input type="file" hidden ?multiple=${many} @change=${() => notices.attempt(() => this.addFiles())} />`;
  }

  private member(reference: string, others: readonly string[]): TemplateResult {
    const title = this.titleOf(reference);
    return html`<div class="row">
      <span class="grow clip" title=${title}>${title}</span>
      <button class="quiet icon-only" aria-label="Remove ${title}" @click=${() => this.set(others)}>${icon(X)}</button>
    </div>`;
  }

  private titleOf(reference: string): string {
    return (
      this.choices.find((choice) => choice.reference === reference)?.title ?? fileTitles.fileName(reference)
    );
  }

  private list(): void {
    void notices.attempt(async () => {
      const { carries } = this.spec;
      const choices = await assets.choices(carries);
      if (carries === this.spec.carries) this.choices = choices;
    });
  }

  private picked({ target }: Event): void {
    const { value } = target as HTMLSelectElement;
    this.set(this.spec.many ? referencesIn([...referencesIn(this.value), value]) : value);
    unmuteStandIns([value]);
    this.requestUpdate();
  }

  private async addFiles(): Promise<void> {
    const files = [...(this.chooser.files ?? [])];
    // The inspector may have moved on to another node by the time that a long file is read.
    const { spec, value, set } = this;
    const { opened, path, selection } = workspace;
    this.chooser.value = '';
    await imports.run(
      files,
      (file) => assets.importFile(file, spec.carries),
      (references) => {
        if (references.length === 0) return;
        if (workspace.opened !== opened || workspace.path.join() !== path.join())
          return announceKept(references);
        const listed = referencesIn(
          this.isConnected && workspace.selection === selection ? this.value : value,
        );
        set(spec.many ? [...new Set([...listed, ...references])] : references[0]);
        unmuteStandIns(references);
      },
    );
  }
}
