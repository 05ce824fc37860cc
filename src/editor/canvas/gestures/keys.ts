// The keys whose meaning depends on what has the focus. The rest are commands.
import { workspace } from '../../state/app.ts';
import { ARROWS } from '../../widgets/gestures.ts';
import { unplug } from '../actions/cables.ts';
import { nudge, onlySelected } from '../actions/nodes.ts';
import { openBox } from '../actions/opening.ts';
import { askToInsert, askToWire } from '../actions/questions.ts';
import { explainIdleKey } from '../commands.ts';
import { focusBox, focusGround, goToBox, goToPort, goToWire, partAt, revealNodes } from '../focus.ts';
import type { Box } from '../layout/box.ts';
import { cheapest, GRID, type Point } from '../layout/geometry.ts';
import type { Port } from '../layout/ports.ts';
import type { Wire } from '../layout/scene.ts';
import { opposite } from '../rules.ts';
import { selectNodes, view } from '../view.ts';

/** For the shortcut sheet. */
export const CANVAS_KEYS = [
  ['Go to the next box', ['ArrowLeft', 'ArrowRight', 'ArrowUp', 'ArrowDown']],
  ['Add it to the selection', ['Mod+ArrowRight']],
  ['Move the selection', ['Shift+ArrowRight']],
  ["Go to a box's ports", ['Tab']],
  ['Wire a port, or open a box', ['Enter']],
  ['Follow a cable from its port', ['ArrowLeft', 'ArrowRight']],
  ['Context menu', ['Shift+F10']],
  ['Pan', ['Wheel', 'Alt+Drag']],
  ['Zoom', ['Mod+Wheel']],
] as const;

type Action = (() => void) | undefined;

function wayOf(key: string): Point | undefined {
  const arrow = ARROWS[key];
  return arrow && { x: arrow[0], y: -arrow[1] };
}

const stepIn = <T>(items: readonly T[], item: T, step: number): T =>
  items[(items.indexOf(item) + step + items.length) % items.length];

/** The nearest box that way, where straying sideways counts double. */
function neighbour(from: Box | undefined, way: Point): Box | undefined {
  return cheapest(view.scene.boxes.values(), (box) => {
    if (!from) return box.x + box.y;
    const [x, y] = [box.x - from.x, box.y - from.y];
    const ahead = x * way.x + y * way.y;
    return ahead > 0 ? ahead + 2 * Math.abs(x * way.y + y * way.x) : Infinity;
  });
}

function onBox(event: KeyboardEvent, box: Box | undefined): Action {
  const way = wayOf(event.key);
  if (event.key === 'Enter' && box) return () => openBox(box);
  if (event.key === 'Escape' && workspace.selection.size > 0 && !view.shift && !view.loose) {
    return () => {
      selectNodes([]);
      focusGround();
    };
  }
  if (!way) return undefined;
  if (event.shiftKey) {
    return () => {
      nudge({ x: way.x * GRID, y: way.y * GRID });
      if (box) revealNodes([box.id]);
    };
  }
  return () => {
    const next = neighbour(box, way);
    if (!next) return;
    const kept = event.ctrlKey || event.metaKey ? workspace.selection : [];
    goToBox(next.id);
    selectNodes([...kept, next.id]);
  };
}

function onPort({ key }: KeyboardEvent, port: Port): Action {
  const { scene, unfolded } = view;
  const { ports } = scene.boxes.get(port.node) as Box;
  const wires = scene.wiresAt(port);
  const way = wayOf(key);
  if (key === 'Enter' || key === ' ') return () => askToWire(port);
  if (key === 'Escape') return () => focusBox(port.node);
  if (key === 'Delete' || key === 'Backspace') {
    return () => {
      focusBox(port.node);
      unplug(wires.map((wire) => wire.cable));
    };
  }
  if (!way) return undefined;
  const shown = (side: readonly Port[]): Port[] =>
    side.filter((one) => !one.folded || unfolded.has(port.node));
  if (way.y) return () => goToPort(stepIn(shown(ports[port.side]), port, way.y));
  const isOutwards = way.x > 0 === (port.side === 'output');
  if (isOutwards) return () => wires.length > 0 && goToWire(wires[0]);
  return () => goToPort(shown(ports[opposite(port.side)])[0] ?? port);
}

function onWire({ key }: KeyboardEvent, wire: Wire): Action {
  const way = wayOf(key);
  if (key === 'Enter') return () => askToInsert(wire);
  if (key === 'Escape') return () => goToBox(wire.from.node);
  if (!way) return undefined;
  if (way.x) return () => goToPort(way.x > 0 ? wire.to : wire.from);
  const fanOut = view.scene.wiresAt(wire.from);
  return () => goToWire(stepIn(fanOut.length > 1 ? fanOut : view.scene.wiresAt(wire.to), wire, way.y));
}

export function onKey(event: KeyboardEvent): void {
  if (!(event.target as Element).matches('.ground, .box, .port, .cable') || event.altKey) return;
  const { id, port, wire } = partAt(event);
  const box = view.scene.boxes.get(id ?? '') ?? onlySelected();
  const action = port ? onPort(event, port) : wire ? onWire(event, wire) : onBox(event, box);
  if (action) {
    event.preventDefault();
    event.stopPropagation();
    action();
  } else explainIdleKey(event);
}
