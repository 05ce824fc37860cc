import { usePointerListener } from 'rete-area-plugin';
import { workspace } from '../../state/app.ts';
import { isPanning } from '../camera.ts';
import { partAt } from '../focus.ts';
import { around, overlap, type Point } from '../layout/geometry.ts';
import type { Surface } from '../surface.ts';
import { selectNodes, selectWire, view } from '../view.ts';

const isAdding = (event: MouseEvent): boolean => event.shiftKey || event.metaKey || event.ctrlKey;

/** A press selects a box or a cable; with Shift it adds a box or takes it away. */
function selectPressed(event: PointerEvent): void {
  const { id, wire } = partAt(event);
  if (event.button === 1) return;
  if (wire) selectWire(wire.id);
  if (!id) return;
  const others = [...workspace.selection].filter((other) => other !== id);
  const wasSelected = workspace.selection.has(id);
  if (isAdding(event) && event.button === 0) selectNodes(wasSelected ? others : [...others, id]);
  else if (!wasSelected) selectNodes([id]);
}

export function watchSelecting(surface: Surface): void {
  const { container, camera } = surface;
  let press: { readonly at: Point; readonly kept: readonly string[] } | undefined;
  container.addEventListener('pointerdown', selectPressed, { capture: true });
  // A click that dragged nothing narrows the selection to what was clicked.
  container.addEventListener('click', (event) => {
    const { id, port, wire } = partAt(event);
    if (!port && !wire && !isAdding(event) && !surface.hasMoved(event)) selectNodes(id ? [id] : []);
  });
  usePointerListener(container, {
    down(event) {
      if (event.button !== 0 || isPanning(event) || partAt(event).wire) return;
      press = { at: camera.toPatch(event), kept: isAdding(event) ? [...workspace.selection] : [] };
    },
    move(event) {
      if (!press || (!view.marquee && !surface.hasMoved(event))) return;
      const marquee = around([press.at, camera.toPatch(event)]);
      const caught = [...view.scene.boxes.values()].filter((box) => overlap(box, marquee));
      const ids = new Set([...press.kept, ...caught.map((box) => box.id)]);
      const { selection } = workspace;
      if (ids.size !== selection.size || [...ids].some((id) => !selection.has(id))) selectNodes(ids);
      view.set({ marquee });
    },
    up() {
      press = undefined;
      view.set({ marquee: undefined });
    },
  });
}
