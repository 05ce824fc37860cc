import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { CircleAlert, Clock, type IconNode, RotateCw, TriangleAlert, Unplug, X } from 'lucide';
import type { AssetStatus } from '../../engine/assets/job-cache.ts';
import type { Fault } from '../../engine/compile/fault.ts';
import { leafOf } from '../../engine/compile/ids.ts';
import { icon } from '../icon.ts';
import '../perform/osc-status.ts';
import { player } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from './component.ts';
import { keepFromCanvas } from './gestures.ts';
import { currentSilence } from './silence.ts';

const WARNINGS_SHOWN = 1;
/** The states that the box of a subpatch reports, the most pressing first. */
const NOTABLE: readonly AssetStatus['state'][] = ['failed', 'working', 'loading', 'stale'];

/** A node's faults and warnings, and how its job is going. It is empty while all is well. */
@customElement('tb-node-status')
@watches(player)
export class NodeStatus extends Component {
  static override styles = css`
    :host {
      font-size: var(--text-s);
      --control-height: 24px;
    }
    .row {
      gap: 6px;
      padding: 3px 0;
      overflow-wrap: anywhere;
    }
    summary {
      padding: 3px 0;
      cursor: pointer;
    }
    .share {
      font-variant-numeric: tabular-nums;
      white-space: nowrap;
    }
  `;

  /** The id that the engine knows the node by. */
  @property() node = '';

  override render(): TemplateResult {
    const { node } = this;
    const worker = this.worker;
    const status = player.resolver.statusOf(worker);
    const isMine = (fault: Fault): boolean =>
      fault.node === node || Boolean(fault.node?.startsWith(`${node}/`));
    const faults = player.allFaults.filter(isMine);
    const hints = currentSilence()
      .hints.filter(isMine)
      .map((hint) =>
        hint.node === node ? hint.message : `"${leafOf(hint.node ?? '')}" inside: ${hint.message}`,
      );
    const retry = this.button('Try again', RotateCw, () => player.retry(worker));
    return html`${faults.map(({ message }) => this.line('danger', CircleAlert, message))}
      ${status?.state === 'failed' ? this.line('danger', CircleAlert, status.message ?? 'Its work failed.', retry) : nothing}
      ${this.warnings(status?.warnings ?? [])}
      ${hints.slice(0, 1).map((hint) => this.line('warning', Unplug, hint))}
      ${status?.state === 'waiting' && hints.length === 0 ? html`<p class="row soft">Waiting for its input.</p>` : nothing}
      ${status?.state === 'stale' ? this.line('soft', Clock, status.message ?? 'Out of date.') : nothing}
      ${status?.state === 'loading' ? this.loading() : nothing}
      ${status?.state === 'working' ? this.progress(status.progress ?? 0) : nothing}
      <tb-osc-status .node=${node}></tb-osc-status>`;
  }

  /** The box of a subpatch speaks for a node inside it that is not ready. */
  private get worker(): string {
    const prefix = `${this.node}/`;
    const inside = player.graph.nodes.filter(({ id }) => id.startsWith(prefix));
    const notable = NOTABLE.flatMap((state) =>
      inside.filter(({ id }) => player.resolver.statusOf(id)?.state === state),
    );
    return notable[0]?.id ?? this.node;
  }

  /** A folder of recordings can bring a warning for each. */
  private warnings(warnings: readonly string[]): unknown {
    const lines = warnings.map((warning) => this.line('warning', TriangleAlert, warning));
    if (lines.length <= WARNINGS_SHOWN + 1) return lines;
    return html`${lines.slice(0, WARNINGS_SHOWN)}<details ${keepFromCanvas}>
      <summary class="warning">${lines.length - WARNINGS_SHOWN} more warnings</summary>${lines.slice(WARNINGS_SHOWN)}
    </details>`;
  }

  private line(tone: string, shape: IconNode, text: string, action: unknown = nothing): TemplateResult {
    return html`<div class="row ${tone}" role="status">${icon(shape)}<span class="grow">${text}</span>${action}</div>`;
  }

  private loading(): TemplateResult {
    return html`<div class="row">
      <progress class="grow" aria-label="Loading"></progress>
      <span class="soft share">Loading…</span>
    </div>`;
  }

  private progress(share: number): TemplateResult {
    return html`<div class="row">
      <progress class="grow" aria-label="Work done" .value=${share}></progress>
      <span class="soft share">${Math.round(100 * share)}%</span>
      ${this.button('Cancel', X, () => player.resolver.jobs.of(this.worker)?.cancel())}
    </div>`;
  }

  private button(label: string, shape: IconNode, run: () => void): TemplateResult {
    return html`<button class="quiet icon-only" aria-label=${label} title=${label} ${keepFromCanvas} @click=${run}>${icon(shape)}</button>`;
  }
}
