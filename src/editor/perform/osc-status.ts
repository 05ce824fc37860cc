import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { Network, X } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { icon } from '../icon.ts';
import { player } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { keepFromCanvas } from '../widgets/gestures.ts';
import { isOscOn, osc, oscNodes, toggleOsc } from './osc.ts';

type Way = 'in' | 'out';

const REFUSALS = {
  malformed: 'A packet that was not OSC was ignored.',
  flood: 'Some messages were dropped: too many, or timed too far ahead.',
};

/** Whether OSC is connected and, if not, what to do. It is empty where there is no OSC node. */
@customElement('tb-osc-status')
@watches(osc, player)
export class OscStatus extends Component {
  static override styles = css`
    .row {
      flex-wrap: wrap;
      gap: 4px 8px;
      padding: 3px 0;
    }
    p {
      flex: 1 1 9em;
    }
    .warning {
      flex-basis: 16em;
    }
    code {
      user-select: all;
    }
    code span {
      white-space: nowrap;
    }
    button:only-child {
      flex: 0 1 18em;
    }
  `;

  /** The id that the engine knows a node or subpatch by. Left empty, it speaks for the whole patch. */
  @property() node = '';

  override render(): unknown {
    const { node } = this;
    const mine = oscNodes().filter(({ id }) => !node || id === node || id.startsWith(`${node}/`));
    const wayOf = (type: string): Way =>
      Object.keys(library.get(type)?.outlets ?? {}).length ? 'in' : 'out';
    const ways = [...new Set(mine.map(({ type }) => wayOf(type)))].sort();
    if (ways.length === 0) return nothing;
    const button = isOscOn()
      ? html`<button class="quiet icon-only" aria-label="Disconnect OSC" title="Disconnect OSC" @click=${toggleOsc}>${icon(X)}</button>`
      : html`<button @click=${toggleOsc}>${icon(Network)}Connect OSC</button>`;
    return html`<div class="row" role="status" ${keepFromCanvas}>${this.words(ways)}${button}</div>`;
  }

  private words(ways: readonly Way[]): unknown {
    const { state, greeting, refusal } = osc;
    if (state === 'off') return nothing;
    if (state === 'connecting') return html`<p class="soft">Connecting…</p>`;
    if (state === 'lost') return html`<p class="warning">The OSC bridge has gone. Trying again…</p>`;
    if (state === 'absent' || !greeting)
      return this.advice(
        'This page has no OSC bridge. On your own computer, run',
        ways,
        'and use the page that it opens.',
      );
    if (ways.some((way) => greeting[way].length === 0))
      return this.advice('The bridge lacks a port. Start it again as', ways, '');
    const places = ways.map((way) => `${way === 'in' ? 'In at' : 'Out to'} ${greeting[way].join(', ')}`);
    return html`<p><span class="good">${places.join(' · ')}</span>
      <span class="soft">${player.isPlaying ? (refusal && ways.includes('in') && REFUSALS[refusal]) || nothing : 'Press Play.'}</span></p>`;
  }

  private advice(before: string, ways: readonly Way[], after: string): TemplateResult {
    const flags = ways.map((way) => html` <span>--osc-${way} 9000</span>`);
    return html`<p class="warning">${before} <code>timbrel${flags}</code> ${after}</p>`;
  }
}
