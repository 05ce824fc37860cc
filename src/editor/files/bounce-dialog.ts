import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { download } from '../../browser/storage/download.ts';
import { bounce } from '../../browser/workers/bounce.ts';
import type { BounceSettings } from '../../browser/workers/bounce-worker.ts';
import type { WavBits } from '../../formats/sound/wav-writer.ts';
import { describeSize } from '../../patch/limits.ts';
import { messageOf } from '../../patch/user-error.ts';
import { autosave } from '../autosave/autosave.ts';
import { assets, notices, player, workspace } from '../state/app.ts';
import { Component } from '../widgets/component.ts';
import { type Dialog, showDialog } from '../widgets/dialog.ts';

/** A bounce is held by the browser until it is saved. The command line goes further. */
const LONGEST_SECONDS = 3600;
const RATES = [44100, 48000, 88200, 96000, 192000];

export const showBounceDialog = (): unknown => showDialog('Bounce to WAV', html`<tb-bounce></tb-bounce>`);

/** Hands the user a finished WAV file, and offers it to the library. */
export function deliverSound(name: string, wav: Blob): void {
  const file = new File([wav], `${name}.wav`);
  download(file.name, file);
  notices.post({
    tone: 'info',
    text: `Saved "${file.name}", ${describeSize(file.size)}.`,
    action: { title: 'Keep in library', run: () => assets.importFile(file, 'sound') },
  });
}

/** One button starts and cancels, so the second click of a double click, or a held Enter, would undo the first. */
function ignoreRepeat(event: MouseEvent | KeyboardEvent): void {
  if ('key' in event ? event.key === 'Enter' && event.repeat : event.detail > 1) event.preventDefault();
}

@customElement('tb-bounce')
export class Bounce extends Component {
  static override styles = css`
    fieldset {
      display: grid;
      grid-template-columns: 1fr 210px;
      align-items: center;
      gap: 8px;
      margin: 0;
      padding: 0;
      border: 0;
    }
    fieldset :disabled {
      opacity: 1;
    }
    .failure {
      white-space: pre-line;
      overflow-wrap: anywhere;
    }
    .end {
      justify-content: flex-end;
      margin-top: 4px;
      font-variant-numeric: tabular-nums;
    }
  `;

  @state() private progress: { stage: string; share: number } | undefined;
  @state() private failure = '';
  private running: AbortController | undefined;

  override async firstUpdated(): Promise<void> {
    await (this.parentElement as Dialog).updateComplete;
    this.renderRoot.querySelector('input')?.focus();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.cancel();
  }

  override render(): TemplateResult {
    const { progress } = this;
    return html`<form class="stack" @submit=${this.start} @keydown=${ignoreRepeat}>
      <p class="soft">Renders the patch from its start, faster than it plays. To keep a performance, record it instead.</p>
      <fieldset ?disabled=${Boolean(progress)}>
        <label for="length">Length in seconds</label>
        <input id="length" name="length" type="number" min="0.01" max=${LONGEST_SECONDS} step="any" placeholder="As long as its input" />
        <label for="rate">Sample rate</label>
        <select id="rate" name="rate">
          <option value="">That of its input</option>
          ${RATES.map((rate) => html`<option value=${rate}>${rate / 1000} kHz</option>`)}
        </select>
        <label for="bits">Format</label>
        <select id="bits" name="bits">
          <option value="16">16-bit</option>
          <option value="24" selected>24-bit</option>
          <option value="32">32-bit float</option>
        </select>
      </fieldset>
      ${this.failure ? html`<p class="danger failure" role="alert">${this.failure}</p>` : nothing}
      <div class="row end">
        ${
          progress
            ? html`<progress class="grow" aria-label=${progress.stage} .value=${progress.share}></progress>
              <span class="soft">${progress.stage} ${Math.floor(100 * progress.share)}%</span>`
            : nothing
        }
        <button class=${progress ? '' : 'primary'} @click=${ignoreRepeat}>${progress ? 'Cancel' : 'Bounce'}</button>
      </div>
    </form>`;
  }

  private cancel(): void {
    this.running?.abort();
    this.running = undefined;
    this.progress = undefined;
  }

  /** One button both starts and cancels, so that it keeps the focus. */
  private async start(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (this.running) return this.cancel();
    const form = new FormData(event.target as HTMLFormElement);
    const field = (name: string): number | undefined => Number(form.get(name)) || undefined;
    const settings: BounceSettings = {
      duration: field('length'),
      sampleRate: field('rate'),
      bits: field('bits') as WavBits,
    };
    this.running = new AbortController();
    const { signal } = this.running;
    const onProgress = (stage: string, share: number): void => {
      this.progress = { stage, share };
    };
    this.failure = '';
    onProgress('Loading', 0);
    try {
      const { title } = autosave;
      const warnings: string[] = [];
      const onWarning = (warning: string): void => void warnings.push(warning);
      const context = { assets, jobs: player.resolver.jobs, signal, onProgress, onWarning };
      deliverSound(title, await bounce(workspace.patch, settings, context));
      if (warnings.length > 0) notices.warn(warnings.join(' '));
      (this.parentElement as Dialog).open = false;
    } catch (error) {
      if (signal.aborted) return;
      this.failure = messageOf(error);
      this.cancel();
    }
  }
}
