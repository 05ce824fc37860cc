// Hovers, clicks and double clicks.
import { openHelp } from '../../help/help.ts';
import { notices, player, workspace } from '../../state/app.ts';
import { openBox } from '../actions/opening.ts';
import { askAt, askToInsert, askToWire } from '../actions/questions.ts';
import { page, partAt } from '../focus.ts';
import type { Point } from '../layout/geometry.ts';
import { middleOf } from '../layout/routing.ts';
import type { Surface } from '../surface.ts';
import { selectNodes, view } from '../view.ts';

/** Points at the port or cable of an event, or at nothing. The engine probes the cable. */
function pointAt(event?: Event, at?: Point): void {
  const { port, wire } =
    event && !view.loose && !view.question && !view.menu ? partAt(event) : ({} as ReturnType<typeof partAt>);
  if (port === view.pointedPort && wire?.id === view.pointedWire?.id) return;
  player.probe(wire && workspace.engineId(wire.cable.from));
  const pointedWire = wire && { id: wire.id, at: at ?? middleOf(view.scene.routeOf(wire)) };
  view.set({ pointedPort: port, pointedWire });
}

function remember(pointer: Point | undefined): void {
  if (page.canvas) page.canvas.pointer = pointer;
}

function openMenu(event: MouseEvent): void {
  const { id, port, wire } = partAt(event);
  if (view.writing) return;
  event.preventDefault();
  if (view.shift || view.loose) return;
  if (!id && !wire) selectNodes([]);
  const box = workspace.selection.size > 1 ? 'boxes' : 'box';
  const on = port ? 'port' : wire ? 'cable' : id ? box : 'ground';
  const from = (event.target as Element).closest<HTMLElement>('[tabindex]');
  pointAt();
  view.set({ menu: { at: { x: event.x, y: event.y }, on, port, from } });
}

export function watchPointing(surface: Surface): void {
  const { container, camera } = surface;
  container.addEventListener('pointermove', (event) => {
    remember({ x: event.x, y: event.y });
    if (event.buttons) return pointAt();
    const at = camera.toPatch(event);
    const pointedBox = partAt(event).id ?? view.scene.boxAt(at)?.id;
    if (pointedBox !== view.pointedBox) view.set({ pointedBox });
    pointAt(event, at);
  });
  container.addEventListener('pointerleave', (event) => {
    if (event.pointerType !== 'touch') pointAt();
    if (!view.menu) remember(undefined);
  });
  container.addEventListener('contextmenu', openMenu);
  container.addEventListener('focusout', () => pointAt());
  container.addEventListener('focusin', (event) => {
    const { id, wire } = partAt(event);
    if (wire && !view.pointedWire) pointAt(event);
    if (!(event.target as Element).matches(':focus-visible')) return;
    pointAt(event);
    if (!id) return;
    // The keyboard has taken over, so new nodes no longer go to the pointer.
    remember(undefined);
    if (workspace.selection.size === 0) selectNodes([id]);
  });
  container.addEventListener('click', (event) => {
    const { id, port } = partAt(event);
    const box = view.scene.boxes.get(id ?? '');
    if (port) askToWire(port);
    // As in Max. With Alt, a drag pans.
    else if (event.altKey && box?.shape && !surface.hasMoved(event))
      void notices.attempt(() => openHelp(box.node.type));
  });
  container.addEventListener('dblclick', (event) => {
    const { id, port, wire } = partAt(event);
    const box = view.scene.boxes.get(id ?? '');
    if (port || view.writing) return;
    if (box) openBox(box);
    else if (wire) askToInsert(wire);
    else askAt(camera.toPatch(event));
  });
}
