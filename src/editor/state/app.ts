// The one set of stores that every part of the editor shares.
import { library } from '../../../nodes/index.ts';
import { Player } from '../../browser/audio/player.ts';
import { BrowserAssets } from '../../browser/storage/assets.ts';
import { WorkerJobRunner } from '../../browser/workers/job-runner.ts';
import { Notices } from './notices.ts';
import { Typing } from './typing.ts';
import { Workspace } from './workspace.ts';

export const workspace = new Workspace();
export const typing = new Typing(workspace);
export const notices = new Notices();
export const assets = new BrowserAssets();

export const jobs = new WorkerJobRunner();
export const player = new Player(library, { load: assets.load.bind(assets), run: jobs.run.bind(jobs) });

let { patch: loaded, opened } = workspace;
let own = loaded;
workspace.subscribe(() => {
  const [isOpened, isEdited] = [workspace.opened !== opened, workspace.patch !== loaded];
  const isOwnEdited = workspace.own.patch !== own;
  ({ patch: loaded, opened } = workspace);
  own = workspace.own.patch;
  if (workspace.home && isOwnEdited) player.home.load(own);
  if (!isOpened) return isEdited && player.load(loaded, workspace.glide);
  if (workspace.home) player.visit(loaded, opened);
  else if (opened === player.home.opened) player.comeBack();
  else player.open(loaded, opened);
});
