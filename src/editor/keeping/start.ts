import { html } from 'lit';
import { LibraryBig } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { namedAssets } from '../../engine/named-assets.ts';
import '../library/library.ts';
import { fileTitles } from '../../browser/file-titles.ts';
import { eraseExpired } from '../library/expiry.ts';
import { performMode } from '../perform/mode.ts';
import { panels } from '../shell/panels.ts';
import { assets, jobs, notices, player, workspace } from '../state/app.ts';
import { addKeepingCommands } from './commands.ts';
import { DropHint } from './drop-hint.ts';
import { listenForDrops } from './drops.ts';
import { ImportProgressView } from './import-progress.ts';
import { keeper, patches } from './keeper.ts';
import { liveTakes } from './live-takes.ts';
import { copySiteWhenIdle } from './offline.ts';
import { openAddress, openFirstPatch } from './opening.ts';
import { recoverRecordings } from './recovery.ts';
import { guardStorage } from './storage.ts';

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
  document.body.append(new DropHint(), new ImportProgressView());
  if (!performMode.isEmbedded) guardStorage();
  followAssets();
  keeper.start();
  await openFirstPatch();
  addEventListener('hashchange', () => notices.attempt(openAddress));
  copySiteWhenIdle();
  if (performMode.isEmbedded) return;
  void notices.attempt(recoverRecordings);
  void notices.attempt(() => eraseExpired(patches, assets.shelf, keeper.own));
}

function followAssets(): void {
  assets.onWarning = (text) => notices.post({ tone: 'warning', text });
  jobs.onCrash = ({ type }) =>
    notices.post({
      tone: 'warning',
      text: `The background worker of ${type} stopped, and has been started again.`,
    });
  player.onHanded = (news) => liveTakes.hear(news);
  player.onEngineLost = () => liveTakes.endAll();
  // Warnings and errors name files.
  fileTitles.subscribe(() => player.resolve());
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
