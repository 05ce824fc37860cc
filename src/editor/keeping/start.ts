import { html } from 'lit';
import { LibraryBig } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { namedAssets } from '../../engine/named-assets.ts';
import '../library/library.ts';
import { performMode } from '../perform/mode.ts';
import { panels } from '../shell/panels.ts';
import { assets, jobs, notices, player, workspace } from '../state/app.ts';
import { addKeepingCommands } from './commands.ts';
import { DropHint } from './drop-hint.ts';
import { listenForDrops } from './drops.ts';
import { keeper, patches } from './keeper.ts';
import { copySiteWhenIdle } from './offline.ts';
import { openAddress, openFirstPatch } from './opening.ts';
import { keepHandedOver } from './results.ts';
import { saveOpenPatch } from './saving.ts';

/** Opens the first patch, and from then on keeps the user's work. */
export async function startKeeping(): Promise<void> {
  addKeepingCommands();
  panels.add({
    id: 'library',
    title: 'Library',
    icon: LibraryBig,
    width: 300,
    keys: ['Mod+Shift+L'],
    render: () => html`<tb-library></tb-library>`,
  });
  listenForDrops();
  document.body.append(new DropHint());
  if (!performMode.isEmbedded) guardStorage();
  followAssets();
  keeper.start();
  await openFirstPatch();
  addEventListener('hashchange', () => notices.attempt(openAddress));
  copySiteWhenIdle();
}

function guardStorage(): void {
  // Each cause is told once. After that the status bar goes on saying that the work is not kept.
  const told = new Set<string>();
  assets.database.onTrouble = (cause) => {
    if (told.has(cause)) return;
    told.add(cause);
    notices.post({
      tone: 'error',
      text: `${cause} Your work lasts only while this tab is open, so save it as a file.`,
      action: { title: 'Save', run: () => saveOpenPatch() },
    });
  };
  // Some browsers put this question to the user, so it waits until there is something to keep.
  const askToPersist = (): void => {
    for (const stop of stops) stop();
    navigator.storage?.persist?.().catch(() => {});
  };
  const stops = [patches, assets].map((store) => store.subscribe(askToPersist));
}

function followAssets(): void {
  assets.onWarning = (text) => notices.post({ tone: 'warning', text });
  jobs.onCrash = ({ type }) =>
    notices.post({
      tone: 'warning',
      text: `The background worker of ${type} stopped, and has been started again.`,
    });
  const { onReport } = player;
  player.onReport = (report) => {
    if (report.type === 'keep') void notices.attempt(() => keepHandedOver(report));
    else onReport(report);
  };
  // A file that was missing may have arrived, here or in another tab.
  const lookAgain = (): void => {
    const { resolver, graph } = player;
    const lacking = graph.nodes.find(
      ({ id }) =>
        resolver.statusOf(id)?.state === 'failed' && resolver.jobs.of(id)?.status.state !== 'failed',
    );
    if (lacking) player.retry(lacking.id);
  };
  assets.subscribe(lookAgain);
  addEventListener('online', lookAgain);
  let { opened } = workspace;
  workspace.subscribe(() => {
    if (workspace.home) return;
    if (workspace.opened !== opened) {
      assets.keepOnly(namedAssets(player.graph, library));
      void player.resolver.dropSpares();
    }
    opened = workspace.opened;
  });
}
