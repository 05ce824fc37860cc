import { library } from '../../../../nodes/index.ts';
import { findNode, type PatchNode } from '../../../patch/patch.ts';
import { shiftNodes } from '../../../patch/positions.ts';
import { workspace } from '../../state/app.ts';
import { onlySelected, wireFor } from '../actions/nodes.ts';
import { HEADER_HEIGHT } from '../layout/box.ts';
import { distance, type Point, snap } from '../layout/geometry.ts';
import { insertAndMakeRoom } from '../layout/make-room.ts';
import { SLACK, type Surface } from '../surface.ts';
import { view } from '../view.ts';

const INSERT_REACH = 40;

/** The cable that a dragged box with no cables of its own lies on. */
function insertion(): string | undefined {
  const box = onlySelected();
  if (!box || [...box.ports.input, ...box.ports.output].some((port) => port.wired)) return undefined;
  return wireFor(box.node, { x: box.x + box.width / 2, y: box.y + HEADER_HEIGHT }, INSERT_REACH)?.id;
}

function drop(id: string, shift: Point): void {
  const cable = view.scene.wires.get(view.insertion ?? '')?.cable;
  view.set({ shift: undefined, insertion: undefined });
  workspace.edit((patch) => {
    const moved = shiftNodes(patch, workspace.selection, shift);
    return cable ? insertAndMakeRoom(moved, cable, id, library) : moved;
  });
}

/** Rete reports where a box is dragged to. The selection follows on the grid, and is one edit when let go. */
export function watchMoving({ area, camera }: Surface): void {
  let held: { readonly node: PatchNode; readonly seen: Point } | undefined;

  function cancel(): void {
    held = undefined;
    view.set({ shift: undefined, insertion: undefined });
  }

  function follow({ node, seen }: NonNullable<typeof held>, { x, y }: Point): void {
    if (!view.shift && distance(node, { x, y }) * camera.pose.k < SLACK) return;
    // Rete knows how far the pointer went, but not how far the view has panned under it.
    const shift = {
      x: snap(x + camera.seen.x - seen.x) - node.x,
      y: snap(y + camera.seen.y - seen.y) - node.y,
    };
    if (view.shift && distance(shift, view.shift) === 0) return;
    view.set({ shift });
    view.set({ insertion: insertion() });
  }

  area.addPipe((signal) => {
    if (signal.type === 'nodepicked' && workspace.selection.has(signal.data.id)) {
      const node = findNode(workspace.visible, signal.data.id);
      held = node && { node, seen: camera.seen };
    } else if (signal.type === 'nodedragged') {
      if (held && view.shift) drop(held.node.id, view.shift);
      held = undefined;
    } else if (signal.type === 'nodetranslate') {
      if (camera.isPinching) cancel();
      if (held?.node.id === signal.data.id) follow(held, signal.data.position);
      return undefined;
    }
    return signal;
  });
  area.container.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape' || !view.shift) return;
    event.preventDefault();
    cancel();
  });
}
