import { css, html, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { library } from '../../../nodes/index.ts';
import { BUTTON_VIEW } from '../../engine/nodes/node.ts';
import { nodeOf } from '../../patch/address.ts';
import { snapshots } from '../plots/snapshots.ts';
import { notices, player } from '../state/app.ts';
import { Component, type Unsubscribe } from './component.ts';
import { keepFromCanvas, keepOwnKeys } from './gestures.ts';
import { touch } from './touch.ts';

/** Whether all that the node hears is the microphone, so that pressing it is asking for that too. */
function hearsOnlyMicrophone(id: string): boolean {
  const { nodes, cables } = player.graph;
  const sources = cables.filter(({ to }) => to === `${id}.in`).map(({ from }) => nodeOf(from));
  const microphones = nodes.filter(({ type }) => library.get(type)?.device === 'microphone');
  return sources.length > 0 && sources.every((source) => microphones.some((node) => node.id === source));
}

const recordsTakes = (id: string): boolean =>
  player.graph.nodes.some((node) => node.id === id && library.get(node.type)?.params.take?.kind === 'asset');

/** The button on a node's face. While the node is busy with a press, it shows the node's own words. */
@customElement('tb-press')
export class PressButton extends Component {
  static override styles = css`
    button {
      width: 100%;
      font-variant-numeric: tabular-nums;
    }
    button:active:enabled {
      background: var(--bright);
      color: var(--on-bright);
    }
    .busy {
      border-color: var(--danger);
      color: var(--danger);
    }
  `;

  /** The id that the engine knows the node by. */
  @property() node = '';
  @property() label = '';
  @state() private busy: string | undefined;

  protected override subscribe(): Unsubscribe[] {
    const request = { node: this.node, display: BUTTON_VIEW };
    const refresh = (): void => {
      this.busy = snapshots.plotOf(request)?.caption;
    };
    return [snapshots.watch(request), snapshots.subscribe(refresh)];
  }

  override willUpdate(changed: PropertyValues): void {
    if (changed.has('node')) this.resubscribe();
  }

  override render(): TemplateResult {
    return html`<button class=${this.busy ? 'busy' : ''} ${keepFromCanvas} @keydown=${keepOwnKeys}
      @click=${(event: MouseEvent) => notices.attempt(() => this.press(event))}>${this.busy ?? this.label}</button>`;
  }

  private async press({ detail }: MouseEvent): Promise<void> {
    const { node } = this;
    // A double click would end a take as soon as it has started it.
    if (detail > 1 && recordsTakes(node)) return;
    if (!this.busy && !player.isMicrophoneOpen && hearsOnlyMicrophone(node)) await player.openMicrophone();
    await touch(node, 'press');
  }
}
