import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import {
  type IconNode,
  Mic,
  Moon,
  PanelRight,
  Play,
  Redo2,
  SlidersVertical,
  Square,
  Sun,
  Undo2,
  Workflow,
} from 'lucide';
import { icon } from '../icon.ts';
import { performMode } from '../perform/mode.ts';
import { player, workspace } from '../state/app.ts';
import { type Command, commands } from '../state/commands.ts';
import { watches } from '../state/watch.ts';
import { isEnabled, runCommand } from './dispatch.ts';
import { logo } from './logo.ts';
import './menus.ts';
import { Component } from '../widgets/component.ts';
import { panels } from './panels.ts';
import { theme } from './theme.ts';

const run = (id: string) => (): Promise<void> => runCommand(id);

@customElement('tb-toolbar')
@watches(player, workspace, theme, performMode, panels)
export class Toolbar extends Component {
  static override styles = css`
    :host {
      display: grid;
      grid-template-columns: 1fr auto 1fr;
      align-items: center;
      gap: 12px;
      height: 52px;
      padding: 0 10px 0 15px;
      border-bottom: 1px solid var(--line);
      background: var(--panel);
    }
    h1 {
      margin-right: 6px;
      color: var(--accent);
      font-size: var(--text-l);
      font-weight: 650;
      letter-spacing: -0.01em;
    }
    h1 span {
      color: var(--text);
    }
    .transport {
      --control-height: 36px;
    }
    .transport button {
      padding: 0 16px 0 14px;
      border-radius: 18px;
    }
    .play {
      width: 104px;
    }
    .play .icon {
      fill: currentColor;
    }
    .transport [aria-pressed='true']:enabled,
    .transport [aria-pressed='true']:hover:enabled {
      border-color: var(--danger);
      background: color-mix(in srgb, var(--danger) 9%, var(--panel));
      color: var(--danger);
    }
    .end {
      justify-content: flex-end;
      gap: 2px;
    }
    .views {
      gap: 2px;
      margin: 0 8px;
      padding: 2px;
      border: 1px solid var(--line);
      border-radius: 8px;
      background: var(--well);
      --control-height: 28px;
    }
    .views button[aria-pressed='false'] {
      color: var(--text-soft);
    }
    @media (width < 1180px) {
      h1 span {
        position: absolute;
        clip-path: inset(50%);
      }
      .roomy {
        display: none;
      }
    }
    @media (width < 1000px) {
      .word {
        position: absolute;
        clip-path: inset(50%);
      }
    }
    @media (width < 820px) {
      :host {
        grid-template-columns: auto 1fr auto;
        gap: 4px;
      }
      tb-menus,
      .extra {
        display: none;
      }
      .transport {
        --control-height: 42px;
      }
      .views {
        margin: 0;
        --control-height: 34px;
      }
    }
    @media (width < 480px) {
      .play {
        width: 88px;
      }
      .transport button {
        padding: 0 12px;
      }
      .views button {
        padding: 0 8px;
      }
      .shade {
        display: none;
      }
    }
  `;

  override render(): TemplateResult {
    const { isPlaying, isMicrophoneOpen } = player;
    const isBare = performMode.isOn && performMode.isEmbedded;
    return html`<div class="row">
        <h1 class="row">${logo}<span>Timbrel</span></h1>
        ${isBare ? nothing : html`<tb-menus></tb-menus>`}
      </div>
      <div class="row transport">
        <button class="primary play" title="Play or stop (Space)" aria-keyshortcuts="Space" @click=${run('sound.play')}>
          ${icon(isPlaying ? Square : Play)} ${isPlaying ? 'Stop' : 'Play'}
        </button>
        <button aria-pressed=${isMicrophoneOpen} title="Sing or play into the patch. Wear headphones." @click=${run('sound.microphone')}>
          ${icon(Mic)} Microphone
        </button>
      </div>
      <div class="row end">
        ${this.tool('Undo', Undo2, 'roomy', 'undo')}
        ${this.tool('Redo', Redo2, 'roomy', 'redo')}
        <div class="row views" role="group" aria-label="View">
          ${this.view('Patch', Workflow, false)}${this.view('Perform', SlidersVertical, true)}
        </div>
        ${this.tool(theme.isDark ? 'Light theme' : 'Dark theme', theme.isDark ? Sun : Moon, 'shade', 'view.theme')}
        ${this.tool(`${panels.showsInspector ? 'Hide' : 'Show'} the inspector`, PanelRight, 'extra', 'view.inspector')}
      </div>`;
  }

  private tool(label: string, shape: IconNode, kind: string, id: string): TemplateResult {
    const disabled = !isEnabled(commands.get(id) as Command);
    return html`<button class="quiet icon-only ${kind}" aria-label=${label} title=${label} ?disabled=${disabled} @click=${run(id)}>${icon(shape)}</button>`;
  }

  private view(label: string, shape: IconNode, performs: boolean): TemplateResult {
    return html`<button class="quiet" aria-pressed=${performMode.isOn === performs} @click=${() => performMode.set(performs)}>
      ${icon(shape)}<span class="word">${label}</span>
    </button>`;
  }
}
