// Help patches. One is visited: the user's patch waits meanwhile with its undo history, and its jobs and takes go on.
import { library } from '../../../nodes/index.ts';
import { helpPatchOf } from '../../engine/nodes/reference.ts';
import type { Patch } from '../../patch/patch.ts';
import { openArrived } from '../files/opening.ts';
import { performMode } from '../perform/mode.ts';
import { panels } from '../shell/panels.ts';
import { notices, workspace } from '../state/app.ts';
import { loadShipped } from '../state/shipped.ts';

/** Wide enough for a help patch between a panel and the inspector. */
const ROOMY_WIDTH = 1280;

const wiringOf = ({ nodes, cables }: Patch): string =>
  JSON.stringify([nodes.map(({ type }) => type), cables]);

export async function openHelp(type: string): Promise<void> {
  const patch = await loadShipped(helpPatchOf(type, library));
  performMode.set(false);
  workspace.visit(patch, type);
  makeRoom();
  offerChanges(patch);
}

/** In a small window the open panel steps aside, until the visit ends. */
function makeRoom(): void {
  const { open } = panels;
  if (!open || innerWidth >= ROOMY_WIDTH) return;
  panels.show();
  const stop = workspace.subscribe(() => {
    if (workspace.home) return;
    stop();
    if (!panels.open && !performMode.isOn) panels.show(open.id);
  });
}

/** Makes a help patch, as it is now, one of the user's own. */
export const keepCopy = (patch: Patch): Promise<void> =>
  openArrived({ ...patch, title: `${patch.title ?? 'Help'} (copy)` }, '');

/** Moving a slider in a help patch is play, but rewiring it is work, which must not vanish without a word. */
function offerChanges(shipped: Patch): void {
  const { opened } = workspace;
  let latest = shipped;
  const stop = workspace.subscribe(() => {
    if (workspace.opened === opened) {
      latest = workspace.patch;
      return;
    }
    stop();
    if (wiringOf(latest) === wiringOf(shipped) || latest.nodes === workspace.patch.nodes) return;
    notices.post({
      tone: 'warning',
      text: `Your changes to the help patch of ${shipped.title} were not kept.`,
      action: { title: 'Open them as a copy', run: () => keepCopy(latest) },
    });
  });
}
