import { css, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { ArrowLeft, BookOpen, CopyPlus, Square } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { autosave } from '../autosave/autosave.ts';
import { leaveHelp } from '../canvas/actions/subpatches.ts';
import { icon } from '../icon.ts';
import { recording } from '../recording/recording.ts';
import { runCommand } from '../shell/dispatch.ts';
import { notices, player, workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { HELD } from '../widgets/touch.ts';
import { keepCopy } from './help.ts';

function finishRecording(): Promise<void> {
  player.finishTakes();
  return recording.stop();
}

/** Says that a help patch is open, and is the way back. */
@customElement('tb-help-bar')
@watches(workspace, player)
export class HelpBar extends Component {
  static override styles = css`
    nav {
      gap: 12px;
      padding: 6px 10px;
      border-bottom: 1px solid var(--line);
      background: var(--accent-wash);
    }
    .back {
      max-width: 40vw;
    }
    b {
      margin-right: 8px;
      font-weight: 620;
    }
    @media (width < 820px) {
      .roomy {
        display: none;
      }
    }
  `;

  override render(): unknown {
    const node = library.get(workspace.topic ?? '');
    if (!node) return nothing;
    const summary = node.summary.replaceAll('`', '');
    return html`<nav class="row" aria-label="Help">
      <button class="back" aria-keyshortcuts="Escape" @click=${leaveHelp}>
        ${icon(ArrowLeft)}<span class="clip">Back to ${autosave.draft.title}</span><kbd aria-hidden="true">Esc</kbd>
      </button>
      <p class="grow ${player.isHeld ? '' : 'clip'}" title=${summary}><b>Help for ${node.name}</b> <span class="soft">${player.isHeld ? HELD : summary}</span></p>
      <button class="danger" ?hidden=${!player.isHeld} @click=${() => notices.attempt(finishRecording)}>${icon(Square)}Finish recording</button>
      <button class="quiet roomy" ?hidden=${player.isHeld} @click=${() => runCommand('help.reference')}>${icon(BookOpen)}Reference</button>
      <button class="quiet roomy" ?hidden=${player.isHeld} title="Changes to a help patch are not kept. This makes it a patch of your own."
        @click=${() => notices.attempt(() => keepCopy(workspace.patch))}>${icon(CopyPlus)}Keep a copy</button>
    </nav>`;
  }
}
