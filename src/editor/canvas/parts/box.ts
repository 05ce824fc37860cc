import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import { repeat } from 'lit/directives/repeat.js';
import { ChevronsDownUp, ChevronsUpDown } from 'lucide';
import { library } from '../../../../nodes/index.ts';
import { fileTitles } from '../../../browser/storage/file-titles.ts';
import { helpButton } from '../../help/help-button.ts';
import { icon } from '../../icon.ts';
import { watches } from '../../state/watch.ts';
import '../../plots/live-plot.ts';
import '../../widgets/face.ts';
import { keepFromCanvas } from '../../widgets/gestures.ts';
import '../../widgets/node-status.ts';
import { workspace } from '../../state/app.ts';
import { toggleUnfolded } from '../actions/nodes.ts';
import type { BoxAppearance } from '../appearance.ts';
import { type Box, commentText, isComment, titleOf } from '../layout/box.ts';
import { type Port, type Side, samePort } from '../layout/ports.ts';
import { portsFit } from '../rules.ts';
import type { Emit } from '../surface.ts';
import { view } from '../view.ts';
import { boxName, portName, subtitleOf } from './names.ts';
import { CanvasPart } from './part.ts';
import { socket } from './socket.ts';
import { writingField } from './writing.ts';

/** One node. */
@customElement('tb-box')
@watches(fileTitles)
export class BoxElement extends CanvasPart {
  @property({ attribute: false }) appearance!: BoxAppearance;
  @property({ attribute: false }) emit!: Emit;

  override render(): TemplateResult {
    const { box, selected, highlighted, faulty, detailed, current } = this.appearance;
    const comment = isComment(box.shape);
    const states = {
      selected,
      highlighted,
      faulty,
      comment,
      holder: Boolean(box.node.patch),
      distant: !detailed,
    };
    return html`<div
      class="box ${classMap({ ...states, unknown: !box.shape, bypassed: Boolean(box.node.bypass) })}"
      style="width: ${box.width}px; min-height: ${box.height}px"
      data-node-id=${box.id}
      role="group"
      aria-roledescription="node"
      aria-label=${boxName(box)}
      aria-current=${selected}
      tabindex=${current ? 0 : -1}
    >
      ${comment ? this.comment(box) : detailed ? this.details(box) : html`<b class="far">${titleOf(box)}</b>`}
    </div>`;
  }

  private comment(box: Box): TemplateResult {
    return this.appearance.writing ? writingField(box) : html`<p>${commentText(box.node, box.shape)}</p>`;
  }

  private details(box: Box): TemplateResult {
    const { engineId } = this.appearance;
    const { node, shape, display, faceHeight } = box;
    const face = html`<tb-face .node=${node}></tb-face>`;
    const plot = html`<tb-live-plot .node=${engineId} .display=${display}></tb-live-plot>`;
    return html`${this.header(box)}
      <div class="ports">${this.side('input')}${this.side('output')}</div>
      ${faceHeight ? html`<div class="face" style="height: ${faceHeight}px">${face}</div>` : nothing}
      ${display ? html`<div class="display">${shape?.face === 'pad' ? face : plot}</div>` : nothing}
      <tb-node-status .node=${engineId}></tb-node-status>`;
  }

  private header(box: Box): TemplateResult {
    if (this.appearance.writing) return html`<div class="header">${writingField(box)}</div>`;
    const isOpen = view.unfolded.has(box.id);
    const folds = [...box.ports.input, ...box.ports.output].some((port) => port.folded);
    const toggle = html`<button
      class="unfold"
      tabindex=${this.appearance.current ? 0 : -1}
      title=${isOpen ? 'Hide unused ports' : 'Show all ports'}
      aria-label="All ports of ${box.id}"
      aria-expanded=${isOpen}
      ${keepFromCanvas}
      @click=${() => toggleUnfolded([box.id])}
    >
      ${icon(isOpen ? ChevronsDownUp : ChevronsUpDown)}
    </button>`;
    return html`<div class="header">
      <span class="words"><b title=${box.shape?.summary ?? nothing}>${titleOf(box)}</b>
      ${box.node.bypass ? html`<mark>bypassed</mark>` : html`<small>${subtitleOf(box)}</small>`}</span>
      ${box.shape && box.node.type !== workspace.topic ? helpButton(box.node.type, 'help', false) : nothing}
      ${folds ? toggle : nothing}
    </div>`;
  }

  private side(side: Side): TemplateResult {
    const { box, unfolded, anchor } = this.appearance;
    // A loose cable unfolds only the side that it can reach.
    const isOpen = view.unfolded.has(box.id) || (unfolded && anchor?.side !== side);
    const shown = box.ports[side].filter((port) => isOpen || !port.folded);
    return html`<div class=${side}>${repeat(
      shown,
      (port) => port.name,
      (port) => this.port(port),
    )}</div>`;
  }

  private port(port: Port): TemplateResult {
    const { anchor, target, current } = this.appearance;
    const { node, side, name, wired, folded } = port;
    const fitting = anchor !== undefined && portsFit(workspace.visible, anchor, port, library);
    const faded = anchor !== undefined && !fitting && !samePort(anchor, port);
    return html`<rete-ref .data=${{ type: 'socket', nodeId: node, side, key: name }} .emit=${this.emit}>
      <button
        class="port ${classMap({ wired, folded, fitting, faded, aimed: samePort(target, port) })}"
        data-address=${port.address}
        data-side=${side}
        data-kind=${port.kind}
        tabindex=${current ? 0 : -1}
        aria-label=${portName(port)}
        aria-description=${port.about}
      >
        ${socket(port.kind)}<span>${name}</span>
      </button>
    </rete-ref>`;
  }
}
