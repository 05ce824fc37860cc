import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { SkipBack, SkipForward } from 'lucide';
import { type Cue, type CueList, placeAfter } from '../../engine/compile/cue-list.ts';
import type { CueStep } from '../../engine/nodes/node.ts';
import { icon } from '../icon.ts';
import { workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { keepFromCanvas, keepOwnKeys } from '../widgets/gestures.ts';
import { cues } from './cues.ts';

const glideOf = ({ glide }: Cue): string => (glide ? `${glide} s` : 'at once');

/** The present and the next cue: small on a box, and in the perform view large enough for a music stand. */
@customElement('tb-cue-face')
@watches(workspace, cues)
export class CueFace extends Component {
  static override styles = css`
    :host,
    .cues {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 4px;
    }
    .cue {
      display: flex;
      align-items: baseline;
      gap: 8px;
      min-width: 0;
    }
    .role {
      flex: none;
      min-width: 2.6em;
    }
    .now b {
      color: var(--accent);
    }
    .next b {
      font-weight: 450;
    }
    .number {
      margin-right: 0.35em;
      color: var(--text-soft);
      font-weight: 400;
      font-variant-numeric: tabular-nums;
    }
    .track,
    .fill {
      height: 3px;
      border-radius: 3px;
      background: var(--line);
    }
    .fill {
      background: var(--fill);
      transform-origin: left;
    }
    :host([large]) {
      gap: 12px;
      & .cues {
        grid-template-columns: repeat(auto-fit, minmax(min(100%, 300px), 1fr));
        gap: 4px 24px;
      }
      & .cue {
        display: grid;
        gap: 0;
      }
      & :is(.role, .warning) {
        font-size: var(--text-l);
      }
      & .cue b {
        font-size: clamp(34px, 4.6vw, 68px);
        line-height: 1.25;
      }
      & :is(.track, .fill) {
        height: 6px;
      }
      & .row {
        flex-wrap: wrap;
      }
      & .go {
        flex: 0 1 11em;
      }
      & ul {
        flex: 1 1 20em;
      }
    }
  `;

  /** The id that the engine knows the node by. */
  @property() node = '';
  @property({ type: Boolean, reflect: true }) large = false;
  private shown = cues.last;

  override render(): unknown {
    const found = cues.find(this.node);
    if (!found) return nothing;
    const { list, place } = found;
    if (list.cues.length === 0) return html`<p class="soft">${list.fault}</p>`;
    const [before, after] = [placeAfter(list, place, 'back'), placeAfter(list, place, 'next')];
    const next = after && list.cues[after - 1];
    return html`<div class="cues" role="status">
        ${this.cue('now', 'Now', list, place, 'Standing by')}
        ${this.cue('next', this.large && next ? `Next · ${glideOf(next)}` : 'Next', list, after, 'The end')}
      </div>
      <div class="track"><div class="fill" ?hidden=${place === 0}></div></div>
      <div class="row" ${keepFromCanvas} @keydown=${keepOwnKeys}>
        ${this.large ? this.all(list, place) : nothing}
        <button title="Page Up" ?disabled=${!before} @click=${() => this.step('back')}>${icon(SkipBack)}Back</button>
        <button class="go grow primary" title="Page Down" ?disabled=${!after} @click=${() => this.step('next')}>${icon(SkipForward)}Go</button>
      </div>
      ${list.fault ? html`<p class="hint warning" role="alert">${list.fault}</p>` : nothing}`;
  }

  /** The bar fills for as long as the glide takes. */
  override updated(): void {
    const { last } = cues;
    if (last === this.shown || last?.node !== this.node) return;
    this.shown = last;
    const fill = this.renderRoot.querySelector('.fill');
    for (const animation of fill?.getAnimations() ?? []) animation.cancel();
    fill?.animate({ transform: ['scaleX(0)', 'scaleX(1)'] }, 1000 * last.glide);
  }

  private step(step: CueStep): void {
    cues.step(this.node, step);
  }

  private cue(kind: string, role: string, list: CueList, place = 0, otherwise = ''): TemplateResult {
    const cue = list.cues[place - 1];
    return html`<p class="cue ${kind}"><span class="hint role">${role}</span>
      <b class="clip">${cue ? html`<span class="number">${place}</span>${cue.name}` : otherwise}</b></p>`;
  }

  private all(list: CueList, place: number): TemplateResult {
    const item = (cue: Cue, i: number): TemplateResult =>
      html`<li><button aria-label="Cue ${i + 1}: ${cue.name}" title="${cue.name} · ${glideOf(cue)}"
        aria-pressed=${i + 1 === place} class="icon-only" @click=${() => this.step(i + 1)}>${i + 1}</button></li>`;
    return html`<ul class="row" aria-label="Cues">${list.cues.map(item)}</ul>`;
  }
}
