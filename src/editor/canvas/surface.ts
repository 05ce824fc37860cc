import { LitPlugin } from '@retejs/lit-plugin';
import { html } from 'lit';
import { type BaseSchemes, type ClassicPreset, type GetSchemes, NodeEditor } from 'rete';
import { AreaPlugin, type RenderSignal } from 'rete-area-plugin';
import { ConnectionPlugin, type Side } from 'rete-connection-plugin';
import type { BoxAppearance, WireAppearance } from './appearance.ts';
import { Camera } from './camera.ts';
import { distance, type Point } from './layout/geometry.ts';

export type ClassicScheme = GetSchemes<
  ClassicPreset.Node,
  ClassicPreset.Connection<ClassicPreset.Node, ClassicPreset.Node>
>;
type SocketSignal = RenderSignal<'socket', { nodeId: string; side: Side; key: string }>;
export type Emit = (signal: SocketSignal) => void;

/** How far the pointer must go, in pixels, before a press is a drag. */
export const SLACK = 4;

const isSame = <T extends object>(a: T, b: T | undefined): boolean =>
  b !== undefined && (Object.keys(a) as (keyof T)[]).every((key) => a[key] === b[key]);

/** Rete's views of the boxes and cables in view. Its own graph stays empty: the patch is the only truth. */
export class Surface {
  readonly area: AreaPlugin<BaseSchemes, SocketSignal>;
  readonly connections = new ConnectionPlugin<ClassicScheme, SocketSignal>();
  readonly camera: Camera;
  /** The latest press, which a drag may grow from. */
  press: PointerEvent | undefined;
  private boxes: ReadonlyMap<string, BoxAppearance> = new Map();
  private wires: ReadonlyMap<string, WireAppearance> = new Map();

  /** The surface takes its listeners off the window when `signal` aborts. */
  constructor(
    readonly container: HTMLElement,
    readonly signal: AbortSignal,
  ) {
    this.area = new AreaPlugin(container);
    this.camera = new Camera(this.area.area, container);
    // Unlike `hidden`, this cannot be scrolled by the browser when the focus moves out of view.
    container.style.overflow = 'clip';
    container.addEventListener('pointerdown', (press) => Object.assign(this, { press }), { capture: true });
    const emit: Emit = (signal) => void this.area.emit(signal);
    const renderer = new LitPlugin<BaseSchemes, SocketSignal>();
    const appearanceOf = (type: string, id: string): BoxAppearance | WireAppearance | undefined =>
      (type === 'node' ? this.boxes : this.wires).get(id);
    type Rendering = { data: { type: string; payload?: { id: string } } };
    renderer.addPreset({
      render({ data: { type, payload } }: Rendering) {
        const appearance = payload && appearanceOf(type, payload.id);
        if (!appearance) return undefined;
        return type === 'node'
          ? html`<tb-box .appearance=${appearance} .emit=${emit}></tb-box>`
          : html`<tb-cable .appearance=${appearance}></tb-cable>`;
      },
      update({ data: { type, payload } }: Rendering) {
        const appearance = payload && appearanceOf(type, payload.id);
        return appearance && { appearance };
      },
    });
    new NodeEditor().use(this.area);
    this.area.use(this.connections);
    this.area.use(renderer);
    signal.addEventListener('abort', () => this.area.destroy());
  }

  /** Whether the pointer has gone far enough from the press to be dragging. */
  hasMoved(pointer: Point): boolean {
    return distance(this.press ?? { x: 0, y: 0 }, pointer) >= SLACK;
  }

  show(boxes: ReadonlyMap<string, BoxAppearance>, wires: ReadonlyMap<string, WireAppearance>): void {
    const { area, boxes: oldBoxes, wires: oldWires } = this;
    this.boxes = boxes;
    this.wires = wires;
    const hadFocus = this.container.matches(':focus-within');
    for (const id of oldBoxes.keys()) if (!boxes.has(id)) area.removeNodeView(id);
    for (const id of oldWires.keys()) if (!wires.has(id)) area.removeConnectionView(id);
    if (hadFocus && !this.container.matches(':focus-within')) this.container.focus({ preventScroll: true });
    for (const [id, appearance] of boxes) {
      if (!isSame(appearance, oldBoxes.get(id))) this.showBox(id, appearance);
    }
    for (const [id, appearance] of wires) {
      const old = oldWires.get(id);
      if (!old)
        area.addConnectionView({ id, source: appearance.wire.from.node, target: appearance.wire.to.node });
      else if (!isSame(appearance, old)) void area.update('connection', id);
    }
  }

  private showBox(id: string, { box, selected, unfolded, moving, faulty }: BoxAppearance): void {
    const known = this.area.nodeViews.get(id);
    if (known) void this.area.update('node', id);
    const shown = known ?? this.area.addNodeView({ id });
    // Set directly, because `translate` is how Rete reports a drag.
    shown.position = { x: box.x, y: box.y };
    const { style } = shown.element;
    style.transform = `translate(${box.x}px, ${box.y}px)`;
    style.zIndex = String(1 + Number(faulty) + 2 * Number(selected) + 4 * Number(unfolded));
    style.willChange = moving ? 'transform' : '';
  }
}
