import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { type Display, spectrumDisplay } from '../../../engine/nodes/plot.ts';
import '../../plots/plot.ts';
import { snapshots } from '../../plots/snapshots.ts';
import { player } from '../../state/app.ts';
import { watches } from '../../state/watch.ts';
import { withUnit } from '../../widgets/format.ts';
import type { Wire } from '../layout/scene.ts';
import { CanvasPart } from './part.ts';
import { socket } from './socket.ts';

// They give the picture its colour. Its axes come with it.
const SPECTRUM = spectrumDisplay('Spectrum');
const WAVEFORM: Display = { ...SPECTRUM, kind: 'waveform', title: 'Waveform' };

/** What a cable carries right now. */
@customElement('tb-probe')
@watches(snapshots)
export class Probe extends CanvasPart {
  @property({ attribute: false }) wire!: Wire;

  override render(): TemplateResult {
    const { from } = this.wire;
    return html`<p class="heading">${socket(from.kind)}<b>${from.address}</b> <small>${from.carries}</small></p>
      ${this.picture()}
      ${from.kind === 'signal' ? html`<p><small>Shift+S listens to it alone.</small></p>` : nothing}`;
  }

  private picture(): TemplateResult {
    const { from } = this.wire;
    const plot = snapshots.latest?.probe;
    if (from.kind === 'asset' || from.kind === 'unknown') return html`<p>${from.about}</p>`;
    if (!player.isPlaying) return html`<p>Press Play to see what it carries.</p>`;
    if (!plot) return html`<p>Nothing has come yet.</p>`;
    if (plot.layers.length > 0)
      return html`<tb-plot .plot=${plot} .display=${from.kind === 'signal' ? WAVEFORM : SPECTRUM}></tb-plot>`;
    return html`<p class="reading">${withUnit(plot.caption ?? '', from.unit)}</p>`;
  }
}
