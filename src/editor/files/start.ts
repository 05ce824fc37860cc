import { html } from 'lit';
import { LibraryBig } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { namedAssets } from '../../engine/assets/named-assets.ts';
import '../library/library.ts';
import { fileTitles } from '../../browser/storage/file-titles.ts';
import { autosave, patches } from '../autosave/autosave.ts';
import { copySiteWhenIdle } from '../autosave/offline.ts';
import { guardStorage } from '../autosave/storage-guard.ts';
import { eraseExpired } from '../library/expiry.ts';
import { performMode } from '../perform/mode.ts';
import { liveTakes } from '../recording/live-takes.ts';
import { recoverRecordings } from '../recording/recovery.ts';
import { panels } from '../shell/panels.ts';
import { assets, jobs, notices, player, workspace } from '../state/app.ts';
import { addFileCommands } from './commands.ts';
import { DropHint } from './drop-hint.ts';
import { listenForDrops } from './drops.ts';
import { ImportProgressView } from './import-progress.ts';
import { openAddress, openFirstPatch } from './opening.ts';

/** Opens the first patch, and from then on keeps the user's work. */
export async function startFiles(): Promise<void> {
  addFileCommands();
  panels.add({
    id: 'library',
    title: 'Library',
    icon: LibraryBig,
    width: 300,
    keys: ['Mod+Shift+L'],
    render: () => html`<tb-library></tb-library>`,
  });
  listenForDrops();
  document.body.append(new DropHint(), new ImportProgressView());
  if (!performMode.isEmbedded) guardStorage();
  followAssets();
  autosave.start();
  await openFirstPatch();
  addEventListener('hashchange', () => notices.attempt(openAddress));
  copySiteWhenIdle();
  if (performMode.isEmbedded) return;
  void notices.attempt(recoverRecordings);
  void notices.attempt(() => eraseExpired(patches, assets.files, autosave.own));
}

function followAssets(): void {
  assets.onWarning = (text) => notices.warn(text);
  jobs.onCrash = ({ type }) =>
    notices.warn(`The background worker of ${type} stopped, and has been started again.`);
  player.handed.subscribe((news) => liveTakes.hear(news));
  player.engineLost.subscribe(() => liveTakes.endAll());
  // Warnings and errors name files.
  fileTitles.subscribe(() => player.resolve());
  // A file that was missing may have arrived, here or in another tab.
  const resolveAgain = (): void => {
    const { resolver, graph } = player;
    const lacking = graph.nodes.find(
      ({ id }) =>
        resolver.statusOf(id)?.state === 'failed' && resolver.jobs.of(id)?.status.state !== 'failed',
    );
    if (lacking) player.retry(lacking.id);
  };
  assets.subscribe(resolveAgain);
  addEventListener('online', resolveAgain);
  let { opened } = workspace;
  workspace.subscribe(() => {
    if (workspace.home) return;
    if (workspace.opened !== opened) {
      assets.keepOnly(namedAssets(player.shown.resolved, library));
      void player.resolver.dropSpares();
    }
    opened = workspace.opened;
  });
}
