import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { Check, Copy, Package, TriangleAlert } from 'lucide';
import { icon } from '../icon.ts';
import { notices, workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { showDialog } from '../widgets/dialog.ts';
import { addressOfLink } from './address.ts';
import { instrumentsOf, type Offer, offerModel, offerPatch } from './offers.ts';
import { PRODUCT_STORES, type Product } from './results.ts';
import { nameFiles, saveBundle } from './saving.ts';

export async function showShareDialog(): Promise<void> {
  const offer = await offerPatch();
  showDialog(`Share "${offer.title}"`, html`<tb-share .patchOffer=${offer}></tb-share>`);
}

const escaped = (text: string): string => text.replace(/[&"<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const embedCode = (code: string, title: string): string =>
  `<iframe title="${escaped(title)}" width="900" height="560" allow="autoplay; microphone; midi" style="border: 0; max-width: 100%" src="${addressOfLink(code, true).replaceAll('&', '&amp;')}"></iframe>`;

@customElement('tb-share')
@watches(...PRODUCT_STORES)
export class Share extends Component {
  static override styles = css`
    .stack {
      gap: 16px;
    }
    section.stack {
      gap: 7px;
    }
    .subjects {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 6px;
    }
    .subject {
      flex-direction: column;
      align-items: stretch;
      gap: 1px;
      padding: 7px 12px;
      text-align: left;
    }
    .subject[aria-pressed='true'] {
      border-color: var(--accent);
    }
    .subject:disabled {
      border-style: dashed;
      color: var(--text-soft);
      opacity: 1;
    }
    .subject .hint {
      font-weight: 400;
      white-space: normal;
    }
    .copy {
      width: 96px;
    }
    input[readonly] {
      color: var(--text-soft);
      text-overflow: ellipsis;
    }
    .lack {
      align-items: start;
      padding: 10px 12px;
      border-radius: var(--radius-s);
      background: color-mix(in srgb, var(--warning) 12%, var(--panel));
      overflow-wrap: anywhere;
    }
    .lack .icon {
      margin-top: 2px;
      color: var(--warning);
    }
  `;

  @property({ attribute: false }) patchOffer!: Offer;
  /** The model that is shared in place of the patch, with its place among the patch's. */
  @state() private model: { index: number; offer: Offer } | undefined;
  @state() private performs = false;
  @state() private copied = '';

  private get offer(): Offer {
    return this.model?.offer ?? this.patchOffer;
  }

  override render(): TemplateResult {
    const { link, missing, title, parcel } = this.offer;
    const lack = link
      ? link.leftOut.length > 0 &&
        `A link has no room for ${nameFiles(link.leftOut)}. Send the bundle to share everything.`
      : 'This patch is too large for a link. Send the bundle.';
    const warning = (text: string): TemplateResult =>
      html`<p class="lack row" role="status">${icon(TriangleAlert)}<span>${text}</span></p>`;
    return html`<div class="stack">
      ${this.subjects()}
      ${lack ? warning(lack) : nothing}
      ${missing.length > 0 ? warning(`This browser lacks ${nameFiles(missing)}, so the patch will arrive incomplete.`) : nothing}
      ${link ? this.links(link.code, !lack) : nothing}
      <section class="stack">
        <h3>Bundle</h3>
        <div class="row">
          <p class="grow hint">One file with the patch and all of its recordings and models.</p>
          <button class=${lack ? 'primary' : ''} @click=${() => notices.attempt(() => saveBundle(parcel, title))}>${icon(Package)}Save bundle</button>
        </div>
      </section>
    </div>`;
  }

  private subjects(): unknown {
    const instruments = instrumentsOf(workspace.patch);
    if (instruments.length === 0) return nothing;
    const subject = (name: string, hint: string, index?: number, isReady = true): TemplateResult =>
      html`<button class="subject" aria-pressed=${this.model?.index === index} ?disabled=${!isReady}
        @click=${() => notices.attempt(() => this.choose(instruments, index))}>
        <span class="clip">${name}</span><span class="hint">${hint}</span>
      </button>`;
    return html`<div class="subjects" role="group" aria-label="What to share">
      ${subject('This patch', 'With the recordings that it learns from.')}
      ${instruments.map(({ name, obstacle, note }, index) =>
        subject(
          `The model "${name}"`,
          obstacle ?? note ?? 'Ready to sing through, without your recordings.',
          index,
          !obstacle,
        ),
      )}
    </div>`;
  }

  private async choose(instruments: readonly Product[], index?: number): Promise<void> {
    this.model = undefined;
    if (index === undefined) return;
    const { name, results } = instruments[index];
    this.model = { index, offer: await offerModel(name, results[0][1]) };
  }

  private links(code: string, isWhole: boolean): TemplateResult {
    const { parcel, link, title } = this.offer;
    const held = [...parcel.files.keys()].filter((reference) => !link?.leftOut.includes(reference));
    const isLocal = /^(127\.0\.0\.1|localhost|\[::1\])$/.test(location.hostname);
    return html`<section class="stack">
        <h3>Link</h3>
        ${this.field('Link', addressOfLink(code, this.performs), isWhole)}
        <p class="hint">
          The link itself holds the patch${held.length > 0 ? `, with ${nameFiles(held)}` : ''}. Nothing is uploaded.
          ${isLocal ? 'It points at this computer, so whoever opens it must have Timbrel running on the same port.' : nothing}
        </p>
        <label class="row">Open in the perform view
          <input type="checkbox" role="switch" @change=${this.togglePerforms} />
        </label>
      </section>
      <section class="stack">
        <h3>Embed</h3>
        ${this.field('Embed code', embedCode(code, title), false)}
        <p class="hint">Shows the perform view inside another page.</p>
      </section>`;
  }

  private togglePerforms(): void {
    this.performs = !this.performs;
  }

  private field(label: string, text: string, isMain: boolean): TemplateResult {
    const isCopied = this.copied === text;
    const copy = async ({ currentTarget }: Event): Promise<void> => {
      ((currentTarget as Element).previousElementSibling as HTMLInputElement).select();
      try {
        await navigator.clipboard.writeText(text);
        this.copied = text;
      } catch {
        notices.warn('The browser refused the clipboard. The text is selected: copy it with the keys.');
      }
    };
    return html`<div class="row">
      <input class="grow" readonly aria-label=${label} .value=${text} @focus=${({ target }: Event) => (target as HTMLInputElement).select()} />
      <button class="copy ${isMain ? 'primary' : ''}" aria-label="${isCopied ? 'Copied' : 'Copy'} the ${label.toLowerCase()}" @click=${copy}>
        ${icon(isCopied ? Check : Copy)}${isCopied ? 'Copied' : 'Copy'}
      </button>
    </div>`;
  }
}
