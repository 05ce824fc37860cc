import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { library } from '../../../nodes/index.ts';
import { shapeOf } from '../../engine/compile/wiring.ts';
import type { Shape } from '../../engine/nodes/node.ts';
import type { ListParam, NumberParam } from '../../engine/nodes/params.ts';
import type { Note } from '../../engine/nodes/stream-types.ts';
import { addressOf } from '../../patch/address.ts';
import { setParam } from '../../patch/edits.ts';
import { own, type ParamValue, type PatchNode } from '../../patch/patch.ts';
import '../perform/cue-face.ts';
import { notices, workspace } from '../state/app.ts';
import { userActions } from '../state/user-actions.ts';
import './bars.ts';
import { formatNumber, titleOf, withUnit } from './format.ts';
import './keys.ts';
import './pad.ts';
import './press.ts';
import './slider.ts';
import { Component } from './component.ts';
import { touch } from './touch.ts';

/** The control on a node's box, and in the perform view. A `pad` draws the node's display itself. */
@customElement('tb-face')
export class FaceView extends Component {
  static override styles = css`
    .reading {
      min-width: 3.2em;
      text-align: right;
      font-variant-numeric: tabular-nums;
      white-space: nowrap;
    }
    .comment {
      line-height: 1.5;
      white-space: pre-wrap;
      overflow-wrap: anywhere;
    }
  `;

  @property({ attribute: false }) node!: PatchNode;
  /** The subpatches that hold the node. Left out, it is in the visible patch. */
  @property({ attribute: false }) path: readonly string[] | undefined;
  /** In the perform view: a keyboard is larger, and the computer's keys play it at once. */
  @property({ type: Boolean }) performing = false;

  override render(): unknown {
    const shape = this.node && shapeOf(this.node, library);
    return shape?.face ? this[shape.face](shape) : nothing;
  }

  private get name(): string {
    return this.node.label ?? titleOf(this.node.id);
  }

  private get engineId(): string {
    return [...(this.path ?? workspace.path), this.node.id].join('/');
  }

  private read(shape: Shape, name: string): ParamValue | undefined {
    return own(this.node.params, name) ?? own(shape.params, name)?.default;
  }

  private write(values: Readonly<Record<string, ParamValue>>): void {
    const entries = Object.entries(values);
    workspace.editAt(
      this.path ?? workspace.path,
      (patch) =>
        entries.reduce(
          (edited, [name, value]) => setParam(edited, addressOf(this.node.id, name), value),
          patch,
        ),
      { gesture: `face ${this.engineId}` },
    );
  }

  private slider(shape: Shape): TemplateResult {
    const [value, min, max] = ['value', 'min', 'max'].map((name) => Number(this.read(shape, name)));
    const unit = String(this.read(shape, 'unit') ?? '');
    return html`<div class="row">
      <tb-slider class="grow" .label=${this.name} .unit=${unit} .value=${value} .travel=${{ min, max }}
        .set=${(moved: number) => this.write({ value: moved })}></tb-slider>
      <span class="reading">${withUnit(formatNumber(value), unit)}</span>
    </div>`;
  }

  private comment(shape: Shape): TemplateResult {
    return html`<p class="comment">${this.read(shape, 'text')}</p>`;
  }

  private pad(shape: Shape): TemplateResult {
    const [x, y] = ['x', 'y'].map((name) => ({
      spec: shape.params[name] as NumberParam,
      value: Number(this.read(shape, name)),
    }));
    const displays = Object.keys(shape.displays ?? {});
    return html`<tb-pad .label=${this.name} .node=${this.engineId} .display=${displays[0] ?? ''} .x=${x} .y=${y}
      .set=${(values: Record<string, number>) => this.write(values)}></tb-pad>`;
  }

  private bars(shape: Shape): TemplateResult {
    const [name, spec] = Object.entries(shape.params).find(([, { kind }]) => kind === 'list') as [
      string,
      ListParam,
    ];
    return html`<tb-bars .label=${titleOf(name)} .spec=${spec} .values=${[this.read(shape, name)].flat().map(Number)}
      .set=${(values: number[]) => this.write({ [name]: values })}></tb-bars>`;
  }

  private button(): TemplateResult {
    return html`<tb-press .node=${this.engineId} .label=${this.node.label ?? 'Press'}></tb-press>`;
  }

  private cues(): TemplateResult {
    return html`<tb-cue-face .node=${this.engineId} .large=${this.performing}></tb-cue-face>`;
  }

  private keyboard(): TemplateResult {
    const send = (note: Pick<Note, 'action'>): void => {
      void notices.attempt(() => touch(this.engineId, note));
      if (note.action === 'on') userActions.emit({ kind: 'note' });
    };
    return html`<tb-keys .large=${this.performing} .send=${send}></tb-keys>`;
  }
}
