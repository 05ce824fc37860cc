import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { LayoutGrid } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { readControl } from '../../engine/compile/controls.ts';
import { shapeOf } from '../../engine/compile/wiring.ts';
import { addressOf, nodeOf } from '../../patch/address.ts';
import type { Control, Patch, PatchNode } from '../../patch/patch.ts';
import { icon } from '../icon.ts';
import { chosenDisplay, headingOf } from '../plots/displays.ts';
import '../plots/live-plot.ts';
import { runCommand } from '../shell/dispatch.ts';
import { player, workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import '../widgets/face.ts';
import { titleOf } from '../widgets/format.ts';
import '../widgets/node-status.ts';
import './control.ts';
import { controlAt } from './controls.ts';
import { performMode } from './mode.ts';
import { oscNodes } from './osc.ts';
import './presets.ts';
import { Component } from '../widgets/component.ts';
import { performStyles } from './styles.ts';
import { hasJob } from './work.ts';

interface Placed {
  readonly node: PatchNode;
  readonly path: readonly string[];
}

/** Every node at every depth, in the order in which sound flows on the canvas. */
const nodesOf = (patch: Patch, path: readonly string[] = []): Placed[] =>
  [...patch.nodes]
    .sort((a, b) => a.x - b.x || a.y - b.y)
    .flatMap((node) => [{ node, path }, ...(node.patch ? nodesOf(node.patch, [...path, node.id]) : [])]);

const engineIdOf = ({ node, path }: Placed): string => [...path, node.id].join('/');
const faceOf = ({ node }: Placed): string | undefined => shapeOf(node, library)?.face;

function showsFace(placed: Placed): boolean {
  const { node, path } = placed;
  const face = faceOf(placed);
  if (face === 'comment' || path.length > 0) return Boolean(face && node.perform);
  return Boolean(face) && !(face === 'slider' && controlAt(workspace.patch, addressOf(node.id, 'value')));
}

/** A list that bars already show needs no field of numbers as well. */
function isDrawn({ name, targets }: Control, faces: readonly Placed[]): boolean {
  const bars = faces.filter((placed) => faceOf(placed) === 'bars').map(engineIdOf);
  const isList = readControl(workspace.patch, library, name)?.spec.kind === 'list';
  return isList && targets.every((target) => bars.includes(nodeOf(target)));
}

/** The patch as an instrument: its controls, its faces and its chosen displays, and none of its wiring. */
@customElement('tb-perform')
@watches(workspace, player)
export class PerformView extends Component {
  static override styles = performStyles;

  override render(): unknown {
    const { title, about, controls = [], presets } = workspace.patch;
    const nodes = nodesOf(workspace.patch);
    const faces = nodes.filter(showsFace);
    const hasPlot = (placed: Placed): boolean =>
      Boolean(chosenDisplay(placed.node)) && faceOf(placed) !== 'pad';
    const plots = nodes.filter((placed) => placed.node.perform && hasPlot(placed));
    const facesOf = (...kinds: unknown[]): TemplateResult[] =>
      faces.filter((placed) => kinds.includes(faceOf(placed))).map((placed) => this.face(placed));
    const grid = (cards: readonly unknown[], kind = ''): unknown =>
      cards.length > 0
        ? html`<div class="grid ${kind}" style="--count: ${cards.length}">${cards}</div>`
        : nothing;
    const controlCards = controls
      .filter((control) => !isDrawn(control, faces))
      .map((control) => html`<tb-control class="card" .control=${control}></tb-control>`);
    const plotCards = plots.map((placed) => this.plot(placed));
    return keyed(
      workspace.opened,
      html`<div class="page stack" tabindex="-1">
      <div class="top row">
        <div class="words">
          <div class="row">
            <h2>${title ?? 'Untitled patch'}</h2>
            <button class="quiet gallery" ?hidden=${performMode.isEmbedded} @click=${() => runCommand('help.gallery')}>${icon(LayoutGrid)}Gallery</button>
          </div>
          <p class="soft">${about}</p>
        </div>
        ${controls.length > 0 || presets?.length ? html`<tb-presets></tb-presets>` : nothing}
      </div>
      ${nodes.filter((placed) => isBroken(placed) && !(plots.includes(placed) && hasJob(placed.node))).map((placed) => this.card(placed, html`<tb-node-status .node=${engineIdOf(placed)}></tb-node-status>`))}
      ${grid(facesOf('cues'))}
      ${oscNodes().length > 0 ? html`<tb-osc-status></tb-osc-status>` : nothing}
      ${grid([...controlCards, ...facesOf('slider', 'button')], 'controls')}
      ${grid(facesOf('comment', 'pad', 'bars'))}
      ${grid(plotCards, plots.length % 3 === 0 || plots.length > 4 ? 'plots thirds' : 'plots')}
      ${grid(facesOf('keyboard'))}
      ${
        controls.length + faces.length + plots.length === 0
          ? html`<p class="empty soft">This patch has nothing to perform with yet. In the patch view, select a node, then make a parameter a control or show its display here.</p>`
          : nothing
      }
    </div>`,
    );
  }

  private card(
    { node }: Placed,
    content: TemplateResult,
    kind = '',
    heading = node.label ?? titleOf(node.id),
  ): TemplateResult {
    return html`<div class="card stack ${kind}"><h3 class="clip" >${heading}</h3>${content}</div>`;
  }

  private face(placed: Placed): TemplateResult {
    const { node, path } = placed;
    if (faceOf(placed) === 'slider' && path.length === 0) {
      const address = addressOf(node.id, 'value');
      return html`<tb-control class="card" .control=${{ name: address, label: node.label ?? titleOf(node.id), targets: [address] }}></tb-control>`;
    }
    const face = html`<tb-face performing .node=${node} .path=${path}></tb-face>`;
    return this.card(placed, face, faceOf(placed));
  }

  private plot(placed: Placed): TemplateResult {
    const { node } = placed;
    const display = chosenDisplay(node) ?? '';
    const id = engineIdOf(placed);
    const content = html`<tb-live-plot tabbable .node=${id} .display=${display}></tb-live-plot>
        ${hasJob(node) ? html`<tb-work .node=${node} .engineId=${id}></tb-work>` : nothing}`;
    return this.card(placed, content, '', headingOf(node, display));
  }
}

/** With the boxes out of view, silence would otherwise have no explanation. */
function isBroken(placed: Placed): boolean {
  const id = engineIdOf(placed);
  return player.resolver.statusOf(id)?.state === 'failed' || player.allFaults.some(({ node }) => node === id);
}
