import { library } from '../../../nodes/index.ts';
import type { ViewRequest } from '../../browser/audio/protocol.ts';
import { shapeOf } from '../../engine/compile/wiring.ts';
import type { Display } from '../../engine/nodes/plot.ts';
import { own, type PatchNode } from '../../patch/patch.ts';
import { workspace } from '../state/app.ts';
import { titleOf } from '../widgets/format.ts';

export function displayOf({ node, display }: ViewRequest): Display | undefined {
  const found = workspace.nodeAt(node);
  return found && own(shapeOf(found, library)?.displays, display);
}

/** The name of the display that the node has chosen, or of its first. */
export function chosenDisplay(node: PatchNode): string | undefined {
  const names = Object.keys(shapeOf(node, library)?.displays ?? {});
  return names.find((name) => name === node.display) ?? names[0];
}

/** Whose plot it is and what it shows, without saying the same thing twice. */
export function headingOf(node: PatchNode, display: string): string {
  const name = node.label ?? titleOf(node.id);
  const title = own(shapeOf(node, library)?.displays, display)?.title ?? name;
  return title.toLowerCase().includes(name.toLowerCase()) ? title : `${name} · ${title}`;
}
