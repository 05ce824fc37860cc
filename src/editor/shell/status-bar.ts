import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Cable, CircleAlert, VolumeX } from 'lucide';
import { boxIdOf } from '../../engine/compile/ids.ts';
import { icon } from '../icon.ts';
import { midi } from '../perform/midi-learn.ts';
import { performMode } from '../perform/mode.ts';
import { snapshots } from '../plots/snapshots.ts';
import { player, workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component, type Unsubscribe } from '../widgets/component.ts';
import { currentSilence } from '../widgets/silence.ts';
import { cssText } from '../widgets/styles.ts';
import { runCommand } from './dispatch.ts';

/** Slow enough for the numbers to be read. */
const REFRESH_MS = 500;
const HEAVY_LOAD = 0.7;

/** The nodes, by engine id, that have something wrong; undefined stands for the patch itself. */
function troubled(): (string | undefined)[] {
  const failed = player.graph.nodes.filter(({ id }) => player.resolver.statusOf(id)?.state === 'failed');
  return [...new Set([...player.allFaults.map(({ node }) => node), ...failed.map(({ id }) => boxIdOf(id))])];
}

/** Whether sound is running, and how well. Anything else to show goes in its slot. */
@customElement('tb-status-bar')
@watches(player, midi)
export class StatusBar extends Component {
  static override styles = css`
    :host {
      display: flex;
      align-items: center;
      gap: clamp(10px, 2vw, 20px);
      height: 28px;
      padding: 0 14px;
      border-top: 1px solid var(--line);
      background: var(--panel);
      color: var(--text-soft);
      font-size: var(--text-s);
      font-variant-numeric: tabular-nums;
      white-space: nowrap;
      --control-height: 24px;
    }
    .row {
      gap: 6px;
    }
    b {
      color: var(--text);
      font-weight: 500;
    }
    button {
      margin: 0 -6px;
      padding: 0 6px;
      font-weight: 400;
    }
    .lamp {
      width: 8px;
      height: 8px;
      border-radius: 50%;
      background: var(--line-strong);
    }
    .gauge {
      width: 44px;
      height: 5px;
      border-radius: 3px;
      overflow: hidden;
      background: var(--line);
    }
    .gauge span {
      display: block;
      height: 100%;
    }
    .lit {
      background: var(--good);
    }
    .strained {
      background: var(--danger);
    }
    .silent {
      min-width: 0;
    }
    @media (width < 640px) {
      .extra {
        display: none;
      }
    }
  `;

  private visits = 0;

  protected override subscribe(): Unsubscribe[] {
    const timer = setInterval(() => this.requestUpdate(), REFRESH_MS);
    return [() => clearInterval(timer)];
  }

  override render(): TemplateResult {
    const { isPlaying, isMicrophoneOpen, context } = player;
    const isRunning = isPlaying && context?.state === 'running';
    const playing = isMicrophoneOpen ? 'Listening' : 'Playing';
    const state = isRunning ? playing : isPlaying ? 'Waiting for the sound device' : 'Stopped';
    const problems = troubled().length;
    const isWorking = player.graph.nodes.some(({ id }) =>
      ['loading', 'working'].includes(player.resolver.statusOf(id)?.state ?? ''),
    );
    const cause = isPlaying && problems === 0 ? currentSilence().cause : undefined;
    const devices = midi.deviceNames;
    return html`<span class="row" role="status"><span class="lamp ${isRunning ? 'lit' : ''}"></span>${state}</span>
      <button class="quiet danger" ?hidden=${problems === 0} title="Show the next one" @click=${this.visitProblem}>
        ${icon(CircleAlert)} ${problems} ${problems === 1 ? 'problem' : 'problems'}
      </button>
      ${cause ? html`<span class="row warning silent" role="status" title=${cause}>${icon(VolumeX)}<span class="clip">${cause}</span></span>` : nothing}
      ${isWorking ? html`<span>Working…</span>` : nothing}
      <span class="grow clip extra"><slot></slot></span>
      ${isPlaying && context ? this.figures(context.sampleRate) : nothing}
      <button class="quiet" title=${devices.join(', ') || nothing} @click=${() => runCommand('sound.midi')}>
        ${icon(Cable)} ${midi.isOpen ? `MIDI: ${devices.length} ${devices.length === 1 ? 'device' : 'devices'}` : 'Connect MIDI'}
      </button>`;
  }

  private figures(sampleRate: number): TemplateResult {
    const { load = 0, latency = 0 } = snapshots.latest ?? {};
    const { dropouts, deviceLatency } = player;
    const [patch, device] = [latency / sampleRate, deviceLatency ?? 0].map((time) => Math.round(1000 * time));
    const isKnown = deviceLatency !== undefined;
    return html`<span class="row" title="The share of real time that the patch takes to compute.">
        DSP
        <span class="gauge extra"><span class=${load > HEAVY_LOAD ? 'strained' : 'lit'} .style=${cssText({ width: `${100 * load}%` })}></span></span>
        <b>${Math.round(100 * load)}%</b>
      </span>
      <span class="extra" title=${dropouts === undefined ? 'This browser does not count dropouts.' : 'Gaps in the sound since it started. A long buffer, in the Sound menu, makes them rarer.'}>
        Dropouts <b class=${dropouts ? 'danger' : ''}>${dropouts ?? '–'}</b>
      </span>
      <span title="${patch} ms in the patch, and ${isKnown ? `${device} ms` : 'an unknown time'} in the sound device.">Latency <b>${isKnown ? '' : '≥ '}${patch + device} ms</b></span>
      <span class="extra">${sampleRate / 1000} kHz</span>`;
  }

  private visitProblem(): void {
    const places = troubled();
    const path = places[this.visits++ % places.length]?.split('/') ?? [];
    performMode.set(false);
    workspace.goTo(path.slice(0, -1));
    workspace.select(path.slice(-1));
  }
}
